import type { Carrier } from "../carriers/carrier.ts";
import { HOP } from "../format/constants.ts";
import type { FrameParser } from "../format/frame.ts";
import type { Header } from "../format/header.ts";

/** How far a description serves for frames that have none. Beyond that, the mix plays as it is. */
const HOLD_SECONDS = 2;
const LEAD_SAMPLES = 24 * HOP;

/** A frame whose description can stand in for its neighbours'. */
export interface Guide {
    readonly start: number;
    readonly header: Header;
    readonly isSwapped: boolean;
}

/** Finds the nearest description for a frame without data, so that a muted object does not burst in there. */
export class GuideFinder {
    private readonly carrier: Carrier;
    private readonly parser: FrameParser;
    private readonly holdSamples: number;
    private behind: Guide | undefined;
    private ahead: Guide | undefined;

    /** The last frame that has been looked at. It is undefined after a jump. */
    private scannedTo: number | undefined;

    constructor(carrier: Carrier, parser: FrameParser, sampleRate: number) {
        this.carrier = carrier;
        this.parser = parser;
        this.holdSamples = HOLD_SECONDS * sampleRate;
    }

    reset(): void {
        this.behind = this.ahead = this.scannedTo = undefined;
    }

    remember(guide: Guide): void {
        this.behind = guide;
        this.ahead = undefined;
        this.scannedTo = guide.start;
    }

    /** Between jumps, frames are asked for in order. */
    nearest(start: number): Guide | undefined {
        if (this.scannedTo === undefined) {
            const first = Math.max(start - this.holdSamples, -HOP);
            for (let at = start - HOP; at >= first && !this.behind; at -= HOP) this.behind = this.guideAt(at);
        }
        if (this.behind && start - this.behind.start > this.holdSamples) this.behind = undefined;
        if (this.ahead && this.ahead.start < start) this.ahead = undefined;

        const reach = Math.min(LEAD_SAMPLES, this.behind ? start - this.behind.start - HOP : Infinity);
        this.scannedTo = Math.max(this.scannedTo ?? start, start);
        for (; !this.ahead && this.scannedTo < start + reach; this.scannedTo += HOP)
            this.ahead = this.guideAt(this.scannedTo + HOP);
        return this.ahead ?? this.behind;
    }

    private guideAt(start: number): Guide | undefined {
        const received = this.carrier.read(start);
        if (typeof received === "string") return undefined;
        const header = this.parser.header(received.payload);
        return typeof header === "string" ? undefined : { start, header, isSwapped: received.isSwapped };
    }
}
