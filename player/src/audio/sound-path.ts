import { peakOf } from "../numbers.ts";
import { isAsRecorded } from "../remix/pace.ts";
import { Pacer } from "../remix/pacer.ts";
import { isNeutral } from "../remix/settings.ts";
import type { StretchCode } from "../remix/stretch-engine.ts";
import type { Stereo } from "../stereo.ts";
import { Limiter } from "./limiter.ts";
import type { PlayheadOrder, PlayheadReport } from "./messages.ts";
import { Playhead } from "./playhead.ts";
import { Stretcher } from "./stretcher.ts";

export const QUANTUM_SAMPLES = 128;

const REPORT_SECONDS = 0.04;

/** By then, all that was remixed before a return to the original has been heard. */
const SETTLING_SECONDS = 0.5;

/** From a song's blocks to the loudspeakers: remix, speed and key, limiter. */
export class SoundPath {
    private readonly sampleRate: number;
    private readonly report: (report: PlayheadReport) => void;
    private readonly playhead: Playhead;
    private readonly stretcher: Stretcher | undefined;
    private readonly limiter: Limiter;
    private readonly outputPeaks = new Float32Array(2);
    private isOriginal = true;
    private originalSamples = Infinity;
    private samplesSinceEnd = 0;
    private unreportedSamples = 0;

    /** Without the code, speed and key stay as recorded. */
    constructor(sampleRate: number, code: StretchCode | undefined, report: (report: PlayheadReport) => void) {
        this.sampleRate = sampleRate;
        this.report = report;
        this.playhead = new Playhead(sampleRate);
        this.stretcher = code && new Stretcher(this.playhead, new Pacer(code, sampleRate), sampleRate);
        this.limiter = new Limiter(sampleRate);
    }

    obey(order: PlayheadOrder): void {
        if (order.kind === "controls") {
            if (this.stretcher) this.stretcher.pace = order.pace;
            this.isOriginal = isNeutral(order.controls) && isAsRecorded(order.pace);
        }
        this.playhead.obey(order);
    }

    /** Fills one quantum. */
    render(output: Stereo): void {
        const { playhead, limiter, outputPeaks, sampleRate } = this;
        const count = output.left.length;

        // A loud lossy song passes full scale as it was released, and the original is played as it is.
        this.originalSamples = this.isOriginal ? this.originalSamples + count : 0;
        limiter.isArmed = this.originalSamples < SETTLING_SECONDS * sampleRate;
        (this.stretcher ?? playhead).render(output, count);
        limiter.process(output, count);

        outputPeaks[0] = Math.max(outputPeaks[0], peakOf(output.left));
        outputPeaks[1] = Math.max(outputPeaks[1], peakOf(output.right));
        this.samplesSinceEnd = playhead.hasEnded ? this.samplesSinceEnd + count : 0;
        this.unreportedSamples += count;
        if (this.unreportedSamples >= REPORT_SECONDS * sampleRate) this.sendReport();
    }

    private sendReport(): void {
        const { playhead, outputPeaks } = this;
        const backlog = this.stretcher?.backlog ?? 0;
        const { cueNumber, isWaiting, health, objectPeaks } = playhead;
        this.report({
            cueNumber, isWaiting, health, objectPeaks, outputPeaks,
            position: playhead.positionBefore(backlog),
            // At half speed, the backlog takes twice as long.
            hasEnded: playhead.hasEnded && this.samplesSinceEnd > 2 * backlog,
            isLimiting: this.limiter.isLimiting,
        });
        objectPeaks.fill(0);
        outputPeaks.fill(0);
        this.unreportedSamples = 0;
    }
}
