import type { Carrier, DataSource, Received } from "../carriers/carrier.ts";
import type { MixFrames } from "../carriers/mix-frames.ts";
import { FRAME, HOP } from "../format/constants.ts";
import type { FrameParser } from "../format/frame.ts";
import type { Header } from "../format/header.ts";
import { modulo } from "../numbers.ts";
import { patiently, type Task } from "../turns.ts";
import { MixCheck } from "./mix-check.ts";
import type { Roster } from "./roster.ts";

/** A fixed number, so that a long song opens as quickly as a short one. Data between them is found as it plays. */
const PLACES = 48;

/** So many are enough where the audio is as it was encoded. This stride spreads the first few over the whole song. */
const PLACES_IF_ORIGINAL = 8;
const STRIDE = 19;

/** A glance looks ever further in, from the start. */
const FIRST_GLANCE_SECONDS = 0.1;
const LAST_GLANCE_SECONDS = 30;
const GLANCE_RATIO = 1.5;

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

interface Sighting {
    readonly header: Header;
    readonly received: Received;
}

/** Looks a song over, fills the roster, and leaves the carrier on the grid of its first data. */
export class Surveyor {
    private readonly frames: MixFrames;
    private readonly carrier: Carrier;
    private readonly parser: FrameParser;
    private readonly roster: Roster;
    private hasNewerData = false;

    constructor(frames: MixFrames, carrier: Carrier, parser: FrameParser, roster: Roster) {
        this.frames = frames;
        this.carrier = carrier;
        this.parser = parser;
        this.roster = roster;
    }

    * survey(): Task<Survey> {
        const { length } = this.frames.mix;
        const marked: { position: number; received: Received }[] = [];
        let isOriginal = true;
        for (let i = 0; i < PLACES && !(isOriginal && marked.length === PLACES_IF_ORIGINAL); i++) {
            const position = Math.floor((i * STRIDE % PLACES + 0.5) / PLACES * Math.max(length - FRAME - HOP, 0));
            const received = (yield* this.read(position))?.received;
            if (!received) continue;
            marked.push({ position, received });
            isOriginal &&= received.isOriginal;
        }
        const first = marked.sort((one, other) => one.position - other.position).at(0);
        if (!first) return this.found(undefined);

        // By now the order of the channels is settled, so the audio can be judged.
        const check = new MixCheck();
        for (const { position } of isOriginal ? [] : marked) {
            const frame = yield* this.read(position);
            const { spectrum } = yield* patiently(() => this.frames.at(this.startAfter(position)));
            if (frame) check.compare(frame.header, frame.received, spectrum);
        }
        yield* this.learnRoster(first.position);
        return this.found(first.received.source, check.change);
    }

    /** Looks at the opening alone, for a song of which little has arrived. It cannot tell of a change. */
    * glance(): Task<Survey> {
        const { length, sampleRate } = this.frames.mix;
        const end = Math.min(length, LAST_GLANCE_SECONDS * sampleRate);
        for (let position = FIRST_GLANCE_SECONDS * sampleRate; position < end; position *= GLANCE_RATIO) {
            const frame = yield* this.read(Math.floor(position));
            if (!frame) continue;
            yield* this.learnRoster(Math.floor(position));
            return this.found(frame.received.source);
        }
        return this.found(undefined);
    }

    private found(source: DataSource | undefined, change?: string): Survey {
        return { source, hasNewerData: this.hasNewerData, change };
    }

    private* learnRoster(from: number): Task<void> {
        const { roster, frames: { mix: { length, sampleRate } } } = this;
        let soundSeconds = 0;
        const isWanting = (seconds: number): boolean => (!roster.isEveryStemNamed && seconds < MOST_NAMING_SECONDS)
            || ((roster.areNotesArriving || soundSeconds < SECONDS_TO_NOTICE_NOTES) && seconds < MOST_NOTES_SECONDS);
        for (let after = 0; from + after < length && isWanting(after / sampleRate); after += HOP)
            if ((yield* this.read(from + after))?.header.sounding.length) soundSeconds += HOP / sampleRate;
    }

    private startAfter(position: number): number {
        return position + modulo(this.carrier.origin - position, HOP);
    }

    private* read(position: number): Task<Sighting | undefined> {
        const { carrier } = this;
        yield;
        let received = yield* patiently(() => carrier.read(this.startAfter(position)));
        if (typeof received === "string" || carrier.isInDoubt) {
            yield* patiently(() => carrier.search(position));
            received = yield* patiently(() => carrier.read(this.startAfter(position)));
        }
        const header = typeof received === "string" ? received : this.parser.header(received.payload);
        this.hasNewerData ||= header === "newer";
        if (typeof header === "string" || typeof received === "string") return undefined;
        this.roster.take(header, received.isSwapped);
        return { header, received };
    }
}
