import { Bytes, type ByteSource } from "../bytes.ts";
import { Refusal } from "../refusal.ts";
import { checkSum } from "./check-sum.ts";
import { isCodecRate, VERSION } from "./constants.ts";
import type { Signature } from "./signature.ts";

const HEADER_BYTES = 16;
const TRAILER_MARK = 0xffff;
export const TRAILER_BYTES = 6;
const PAYLOAD_AT = 8;
export const MOST_PAYLOAD_BYTES = 16384;
export const MOST_RECORDS = 1 << 21;
const CHECK_SUM_BYTES = 4;

export const SIDECAR_MAGIC = "USSRside";

export const SILENCE: Signature = { signs: 0, level: 0 };

export type Payload = Uint8Array | "empty" | "damaged";

/** A record for each frame of a mix. */
export interface Records {
    readonly sampleRate: number;
    readonly records: number;

    /** Changes when more records become known. */
    readonly revision: number;

    /** Outside the records that are known there is silence. */
    signature(record: number): Signature;
    payload(record: number): Payload;

    /**
     * Makes a record known, and the next few, or throws a `Pending`.
     * `signsAt` gives the signs that are heard in a record's frame, unless it is too quiet to tell.
     */
    reach?(record: number, signsAt: (record: number) => number | undefined): void;
}

export const recordBytes = (payloadBytes: number): number => PAYLOAD_AT + payloadBytes + CHECK_SUM_BYTES;

export const signatureAt = (file: Bytes, start: number): Signature =>
    ({ signs: file.u32le(start + 2) | 0, level: file.u16le(start + 6) });

export function payloadAt(file: Bytes, start: number): Payload {
    const end = start + PAYLOAD_AT + file.u16le(start);
    if (file.u32le(end) !== checkSum(file.slice(start, end))) return "damaged";
    return end === start + PAYLOAD_AT ? "empty" : file.slice(start + PAYLOAD_AT, end);
}

/** The number of records, if a trailer stands here. */
export const trailerAt = (file: Bytes, at: number): number | undefined =>
    file.u16le(at) === TRAILER_MARK ? file.u32le(at + 2) : undefined;

const CUT_SHORT = "is cut short: it was not written or copied to its end";

/** A text is what is wrong with it. */
export function sidecarHeader(source: ByteSource): { sampleRate: number; recordsAt: number } | string {
    const file = new Bytes(source.slice(0, HEADER_BYTES));
    if (!file.has(SIDECAR_MAGIC, 0)) return "does not begin as USSR's data does";
    if (file.length < HEADER_BYTES) return CUT_SHORT;
    if (file.u16le(8) > VERSION) return "was made by a newer USSR, and needs a newer player";
    const header = { sampleRate: file.u32le(12), recordsAt: file.u16le(10) };
    const isSound = file.u16le(8) === VERSION && header.recordsAt >= HEADER_BYTES && isCodecRate(header.sampleRate);
    return isSound ? header : "has a damaged header";
}

/** All of a song's records, from a file of their own or embedded in the song's. */
export class Sidecar implements Records {
    readonly sampleRate: number;
    readonly revision = 0;
    private readonly file: Bytes;
    private readonly starts: Uint32Array;

    /** `subject` is what a refusal calls it. */
    constructor(bytes: Uint8Array, subject = "The sidecar") {
        const file = this.file = new Bytes(bytes);
        const refusal = (cause: string): Refusal => new Refusal(`${subject} ${cause}.`);
        const header = sidecarHeader(file);
        if (typeof header === "string") throw refusal(header);
        this.sampleRate = header.sampleRate;

        const starts: number[] = [];
        for (let at = header.recordsAt; ; at += recordBytes(file.u16le(at))) {
            if (at + TRAILER_BYTES > file.length) throw refusal(CUT_SHORT);
            if (trailerAt(file, at) === starts.length) break;
            if (file.u16le(at) > MOST_PAYLOAD_BYTES) throw refusal(`is damaged at byte ${at}`);
            if (starts.push(at) > MOST_RECORDS) throw refusal(`is over the limit of ${MOST_RECORDS} frames`);
        }
        this.starts = Uint32Array.from(starts);
    }

    get records(): number {
        return this.starts.length;
    }

    signature(record: number): Signature {
        return record < 0 || record >= this.records ? SILENCE : signatureAt(this.file, this.starts[record]);
    }

    payload(record: number): Payload {
        return payloadAt(this.file, this.starts[record]);
    }
}
