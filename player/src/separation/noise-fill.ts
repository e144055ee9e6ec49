import type { Band } from "../format/bands.ts";
import type { Image } from "../format/model.ts";
import type { Stereo } from "../stereo.ts";

const GENERATORS = 8;
const GOLDEN_STEP = 0x9e3779b9;

/** Brings a uniform integer of 32 bits to a variance of 1. */
const TO_UNIT_VARIANCE = Math.sqrt(3) / 2 ** 31;

/** Noise for what an object lacks. The format fixes it, so that every decoder gives the same samples. */
export class NoiseFill {
    private readonly states: Int32Array;

    constructor(seed: number) {
        this.states = Int32Array.from({ length: GENERATORS }, (_, i) => GOLDEN_STEP * i + seed | 1);
    }

    /** Adds noise with an image's shape and the given power per bin. */
    add(image: Image, power: number, { start, end }: Band, { left, right }: Stereo<Float64Array>): void {
        const major = TO_UNIT_VARIANCE * Math.sqrt(power * image.major / image.power);
        const minor = TO_UNIT_VARIANCE * Math.sqrt(power * image.minor / image.power);
        const u = image.direction;
        for (let run = start; run < end; run += GENERATORS) {
            for (let i = 0; i < GENERATORS; i++) {
                const along = major * this.step(i);
                const across = minor * this.step(i);
                if (run + i >= end) continue;
                left[run + i] += along * u.l - across * u.r;
                right[run + i] += along * u.r + across * u.l;
            }
        }
    }

    private step(generator: number): number {
        let x = this.states[generator];
        x ^= x << 13;
        x ^= x >>> 17;
        x ^= x << 5;
        return this.states[generator] = x;
    }
}
