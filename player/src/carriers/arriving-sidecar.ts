// A sidecar has no index, and its records have no numbers. To reach one without fetching all before it, bytes are
// fetched around a guess. Check sums show where records begin in them, and the audio's own signs tell which they are.
import { Bytes, type ByteSource } from "../bytes.ts";
import {
    MOST_PAYLOAD_BYTES, MOST_RECORDS, type Payload, payloadAt, recordBytes, type Records, sidecarHeader, signatureAt,
    SILENCE, TRAILER_BYTES, trailerAt,
} from "../format/sidecar.ts";
import { type Signature, SIGNS, wrongSigns } from "../format/signature.ts";
import { listOf } from "../numbers.ts";
import { attempt } from "../turns.ts";

/** A search looks at so many records. */
const RECORDS_AHEAD = 8;

/** Up to here, fetching all the records between is as quick as a leap. */
const MOST_WALKED_BYTES = 200_000;
const FIRST_REACH_BYTES = 100_000;

const COMPARED_FRAMES = 16;
const FEWEST_COMPARED_FRAMES = 4;

/** Unrelated audio gets half of its signs wrong. */
const MOST_WRONG_SHARE = 0.15;

interface Entry extends Signature {
    readonly start: number;
    readonly end: number;
}

/** The records of a sidecar that is still being fetched. */
export class ArrivingSidecar implements Records {
    readonly sampleRate: number;
    readonly records: number;
    revision = 0;
    private readonly source: ByteSource;
    private readonly recordsAt: number;
    private readonly known: (Entry | undefined)[];

    private constructor(source: ByteSource, sampleRate: number, recordsAt: number, records: number) {
        this.source = source;
        this.sampleRate = sampleRate;
        this.recordsAt = recordsAt;
        this.records = records;
        this.known = Array<undefined>(records).fill(undefined);
    }

    /** Undefined unless its header and its trailer are sound. */
    static open(source: ByteSource): ArrivingSidecar | undefined {
        const header = sidecarHeader(source);
        if (typeof header === "string") return undefined;
        const records = trailerAt(new Bytes(source.slice(source.length - TRAILER_BYTES, source.length)), 0);
        if (!records || records > MOST_RECORDS) return undefined;
        return new ArrivingSidecar(source, header.sampleRate, header.recordsAt, records);
    }

    signature(record: number): Signature {
        return this.known[record] ?? SILENCE;
    }

    payload(record: number): Payload {
        const entry = this.known[record];
        return entry ? payloadAt(new Bytes(this.source.slice(entry.start, entry.end)), 0) : "damaged";
    }

    reach(wanted: number, signsAt: (record: number) => number | undefined): void {
        const record = Math.max(wanted, 0);
        const last = Math.min(record + RECORDS_AHEAD, this.records - 1);
        if (record > last || (this.known[record] && this.known[last])) return;
        if (!this.known[record]) attempt(() => { this.walk(record, record); });
        if (!this.known[record]) {
            const { from, guess, to } = this.whereabouts(record);
            if (guess - from > MOST_WALKED_BYTES) {
                // A quiet frame needs no record.
                if (signsAt(record) === undefined) return;
                this.leap(record, listOf(COMPARED_FRAMES, i => signsAt(record + i)), from, guess, to);
            }
        }
        this.walk(record, last);
    }

    /** The latest known record up to this one, or -1. */
    private knownBy(record: number): number {
        while (record >= 0 && !this.known[record]) record--;
        return record;
    }

    private whereabouts(record: number): { from: number; guess: number; to: number } {
        const before = this.knownBy(record);
        let after = record;
        while (after < this.records && !this.known[after]) after++;
        const from = this.known[before]?.end ?? this.recordsAt;
        const to = this.known[after]?.start ?? this.source.length - TRAILER_BYTES;
        return { from, to, guess: from + Math.floor((to - from) * (record - before - 1) / (after - before - 1)) };
    }

    /** Damage ends the walk, and is told of once the whole sidecar can be read. */
    private walk(record: number, last: number): void {
        for (let next = this.knownBy(record) + 1; next <= last; next++) {
            const start = this.known[next - 1]?.end ?? this.recordsAt;
            if (start + recordBytes(0) > this.source.length) return;
            const head = new Bytes(this.source.slice(start, start + recordBytes(0)));
            const end = start + recordBytes(head.u16le(0));
            if (head.u16le(0) > MOST_PAYLOAD_BYTES || end > this.source.length) return;
            this.known[next] = { ...signatureAt(head, 0), start, end };
            this.revision++;
        }
    }

    private leap(record: number, heard: (number | undefined)[], from: number, guess: number, to: number): void {
        const compared = heard.filter(signs => signs !== undefined).length;
        if (compared < FEWEST_COMPARED_FRAMES) return;
        for (let reach = FIRST_REACH_BYTES; guess - reach > from; reach += Math.max(FIRST_REACH_BYTES, reach >> 1)) {
            const entries = this.entriesIn(guess - reach, Math.min(guess + reach, to));
            const wrong = listOf(Math.max(entries.length - COMPARED_FRAMES, 0), first => heard.reduce<number>(
                (sum, signs, i) => sum + (signs === undefined ? 0 : wrongSigns(signs, entries[first + i].signs)), 0));
            const fewest = wrong.reduce((one, other) => Math.min(one, other), Infinity);
            if (fewest > MOST_WRONG_SHARE * SIGNS * compared) continue;
            const first = record - wrong.indexOf(fewest);
            entries.forEach((entry, i) => {
                if (first + i >= 0 && first + i < this.records) this.known[first + i] ??= entry;
            });
            this.revision++;
            return;
        }
    }

    /** The first run of whole records in a stretch. */
    private entriesIn(from: number, to: number): Entry[] {
        const bytes = new Bytes(this.source.slice(from, to));
        const entries: Entry[] = [];
        for (let at = 0; at + recordBytes(0) <= bytes.length;) {
            const end = at + recordBytes(bytes.u16le(at));
            const fits = bytes.u16le(at) <= MOST_PAYLOAD_BYTES && end <= bytes.length;
            if (fits && (entries.length > 0 || payloadAt(bytes, at) !== "damaged")) {
                entries.push({ ...signatureAt(bytes, at), start: from + at, end: from + end });
                at = end;
            } else if (entries.length > 0) {
                break;
            } else {
                at++;
            }
        }
        return entries;
    }
}
