// The browser decodes a lossy file's audio: in pieces where it can, and else whole.
import type { IAudioMetadata, ITag } from "music-metadata";
import { Bytes } from "../bytes.ts";
import { LOWEST_RATE } from "../format/constants.ts";
import { Refusal } from "../refusal.ts";
import type { Stereo } from "../stereo.ts";
import { whenThere } from "../turns.ts";
import { DATA_MARK } from "./data-mark.ts";
import type { FileKind } from "./kind.ts";
import { checkLayout, checkLossyLength } from "./limits.ts";
import { type Recording, recordingOf, type SongFile } from "./mix.ts";
import { layoutOfMp3 } from "./mp3-packets.ts";
import { boxAt, dataInMp4 } from "./mp4.ts";
import { layoutOfMp4 } from "./mp4-packets.ts";
import { layoutOfOgg, OPUS_RATE } from "./ogg-packets.ts";
import type { Layout } from "./packets.ts";
import { Pieces } from "./pieces.ts";

/** Decoders trim differently, but not by this much. */
const MOST_TRIMMED_SECONDS = 0.5;

const UNREADABLE = "The file is damaged or cut short, or holds no audio that the player knows.";

/** It takes the bytes over. */
export type WholeDecoder = (bytes: ArrayBuffer, sampleRate: number, kind: FileKind) => Promise<Stereo>;

const isOurPrivateFrame = (value: unknown): value is { data: Uint8Array } =>
    typeof value === "object" && value !== null && "owner_identifier" in value && value.owner_identifier === "USSR";

/** Text that is damaged gives no bytes, and is then refused as any damaged data is. */
function fromBase64(text: string): Uint8Array {
    try {
        const codes = atob(text.slice(0, text.length - text.length % 4));
        const bytes = new Uint8Array(codes.length);
        for (let at = 0; at < bytes.length; at++) bytes[at] = codes.charCodeAt(at);
        return bytes;
    } catch {
        return new Uint8Array();
    }
}

const tagsIn = (metadata: IAudioMetadata | undefined): ITag[] => Object.values(metadata?.native ?? {}).flat();

export function dataInTags(metadata: IAudioMetadata | undefined): Uint8Array | undefined {
    for (const { id, value } of tagsIn(metadata)) {
        if (id === "PRIV" && isOurPrivateFrame(value)) return value.data;
        if (id.toUpperCase() === "USSR_DATA" && typeof value === "string") return fromBase64(value);
    }
    return undefined;
}

/** The rate that loses nothing. High-efficiency AAC states half of it. */
function decodedRate(codec: string, statedRate: number): number {
    if (codec === "Opus") return OPUS_RATE;
    return codec.includes("AAC") && statedRate < LOWEST_RATE ? 2 * statedRate : statedRate;
}

function layoutOf(file: Bytes, kind: FileKind): Layout {
    try {
        return kind === "mp4" ? layoutOfMp4(file) : kind === "ogg" ? layoutOfOgg(file) : layoutOfMp3(file);
    } catch (error) {
        throw error instanceof RangeError ? new Refusal(UNREADABLE) : error;
    }
}

async function inPieces({ packets }: Layout): Promise<Recording | undefined> {
    if (!packets || !(packets.length > 0)) return undefined;
    checkLayout(packets.config.numberOfChannels, packets.config.sampleRate);
    return Pieces.open(packets);
}

/** It refuses a file that is past a limit, before the browser spends memory on it. */
async function asWhole(
    file: Bytes, kind: FileKind, layout: Layout, metadata: IAudioMetadata | undefined, decode: WholeDecoder,
): Promise<{ recording: Recording; isCutShort: boolean }> {
    const { codec = "", sampleRate: statedRate = 0, duration, numberOfChannels } = metadata?.format ?? {};
    const seconds = layout.seconds ?? duration;
    if (!seconds || !numberOfChannels) throw new Refusal(UNREADABLE);
    const sampleRate = decodedRate(codec, statedRate);
    checkLayout(numberOfChannels, sampleRate);
    checkLossyLength(seconds, sampleRate);
    const bytes = new Uint8Array(file.slice(0, layout.wholeBytes ?? file.length));
    const samples = await decode(bytes.buffer, sampleRate, kind).catch((error: unknown) => {
        throw layout.isCutShort ? new Refusal("The file is cut short, and this browser cannot play the rest.") : error;
    });
    const recording = recordingOf(samples, sampleRate);
    const isShorter = recording.length / sampleRate < seconds - MOST_TRIMMED_SECONDS;
    return { recording, isCutShort: layout.isCutShort || isShorter };
}

const lossyFile = (recording: Recording, facts: Omit<SongFile, keyof Recording | "isLossy">): SongFile => ({
    ...facts, isLossy: true, sampleRate: recording.sampleRate, length: recording.length,
    chunkAt: position => recording.chunkAt(position),
});

export async function openLossy(
    file: Bytes, kind: FileKind, metadata: IAudioMetadata | undefined, decode: WholeDecoder,
): Promise<SongFile> {
    const layout = layoutOf(file, kind);
    const pieces = await inPieces(layout);
    if (!pieces && layout.isCutShort && !(layout.seconds ?? metadata?.format.duration))
        throw new Refusal("The file is cut short before its audio.");
    const { recording, isCutShort } = pieces
        ? { recording: pieces, isCutShort: layout.isCutShort }
        : await asWhole(file, kind, layout, metadata, decode);
    const inTags = dataInTags(metadata);
    return lossyFile(recording, {
        isCutShort,
        embedded: kind === "mp4" ? dataInMp4(file) : inTags && new Bytes(inTags),
        wasGivenData: tagsIn(metadata).some(({ id, value }) =>
            id.toUpperCase().includes(DATA_MARK) || (typeof value === "string" && value.includes(DATA_MARK))),
        tagExtents: [],
    });
}

/** An M4A file that is still arriving, if it can be decoded in pieces. Its tags are left for later. */
export async function openMp4Early(file: Bytes): Promise<SongFile | undefined> {
    const [layout, embedded, tags] = await whenThere(() =>
        [layoutOf(file, "mp4"), dataInMp4(file), boxAt(file, "moov")] as const);
    const pieces = await inPieces(layout);
    const facts = { isCutShort: layout.isCutShort, embedded, wasGivenData: false, tagExtents: tags ? [tags] : [] };
    return pieces && lossyFile(pieces, facts);
}
