import { OBJECTS } from "../format/constants.ts";
import { listOf } from "../numbers.ts";

/** A gain of this or less is silence. */
export const OFF_DB = -60;
export const MOST_GAIN_DB = 12;
export const FULL_PAN = 100;

export interface StripSettings {
    readonly gainDb: number;

    /** From -100 (left) to 100 (right). At 0 the object is where it was mixed. */
    readonly pan: number;
    readonly isMuted: boolean;
    readonly isSoloed: boolean;
}

/** A remix, as a listener sets it. */
export interface Settings {
    /** One for each object's number, whether or not the song has it. */
    readonly strips: readonly StripSettings[];
    readonly outputDb: number;
}

/** The same, as the remixer needs it. */
export interface Controls {
    /** Each object's amplitude, after mute and solo. */
    readonly levels: Float64Array;

    /** From -1 to 1. */
    readonly pans: Float64Array;
    readonly output: number;
}

export const NEUTRAL_STRIP: StripSettings = { gainDb: 0, pan: 0, isMuted: false, isSoloed: false };
export const NEUTRAL: Settings = { strips: listOf(OBJECTS, () => NEUTRAL_STRIP), outputDb: 0 };

export const amplitudeOf = (decibels: number): number => decibels <= OFF_DB ? 0 : 10 ** (decibels / 20);

/** Muted, or left out by a solo. */
export const isSilenced = ({ strips }: Settings, index: number): boolean =>
    strips[index].isMuted || (!strips[index].isSoloed && strips.some(strip => strip.isSoloed));

export const isNeutral = ({ levels, pans, output }: Controls): boolean =>
    output === 1 && levels.every(level => level === 1) && pans.every(pan => pan === 0);

export const controlsOf = (settings: Settings): Controls => ({
    levels: Float64Array.from(settings.strips, (strip, i) => isSilenced(settings, i) ? 0 : amplitudeOf(strip.gainDb)),
    pans: Float64Array.from(settings.strips, strip => strip.pan / FULL_PAN),
    output: amplitudeOf(settings.outputDb),
});
