// The page tells the playhead what to do. The worker feeds it blocks through a port of their own, so that a busy page
// cannot starve it, and gets each block back to fill again.
import type { Pace } from "../remix/pace.ts";
import type { Controls } from "../remix/settings.ts";
import type { Block, Health } from "../separation/block.ts";

export const PROCESSOR_NAME = "ussr-playhead";

/** A stretch of the song, in samples. */
export interface Span {
    readonly start: number;
    readonly end: number;
}

/** Where playing is to go on from. */
export interface Cue {
    /** Counts up through all songs, so that blocks and reports from before it can be told apart. */
    readonly number: number;
    readonly position: number;
    readonly loop: Span | undefined;

    /** Whether the position is only where playing was a moment ago, so that it need not jump. */
    readonly continues: boolean;
}

export interface Delivery {
    readonly cue: Cue;
    readonly block: Block;
}

export type PlayheadOrder =
    | { readonly kind: "feed"; readonly port: MessagePort }
    | { readonly kind: "controls"; readonly controls: Controls; readonly pace: Pace }
    // A cue has gone to the worker. Its first blocks may be a while.
    | { readonly kind: "expect"; readonly cueNumber: number }
    | { readonly kind: "run"; readonly isRunning: boolean };

export interface PlayheadReport {
    readonly cueNumber: number;
    readonly position: number;
    readonly hasEnded: boolean;

    /** Whether it should be playing, but has too few blocks. */
    readonly isWaiting: boolean;
    readonly isLimiting: boolean;
    readonly health: Health;

    /** Since the last report: each object's peak before its gain, and each output channel's. */
    readonly objectPeaks: Float32Array;
    readonly outputPeaks: Float32Array;
}
