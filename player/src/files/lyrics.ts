import { plainText } from "../text.ts";

export const MOST_LYRICS_BYTES = 1_000_000;
const MOST_LINES = 2000;
const MOST_LINE_CHARACTERS = 500;

const STAMP = /\[(\d{1,3}):(\d{1,2})(?:[.,:](\d{1,3}))?\]/g;
const LEADING_STAMPS = /^\s*(?:\[\d{1,3}:\d{1,2}(?:[.,:]\d{1,3})?\]\s*)+/;
const WORD_STAMP = /<\d{1,3}:\d{1,2}(?:[.,:]\d{1,3})?>/g;
const OFFSET = /^\[offset:\s*([+-]?\d+)\s*\]/im;

export interface LyricLine {
    /** Empty for a pause. */
    readonly text: string;

    /** When it begins. Either all of a song's lines have this, in order, or none. */
    readonly seconds?: number;
}

export type Lyrics = readonly LyricLine[];

const tidy = (text: string): string =>
    plainText(text.replace(WORD_STAMP, ""), MOST_LINE_CHARACTERS).replace(/ +/g, " ");

export const timedLyrics = (lines: readonly Required<LyricLine>[]): Lyrics => lines
    .toSorted((one, other) => one.seconds - other.seconds).slice(0, MOST_LINES)
    .map(({ text, seconds }) => ({ text: tidy(text), seconds: Math.max(seconds, 0) }));

/** LRC, in which a line may have several times, or else plain text. */
export function readLyrics(text: string): Lyrics {
    const lines = text.slice(0, MOST_LYRICS_BYTES).trim().split(/\r\n?|\n/);
    const earlier = Number(OFFSET.exec(text)?.[1] ?? 0) / 1000;
    const timed = lines.flatMap(line => {
        const stamps = LEADING_STAMPS.exec(line)?.[0] ?? "";
        return [...stamps.matchAll(STAMP)].map(([, minutes, seconds, fraction = "0"]) => ({
            text: line.slice(stamps.length),
            seconds: 60 * Number(minutes) + Number(`${seconds}.${fraction}`) - earlier,
        }));
    });
    if (timed.length > 0) return timedLyrics(timed);
    return text.trim() ? lines.slice(0, MOST_LINES).map(line => ({ text: tidy(line) })) : [];
}

/** As LRC, for a copy that plays at some share of the speed. */
export const writeLyrics = (lyrics: Lyrics, speed: number): string => lyrics.map(({ text, seconds }) => {
    if (seconds === undefined) return text;
    const hundredths = Math.round(100 * seconds / speed);
    const minutes = String(Math.floor(hundredths / 6000)).padStart(2, "0");
    return `[${minutes}:${(hundredths % 6000 / 100).toFixed(2).padStart(5, "0")}]${text}`;
}).join("\n");
