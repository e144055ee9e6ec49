// The decoder alone, built as ussr.mjs. It runs in browsers and in Node 20.
import { Bytes } from "./bytes.ts";
import { openLossless } from "./files/lossless.ts";
import { Refusal } from "./refusal.ts";
import { openSong } from "./separation/opening.ts";
import type { Separator } from "./separation/renderer.ts";
import { Splitter } from "./separation/splitter.ts";
import { Tally } from "./separation/tally.ts";
import { singles, type Stereo } from "./stereo.ts";
import { inSlices, type Task } from "./turns.ts";

export interface SplitOptions {
    /** The bytes of a `.ussr` file, to be read instead of any data in the song. */
    readonly sidecar?: Uint8Array;
    readonly separator?: Separator;
}

export interface Split {
    /** The rate that the song was encoded at, even if the file has been resampled since. */
    readonly sampleRate: number;

    /** They sum to the mix. The last is `rest`, unless that is under -120 dB. */
    readonly objects: { name: string; left: Float32Array; right: Float32Array }[];

    /** Whatever makes the objects rough, in plain sentences. */
    readonly warnings: string[];

    /** The artist's terms, or nothing, and whether the artist asks that the objects be heard but not saved. */
    readonly terms: string;
    readonly asksNotToExport: boolean;
}

function* splitting(bytes: Uint8Array, options: SplitOptions): Task<Split> {
    const file = openLossless(new Bytes(bytes));
    if (!file) throw new Refusal("This is neither a WAV nor a FLAC file.");
    const { song, warnings, whyNoData, decoder } = yield* openSong(file, options.sidecar, options.separator);
    const { sampleRate, length } = song.recording;
    const tally = new Tally(sampleRate);
    const splitter = new Splitter(() => {
        const { left, right } = singles(length);
        const write = (position: number, samples: Stereo): void => {
            left.set(samples.left, position);
            right.set(samples.right, position);
        };
        return { left, right, write };
    });
    yield* decoder.decodeAll(block => {
        tally.count(block);
        splitter.take(block, decoder.roster);
    });
    if (decoder.roster.members.length === 0) throw new Refusal(whyNoData);

    return {
        sampleRate,
        objects: splitter.objects.map(({ name, sink: { left, right } }) => ({ name, left, right })),
        warnings: [...warnings, ...tally.warnings],
        terms: decoder.roster.notes.terms,
        asksNotToExport: decoder.roster.notes.asksNotToExport,
    };
}

/** Takes a WAV or FLAC file apart. It rejects, and gives the cause, if the file has no data or is unusable. */
export const split = (bytes: Uint8Array, options: SplitOptions = {}): Promise<Split> =>
    inSlices(splitting(bytes, options));
