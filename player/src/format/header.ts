import { listOf } from "../numbers.ts";
import { REST, VERSION } from "./constants.ts";
import { type ObjectDescription, readDescription } from "./description.ts";
import type { Symbols } from "./entropy.ts";
import type { Resolution } from "./resolution.ts";

/** A frame up to its residual. */
export interface Header {
    /** It changes when the names do, as between two songs. */
    readonly namesTag: number;

    /** The names take turns. Their bytes may be anything. */
    readonly name: { readonly index: number; readonly utf8: Uint8Array } | undefined;

    /** In place of a name, a frame may have a piece of the artist's notes. */
    readonly notesPiece: Uint8Array | undefined;
    readonly resolution: Resolution;
    readonly noiseFloor: number;

    /** The objects that the song has, and those of them that sound in this frame, both upwards. */
    readonly present: readonly number[];
    readonly sounding: readonly ObjectDescription[];
    readonly hasResidual: boolean;
}

const NOTES_SLOT = REST + 1;

function readSlot(symbols: Symbols): Header["name"] {
    if (symbols.bits(1) === 0) return undefined;
    const index = symbols.bits(5);
    return { index, utf8: Uint8Array.from({ length: symbols.bits(6) }, () => symbols.bits(8)) };
}

function readPresent(symbols: Symbols): number[] {
    const count = symbols.bits(5);
    const stems = count <= REST ? (1 << count) - 1 : symbols.bits(16);
    const all = stems | symbols.bits(1) << REST;
    return listOf(REST + 1, index => index).filter(index => (all >> index & 1) === 1);
}

export function readHeader(symbols: Symbols, resolutions: readonly Resolution[]): Header | "newer" | "damaged" {
    const version = symbols.bits(3);
    if (version !== VERSION) return version > VERSION ? "newer" : "damaged";
    const namesTag = symbols.bits(8);
    const slot = readSlot(symbols);
    const name = slot && slot.index <= REST ? slot : undefined;
    const notesPiece = slot?.index === NOTES_SLOT ? slot.utf8 : undefined;
    const resolution = resolutions[Math.min(symbols.bits(4), resolutions.length - 1)];
    const noiseFloor = symbols.bits(4);
    const present = readPresent(symbols);
    const sounding: ObjectDescription[] = [];
    for (const index of present) {
        if (symbols.bits(1) === 1) sounding.push(readDescription(symbols, resolution, index));
    }
    const hasResidual = symbols.bits(1) === 1;
    return { namesTag, name, notesPiece, resolution, noiseFloor, present, sounding, hasResidual };
}
