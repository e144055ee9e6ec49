// The artist's notes: see "The notes" in docs/format.md.
import { listOf } from "../numbers.ts";
import { FULL_PAN, MOST_GAIN_DB, NEUTRAL_STRIP, OFF_DB, type StripSettings } from "../remix/settings.ts";
import { plainText } from "../text.ts";
import { OBJECTS } from "./constants.ts";

export interface Preset {
    readonly title: string;

    /** One for each object's number. */
    readonly strips: readonly StripSettings[];
}

export type Colour = readonly [red: number, green: number, blue: number];

export interface Notes {
    readonly presets: readonly Preset[];
    readonly colours: ReadonlyMap<number, Colour>;

    /** Empty for none. */
    readonly terms: string;
    readonly asksNotToExport: boolean;
}

export const NO_NOTES: Notes = { presets: [], colours: new Map(), terms: "", asksNotToExport: false };

const KINDS = { noExport: 1, terms: 2, colours: 3, preset: 4 };
const [INDEX_BITS, MUTED, SOLOED, MOVED] = [0x1f, 0x20, 0x40, 0x80];
const [HEAD_BYTES, COLOUR_BYTES, MOVE_BYTES] = [3, 4, 3];
const [MOST_PRESETS, MOST_TITLE_BYTES, MOST_TERMS_BYTES] = [8, 63, 500];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const within = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);
const textOf = (utf8: Uint8Array, mostBytes: number): string =>
    plainText(new TextDecoder().decode(utf8.subarray(0, mostBytes)), mostBytes);

function* fieldsOf(bytes: Uint8Array): Generator<[kind: number, body: Uint8Array]> {
    for (let at = 0; at + HEAD_BYTES <= bytes.length;) {
        const end = at + HEAD_BYTES + viewOf(bytes).getUint16(at + 1, true);
        if (end > bytes.length) return;
        yield [bytes[at], bytes.subarray(at + HEAD_BYTES, end)];
        at = end;
    }
}

function readPreset(body: Uint8Array): Preset | undefined {
    if (body.length === 0 || 1 + body[0] > body.length) return undefined;
    const title = textOf(body.subarray(1, 1 + body[0]), MOST_TITLE_BYTES);
    const strips = listOf(OBJECTS, () => NEUTRAL_STRIP);
    for (let at = 1 + body[0]; at < body.length;) {
        const head = body[at++];
        const isMoved = (head & MOVED) !== 0;
        if (isMoved && at + MOVE_BYTES > body.length) return undefined;
        const strip = {
            gainDb: isMoved ? within(viewOf(body).getInt16(at, true) / 10, OFF_DB, MOST_GAIN_DB) : 0,
            pan: isMoved ? within(viewOf(body).getInt8(at + 2), -FULL_PAN, FULL_PAN) : 0,
            isMuted: (head & MUTED) !== 0,
            isSoloed: (head & SOLOED) !== 0,
        };
        if ((head & INDEX_BITS) < OBJECTS) strips[head & INDEX_BITS] = strip;
        if (isMoved) at += MOVE_BYTES;
    }
    return title ? { title, strips } : undefined;
}

/** Reads what can be read of any bytes, and passes over the rest. */
export function readNotes(bytes: Uint8Array): Notes {
    const presets: Preset[] = [];
    const colours = new Map<number, Colour>();
    let terms = "";
    let asksNotToExport = false;
    for (const [kind, body] of fieldsOf(bytes)) {
        asksNotToExport ||= kind === KINDS.noExport;
        if (kind === KINDS.terms) terms = textOf(body, MOST_TERMS_BYTES);
        for (let at = 0; kind === KINDS.colours && at + COLOUR_BYTES <= body.length; at += COLOUR_BYTES)
            if (body[at] < OBJECTS) colours.set(body[at], [body[at + 1], body[at + 2], body[at + 3]]);
        const preset = kind === KINDS.preset ? readPreset(body) : undefined;
        if (preset && !presets.some(({ title }) => title.toUpperCase() === preset.title.toUpperCase()))
            presets.push(preset);
    }
    return { presets: presets.slice(0, MOST_PRESETS), colours, terms, asksNotToExport };
}
