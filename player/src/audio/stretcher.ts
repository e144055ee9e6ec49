// The pacer's output lags its input, but it also holds the plain sound. So the two can be crossfaded at the same place
// in the song, with no gap and no repeat.
import { clamp, toFade } from "../numbers.ts";
import { AS_RECORDED, isAsRecorded, speedOf } from "../remix/pace.ts";
import { PACED_SAMPLES, type Pacer } from "../remix/pacer.ts";
import { singles, type Stereo } from "../stereo.ts";

const FADE_SECONDS = 0.02;

export interface Stream {
    readonly isSounding: boolean;
    render(into: Stereo, count: number): void;
}

/** Plays a stream at a speed and in a key. As recorded, it passes each sample on as it is, with no delay. */
export class Stretcher {
    pace = AS_RECORDED;
    private readonly stream: Stream;
    private readonly pacer: Pacer;
    private readonly fresh = singles(2 * PACED_SAMPLES);
    private readonly fadeStep: number;

    /** The count of the stream's samples that have been heard. */
    private heard = 0;
    private isPacing = false;
    private pacedShare = 0;

    constructor(stream: Stream, pacer: Pacer, sampleRate: number) {
        this.stream = stream;
        this.pacer = pacer;
        this.fadeStep = 1 / (FADE_SECONDS * sampleRate);
    }

    /** The samples that were taken from the stream and have not been heard yet. */
    get backlog(): number {
        return this.pacer.added - this.heard;
    }

    render(into: Stereo, count: number): void {
        const isWanted = !isAsRecorded(this.pace);
        if (isWanted && !this.isPacing) {
            this.pacer.startAt(this.heard);
            if (!this.stream.isSounding) this.pacedShare = 1;
        }
        this.isPacing = isWanted || this.pacedShare > 0;
        if (!this.isPacing) this.renderPlain(into, count);
        else if (isWanted && this.pacedShare === 1) this.renderPaced(into, count);
        else this.renderFade(isWanted, into, count);
    }

    private renderPlain(into: Stereo, count: number): void {
        this.takeUpTo(this.heard + count);
        this.pacer.copy(this.heard, into, count);
        this.heard += count;
    }

    private renderPaced(into: Stereo, count: number): void {
        const { pacer, pace } = this;
        this.run(count, speedOf(pace));
        this.heard = Math.max(this.heard, Math.floor(pacer.fed - pacer.lagAt(speedOf(pace), pace.semitones)));
        for (let n = 0; n < count; n++) {
            into.left[n] = pacer.output.left[n];
            into.right[n] = pacer.output.right[n];
        }
    }

    /** A pacer that has just started runs twice as fast, unheard, until it has caught up. */
    private renderFade(isWanted: boolean, into: Stereo, count: number): void {
        const { pacer, pace } = this;
        const behind = this.pacedShare > 0 ? 0 : Math.round(this.heard + pacer.lagAt(1, pace.semitones) - pacer.fed);
        if (behind > 0) this.run(Math.min(behind, count), 1);
        this.run(count, 1);
        this.renderPlain(into, count);
        const step = isWanted && behind <= count ? this.fadeStep : -this.fadeStep;
        for (let n = 0; n < count; n++) {
            this.pacedShare = clamp(this.pacedShare + step, 0, 1);
            const share = 1 - toFade(this.pacedShare);
            into.left[n] += share * (pacer.output.left[n] - into.left[n]);
            into.right[n] += share * (pacer.output.right[n] - into.right[n]);
        }
    }

    private run(count: number, speed: number): void {
        this.takeUpTo(this.pacer.neededFor(count, speed));
        this.pacer.render(count, speed, this.pace.semitones);
    }

    private takeUpTo(total: number): void {
        const missing = total - this.pacer.added;
        if (missing <= 0) return;
        this.stream.render(this.fresh, missing);
        this.pacer.add(this.fresh, missing);
    }
}
