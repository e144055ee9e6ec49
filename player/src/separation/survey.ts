import type { Carrier, DataSource, Received } from "../carriers/carrier.ts";
import type { MixFrames } from "../carriers/mix-frames.ts";
import { FRAME, HOP } from "../format/constants.ts";
import type { FrameParser } from "../format/frame.ts";
import type { Header } from "../format/header.ts";
import { modulo } from "../numbers.ts";
import { MixCheck } from "./mix-check.ts";
import type { Roster } from "./roster.ts";

/** A fixed number, so that a long song opens as quickly as a short one. Data between them is found as it plays. */
const PLACES = 48;

/** So many are enough where the audio is as it was encoded. This stride spreads the first few over the whole song. */
const PLACES_IF_ORIGINAL = 8;
const STRIDE = 19;

/** The names come round every 0.8 s, but not in silence, and an object need not have one. */
const MOST_NAMING_SECONDS = 6;

/** A song that has notes sends a piece of them twice a second, and all of them in about ten seconds of sound. */
const SECONDS_TO_NOTICE_NOTES = 0.6;
const MOST_NOTES_SECONDS = 20;

/** What a look at a few places in a song shows. */
export interface Survey {
    /** Undefined if no data was found that can be read. */
    readonly source: DataSource | undefined;
    readonly hasNewerData: boolean;

    /** An edit that spoils the objects, as a noun phrase. */
    readonly change: string | undefined;
}

/** Looks a song over, fills the roster, and leaves the carrier on the grid of its first data. */
export function survey(frames: MixFrames, carrier: Carrier, parser: FrameParser, roster: Roster): Survey {
    const { length, sampleRate } = frames.mix;
    const check = new MixCheck();
    let hasNewerData = false;

    const startAfter = (position: number): number => position + modulo(carrier.origin - position, HOP);
    const read = (position: number): { header: Header; received: Received } | undefined => {
        let received = carrier.read(startAfter(position));
        if (typeof received === "string" || carrier.isInDoubt) {
            carrier.search(position);
            received = carrier.read(startAfter(position));
        }
        const header = typeof received === "string" ? received : parser.header(received.payload);
        hasNewerData ||= header === "newer";
        if (typeof header === "string" || typeof received === "string") return undefined;
        roster.take(header, received.isSwapped);
        return { header, received };
    };

    const marked: { position: number; received: Received }[] = [];
    let isOriginal = true;
    for (let i = 0; i < PLACES && !(isOriginal && marked.length === PLACES_IF_ORIGINAL); i++) {
        const position = Math.floor((i * STRIDE % PLACES + 0.5) / PLACES * Math.max(length - FRAME - HOP, 0));
        const received = read(position)?.received;
        if (!received) continue;
        marked.push({ position, received });
        isOriginal &&= received.isOriginal;
    }
    const first = marked.sort((one, other) => one.position - other.position).at(0);
    if (!first) return { source: undefined, hasNewerData, change: undefined };

    // By now the order of the channels is settled, so the audio can be judged.
    for (const { position } of isOriginal ? [] : marked) {
        const frame = read(position);
        if (frame) check.compare(frame.header, frame.received, frames.at(startAfter(position)).spectrum);
    }

    let soundSeconds = 0;
    const isWanting = (seconds: number): boolean => (!roster.isEveryStemNamed && seconds < MOST_NAMING_SECONDS)
        || ((roster.areNotesArriving || soundSeconds < SECONDS_TO_NOTICE_NOTES) && seconds < MOST_NOTES_SECONDS);
    for (let after = 0; first.position + after < length && isWanting(after / sampleRate); after += HOP)
        if (read(first.position + after)?.header.sounding.length) soundSeconds += HOP / sampleRate;
    return { source: first.received.source, hasNewerData, change: check.change };
}
