import { listOf } from "../numbers.ts";
import { BINS, FRAME } from "./constants.ts";
import { erb } from "./exact.ts";

/**
 * A class, so that its shape is its own. V8 can retire a plain object's shape while bands of it live on, and then
 * throws away the compiled code of every loop that takes one, again and again: decoding gets four times as slow.
 */
export class Band {
    readonly start: number;
    readonly end: number;
    readonly centreHertz: number;

    constructor(start: number, end: number, centreHertz: number) {
        this.start = start;
        this.end = end;
        this.centreHertz = centreHertz;
    }
}

export function bandsAt(sampleRate: number, perErb: number): Band[] {
    const hertz = (bin: number): number => bin * sampleRate / FRAME;
    const rung = (bin: number): number => Math.floor(perErb * erb(hertz(bin)));
    const starts = listOf(BINS, bin => bin).filter(bin => bin === 0 || rung(bin) !== rung(bin - 1));
    return starts.map((start, band) => {
        const end = starts.at(band + 1) ?? BINS;
        return new Band(start, end, hertz(start + 0.5 * (end - start)));
    });
}
