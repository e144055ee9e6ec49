import type { Mix } from "../files/mix.ts";
import { BINS, FRAME } from "../format/constants.ts";
import { analyse, type Spectrum } from "../format/transform.ts";
import { doubles, type Stereo } from "../stereo.ts";

export interface MixFrame {
    readonly samples: Stereo<Float64Array>;
    readonly spectrum: Spectrum;
}

export const newSpectrum = (): Spectrum => ({ real: doubles(BINS), imaginary: doubles(BINS) });

/** The mix, a frame at a time. One transform serves both to read a frame's data and to separate it. */
export class MixFrames {
    readonly mix: Mix;
    private readonly frame = { samples: doubles(FRAME), spectrum: newSpectrum() };
    private start = NaN;

    constructor(mix: Mix) {
        this.mix = mix;
    }

    /** It lasts until another is asked for. */
    at(start: number): MixFrame {
        if (start !== this.start) {
            // The read may be broken off half way.
            this.start = NaN;
            this.mix.read(start, this.frame.samples);
            analyse(this.frame.samples, this.frame.spectrum);
            this.start = start;
        }
        return this.frame;
    }

    isCutByEdge(start: number): boolean {
        return start < 0 || start + FRAME > this.mix.length;
    }
}
