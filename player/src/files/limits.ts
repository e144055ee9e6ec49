import { Refusal } from "../refusal.ts";

/** A file is held whole, and browsers refuse much larger arrays. */
export const MOST_FILE_BYTES = 2 ** 30;

/** For a lossy file that the browser decodes whole, into 23 MB a minute at 48 kHz, which are then copied. */
const MOST_LOSSY_MINUTES = 20;
const LOSSY_LIMIT_RATE = 48_000;

/** What Web Audio plays in every browser. */
const LOWEST_PLAYED_RATE = 8000;
const HIGHEST_PLAYED_RATE = 192_000;

export function checkFileSize(bytes: number): void {
    if (bytes === 0) throw new Refusal("The file is empty.");
    if (bytes > MOST_FILE_BYTES) throw new Refusal("The file is over the player's limit of 1 GiB.");
}

export function checkLayout(channels: number, sampleRate: number): void {
    if (channels < 1 || channels > 2)
        throw new Refusal(`The file has ${channels} channels, and the player takes only mono and stereo.`);
    if (!(sampleRate >= LOWEST_PLAYED_RATE && sampleRate <= HIGHEST_PLAYED_RATE))
        throw new Refusal(`The file's sample rate is ${sampleRate} Hz, and the player takes 8 to 192 kHz.`);
}

export function checkLossyLength(seconds: number, sampleRate: number): void {
    const mostMinutes = Math.floor(MOST_LOSSY_MINUTES * Math.min(1, LOSSY_LIMIT_RATE / sampleRate));
    if (seconds > 60 * mostMinutes) {
        throw new Refusal(
            `The song is over the player's limit of ${mostMinutes} minutes for this kind of file `
            + "in this browser. A WAV or FLAC file may be longer.");
    }
}
