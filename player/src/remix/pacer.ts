// A key is changed by resampling, and the engine then stretches the result to the speed that is wanted. Its own change
// of key would put a bass note up to 40 cents out of tune.
import { kaiserSinc } from "../numbers.ts";
import { singles, type Stereo } from "../stereo.ts";
import { type StretchCode, StretchEngine } from "./stretch-engine.ts";

/** The most that one call renders. */
export const PACED_SAMPLES = 256;

/** More than the engine's longest lag. */
const RING_SECONDS = 0.4;

/** The band is flat to 20 kHz at 48. */
const REACH = 24;
const CUTOFF_SHARE = 0.95;
const STEPS_PER_SAMPLE = 256;

const ratioOf = (semitones: number): number => 2 ** (semitones / 12);

/** Holds a stream's latest samples, and gives them at a speed and in a key. It allocates nothing once it is made. */
export class Pacer {
    /** Counts of the stream's samples: those that were added, and those that the engine has been given. */
    added = 0;
    fed = 0;
    private readonly engine: StretchEngine;
    private readonly ring: Stereo;
    private readonly mask: number;
    private readonly kernel = Float32Array.from({ length: REACH * STEPS_PER_SAMPLE + 2 }, (_, i) =>
        kaiserSinc(Math.min(i / STEPS_PER_SAMPLE, REACH), REACH, CUTOFF_SHARE));

    /** The part of a sample that the engine is still to be given. */
    private owed = 0;

    constructor(code: StretchCode, sampleRate: number) {
        this.engine = new StretchEngine(code, sampleRate);
        this.ring = singles(2 ** Math.ceil(Math.log2(RING_SECONDS * sampleRate)));
        this.mask = this.ring.left.length - 1;
    }

    /** Holds what was rendered last. */
    get output(): Stereo {
        return this.engine.output;
    }

    /** How far the output is behind what was fed, in the stream's samples. */
    lagAt(speed: number, semitones: number): number {
        return ratioOf(semitones) * this.engine.inputLatency + speed * this.engine.outputLatency;
    }

    /** The count that must have been added before so many samples can be rendered. */
    neededFor(count: number, speed: number): number {
        return Math.ceil(this.fed + count * speed) + 2 * (REACH + 1);
    }

    startAt(position: number): void {
        this.engine.reset();
        this.fed = position;
    }

    add({ left, right }: Stereo, count: number): void {
        for (let n = 0; n < count; n++, this.added++) {
            this.ring.left[this.added & this.mask] = left[n];
            this.ring.right[this.added & this.mask] = right[n];
        }
    }

    /** The samples as they were added. */
    copy(from: number, { left, right }: Stereo, count: number): void {
        for (let n = 0; n < count; n++) {
            left[n] = this.ring.left[from + n & this.mask];
            right[n] = this.ring.right[from + n & this.mask];
        }
    }

    render(count: number, speed: number, semitones: number): void {
        const ratio = ratioOf(semitones);
        this.owed += count * speed / ratio;
        const inputCount = Math.floor(this.owed);
        this.owed -= inputCount;
        for (let n = 0; n < inputCount; n++, this.fed += ratio) this.resample(n, Math.min(1, 1 / ratio));
        this.engine.process(inputCount, count);
    }

    private resample(n: number, band: number): void {
        const { ring, mask, kernel, fed, engine: { input } } = this;
        let left = 0;
        let right = 0;
        for (let at = Math.ceil(fed - REACH / band); at < fed + REACH / band; at++) {
            const steps = Math.abs(at - fed) * band * STEPS_PER_SAMPLE;
            const step = Math.floor(steps);
            const weight = kernel[step] + (steps - step) * (kernel[step + 1] - kernel[step]);
            left += weight * ring.left[at & mask];
            right += weight * ring.right[at & mask];
        }
        input.left[n] = band * left;
        input.right[n] = band * right;
    }
}
