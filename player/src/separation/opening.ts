import { allOf, type ByteSource } from "../bytes.ts";
import { ArrivingSidecar } from "../carriers/arriving-sidecar.ts";
import type { DataSource } from "../carriers/carrier.ts";
import { fineDelay } from "../carriers/fine-delay.ts";
import type { SongFile } from "../files/mix.ts";
import { resampled } from "../files/resampled.ts";
import { Sidecar } from "../format/sidecar.ts";
import { Refusal } from "../refusal.ts";
import { patiently, type Task } from "../turns.ts";
import { Decoder, type Song } from "./decoder.ts";
import type { Separator } from "./renderer.ts";
import { changeWarning, cutShortWarning, whyNoData } from "./warnings.ts";

export interface OpenSong {
    readonly song: Song;
    readonly decoder: Decoder;

    /** Undefined if no data was found that can be read. */
    readonly source: DataSource | undefined;
    readonly warnings: string[];

    /** What to say if no object turns up. */
    readonly whyNoData: string;

    /** Why a sidecar that was given is not used. */
    readonly sidecarFault?: string;
}

type WholeRecords = NonNullable<Song["records"]> & { readonly sidecar: Sidecar };

/** A sidecar that is given comes first, then embedded data. With neither, the data is a watermark. */
function recordsOf({ embedded }: SongFile, sidecar: Uint8Array | undefined): WholeRecords | Refusal | undefined {
    try {
        if (sidecar) return { sidecar: new Sidecar(sidecar), source: "sidecar" };
        return embedded && { sidecar: new Sidecar(allOf(embedded), "The embedded data"), source: "embedded data" };
    } catch (error) {
        if (error instanceof Refusal) return error;
        throw error;
    }
}

/** Records are read at their own rate, so a copy at another is brought back to it. */
function* songOf(file: SongFile, records: WholeRecords | undefined): Task<Song> {
    if (!records || records.sidecar.sampleRate === file.sampleRate) return { recording: file, records };
    const { sidecar } = records;
    const delay = yield* fineDelay(resampled(file, sidecar.sampleRate, 0), sidecar);
    return { recording: resampled(file, sidecar.sampleRate, delay), records };
}

/** Finds a whole file's data. Records that cannot be read leave the song to its watermark, if it has one. */
export function* openSong(file: SongFile, sidecar?: Uint8Array, separator?: Separator): Task<OpenSong> {
    const records = recordsOf(file, sidecar);
    const fault = records instanceof Refusal ? records.message : undefined;
    const song = yield* songOf(file, records instanceof Refusal ? undefined : records);
    const decoder = new Decoder(song, separator);
    const survey = yield* decoder.survey();
    return {
        song, decoder,
        source: survey.source,
        whyNoData: fault ?? whyNoData(file, song, survey),
        warnings: [
            file.isCutShort && cutShortWarning(file.length / file.sampleRate),
            fault && survey.source && `${fault} The song's watermark is read instead.`,
            survey.change && changeWarning(survey.change),
        ].filter(warning => typeof warning === "string"),
    };
}

/** The same, but a sidecar that does not fit never hides the song's own data. */
export function* openWithAnyData(file: SongFile, sidecar: Uint8Array | undefined): Task<OpenSong> {
    const withSidecar = yield* openSong(file, sidecar);
    if (!sidecar || withSidecar.source === "sidecar") return withSidecar;
    const alone = yield* openSong(file);
    const given = recordsOf(file, sidecar);
    return { ...alone, sidecarFault: given instanceof Refusal ? given.message : withSidecar.whyNoData };
}

/** Finds the data in the opening of a file that is still arriving. If it cannot, the whole file has to be awaited. */
export function* openEarly(file: SongFile, given: ByteSource | undefined): Task<OpenSong | undefined> {
    const data = given ?? file.embedded;
    const sidecar = data && (yield* patiently(() => ArrivingSidecar.open(data)));
    if (file.isCutShort || (data && sidecar?.sampleRate !== file.sampleRate)) return undefined;
    const records: Song["records"] = sidecar && { sidecar, source: given ? "sidecar" : "embedded data" };
    const song = { recording: file, records };
    const decoder = new Decoder(song);
    const { source } = yield* decoder.glance();
    return source && { song, decoder, source, warnings: [], whyNoData: "" };
}
