import { singles, type Stereo } from "../stereo.ts";

const LOOK_AHEAD_SECONDS = 0.002;

/** Longer than half a cycle of the lowest bass, whose shape the gain would otherwise follow. */
const HOLD_SECONDS = 0.03;
const RELEASE_DB_PER_SECOND = 30;

/** Keeps both channels within full scale, by one gain that comes down ahead of a peak. Until then it only delays. */
export class Limiter {
    /** While this is false, nothing new is limited. */
    isArmed = true;
    readonly delaySamples: number;
    private readonly delayed: Stereo;
    private readonly holdSamples: number;
    private readonly rise: number;

    /** How far the gain could rise while a peak is in the delay. */
    private readonly margin: number;

    /** The gain is 1 less their mean, so it has come all the way down when the peak comes out. */
    private readonly cuts: Float64Array;
    private cutSum = 0;
    private idleSamples = Infinity;
    private wanted = 1;
    private held = 0;
    private at = 0;

    constructor(sampleRate: number) {
        this.delaySamples = Math.round(LOOK_AHEAD_SECONDS * sampleRate);
        this.delayed = singles(this.delaySamples);
        this.cuts = new Float64Array(this.delaySamples);
        this.holdSamples = HOLD_SECONDS * sampleRate;
        this.rise = 10 ** (RELEASE_DB_PER_SECOND / 20 / sampleRate);
        this.margin = this.rise ** (this.delaySamples + 1);
    }

    get isLimiting(): boolean {
        return this.wanted < 1;
    }

    process({ left, right }: Stereo, count: number): void {
        const { delayed, cuts, delaySamples } = this;
        for (let n = 0; n < count; n++, this.at = (this.at + 1) % delaySamples) {
            const { at } = this;
            const newLeft = left[n];
            const newRight = right[n];
            this.follow(Math.max(Math.abs(newLeft), Math.abs(newRight)));
            this.cutSum += 1 - this.wanted - cuts[at];
            cuts[at] = 1 - this.wanted;
            // The running sum keeps a trace of rounding, and an idle limiter must change no bit.
            this.idleSamples = this.isLimiting ? 0 : this.idleSamples + 1;
            if (this.idleSamples >= delaySamples) this.cutSum = 0;
            const gain = 1 - this.cutSum / delaySamples;
            left[n] = gain * delayed.left[at];
            right[n] = gain * delayed.right[at];
            delayed.left[at] = newLeft;
            delayed.right[at] = newRight;
        }
    }

    private follow(peak: number): void {
        if (++this.held > this.holdSamples) this.wanted = Math.min(this.wanted * this.rise, 1);
        if (!this.isArmed || peak <= 1 || peak * this.wanted * this.margin * this.margin < 1) return;
        this.wanted = Math.min(this.wanted, 1 / (peak * this.margin));
        this.held = 0;
    }
}
