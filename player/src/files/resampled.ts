import { kaiserSinc } from "../numbers.ts";
import { doubles } from "../stereo.ts";
import { type Chunk, Mix, type Recording } from "./mix.ts";

// By Kaiser's rules these give a band that is flat to 20 kHz at 44.1.
const REACH_AT_LOWER_RATE = 40;
const CUTOFF_SHARE = 0.98;

/** A line between phases that are 1/P of a sample apart errs by (π/P)²/8 at most: -94 dB. */
const PHASES = 256;

const CHUNK_SAMPLES = 1024;

/** A row of weights for each phase from 0 to 1, both included. */
function windowedSinc(reach: number, band: number): Float64Array {
    const taps = 2 * reach;
    return Float64Array.from({ length: (PHASES + 1) * taps }, (_, i) => {
        const x = i % taps - (reach - 1) - Math.floor(i / taps) / PHASES;
        return kaiserSinc(x, reach, band);
    });
}

/** A recording at another rate, and earlier by a part of one of the new samples. */
export function resampled(recording: Recording, sampleRate: number, advanceSamples: number): Recording {
    const source = new Mix(recording);
    const step = recording.sampleRate / sampleRate;
    const band = Math.min(1, 1 / step);
    const reach = Math.ceil(REACH_AT_LOWER_RATE / band);
    const taps = 2 * reach;
    const weights = windowedSinc(reach, CUTOFF_SHARE * band);
    const input = doubles(Math.ceil(CHUNK_SAMPLES * step) + taps + 1);
    const length = Math.round(recording.length / step);

    const chunkAt = (position: number): Chunk => {
        const start = position - position % CHUNK_SAMPLES;
        const end = Math.min(start + CHUNK_SAMPLES, length);
        const first = Math.floor((start + advanceSamples) * step);
        if (!source.read(first - (reach - 1), input)) return { start, end, samples: undefined };
        const samples = doubles(end - start);
        for (let n = 0; n < end - start; n++) {
            const time = (start + n + advanceSamples) * step - first;
            const at = Math.floor(time);
            const phase = Math.floor((time - at) * PHASES);
            const beyond = (time - at) * PHASES - phase;
            let left = 0;
            let right = 0;
            for (let tap = 0, w = phase * taps; tap < taps; tap++, w++) {
                const weight = weights[w] + beyond * (weights[w + taps] - weights[w]);
                left += weight * input.left[at + tap];
                right += weight * input.right[at + tap];
            }
            samples.left[n] = left;
            samples.right[n] = right;
        }
        return { start, end, samples };
    };
    return { sampleRate, length, chunkAt };
}
