import { Mix, type Recording } from "../files/mix.ts";
import { singles } from "../stereo.ts";
import { patiently, type Task } from "../turns.ts";

/** Enough for the page's closest zoom. */
const MOST_COLUMNS = 38_400;
const SHOWING_MILLISECONDS = 250;
const STEP_SAMPLES = 4096;

/** Measures each column's mean square, and shows them as they come. Peaks would draw a mastered song as a brick. */
export function* drawingWaveform(recording: Recording, show: (powers: Float32Array) => void): Task<void> {
    const mix = new Mix(recording);
    const samples = singles(STEP_SAMPLES);
    const { left, right } = samples;
    const powers = new Float32Array(Math.min(MOST_COLUMNS, mix.length));
    const columnsPerSample = powers.length / mix.length;
    let shownAt = performance.now();
    for (let start = 0; start < mix.length; start += STEP_SAMPLES) {
        yield* patiently(() => mix.read(start, samples));
        for (let n = 0; n < STEP_SAMPLES && start + n < mix.length; n++) {
            const power = (left[n] * left[n] + right[n] * right[n]) / 2;
            powers[Math.floor((start + n) * columnsPerSample)] += power * columnsPerSample;
        }
        yield;
        if (performance.now() - shownAt < SHOWING_MILLISECONDS) continue;
        show(powers);
        shownAt = performance.now();
    }
    show(powers);
}
