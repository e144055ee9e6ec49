import { type IAudioMetadata, type ILyricsTag, parseBuffer } from "music-metadata";
import type { Bytes } from "../bytes.ts";
import { plainText } from "../text.ts";
import { withTrueId3Version } from "./id3.ts";
import type { FileKind } from "./kind.ts";
import { type Lyrics, readLyrics, timedLyrics } from "./lyrics.ts";
import { wholeBoxesOf } from "./mp4.ts";
import { type Fields, fieldsOf } from "./tag-fields.ts";

/** Pictures that cannot hold a script or a link, as SVG can. */
const COVER_TYPES = /^image\/(jpe?g|png|gif|webp|avif|bmp)$/;

/** SYLT counts time in MPEG frames, or else in milliseconds. */
const COUNTS_FRAMES = 1;
const FRAME_SAMPLES = 1152;

/** What a listener is shown of a song. A text that the file lacks is empty. */
export interface Label {
    readonly title: string;
    readonly artist: string;
    readonly cover: Blob | undefined;
    readonly lyrics: Lyrics;
    readonly fields: Fields;
}

export const NO_LABEL: Label = { title: "", artist: "", cover: undefined, lyrics: [], fields: new Map() };

/** Undefined if the tags are damaged, which need not stop the song from playing. */
export async function readTags(file: Bytes, kind: FileKind): Promise<IAudioMetadata | undefined> {
    try {
        const readable = kind === "mp4" ? wholeBoxesOf(file) : withTrueId3Version(file);
        return await parseBuffer(readable, { mimeType: `audio/${kind}` }, { duration: true });
    } catch {
        return undefined;
    }
}

/** In a SYLT frame that times each syllable, a line starts with a line break. */
function syncedLyrics({ native, format: { sampleRate = 44_100 } }: IAudioMetadata): Lyrics {
    const frame = Object.values(native).flat().find(({ id }) => id === "SYLT")?.value as ILyricsTag | undefined;
    const entries = frame?.syncText ?? [];
    const hasSyllables = entries.slice(1).some(({ text }) => /^[\r\n]/.test(text));
    const tick = Number(frame?.timeStampFormat) === COUNTS_FRAMES ? FRAME_SAMPLES / sampleRate : 0.001;
    const lines: { text: string; seconds: number }[] = [];
    for (const { text, timestamp = 0 } of entries) {
        const line = lines.at(-1);
        if (line && hasSyllables && !/^[\r\n]/.test(text)) line.text += text;
        else lines.push({ text, seconds: timestamp * tick });
    }
    return timedLyrics(lines);
}

export function labelOf(tags: IAudioMetadata | undefined): Label {
    if (!tags) return NO_LABEL;
    const fields = fieldsOf(tags);
    const pictures = tags.common.picture?.filter(({ format }) => COVER_TYPES.test(format)) ?? [];
    const picture = pictures.find(({ type }) => type === "Cover (front)") ?? pictures.at(0);
    const texts = [syncedLyrics(tags), ...(fields.get("USLT") ?? []).map(readLyrics)]
        .filter(({ length }) => length > 0);
    return {
        title: plainText(fields.get("TIT2")?.join(" / ") ?? ""),
        artist: plainText((fields.get("TPE1") ?? tags.common.artists ?? fields.get("TPE2"))?.join(", ") ?? ""),
        cover: picture ? new Blob([new Uint8Array(picture.data)], { type: picture.format }) : undefined,
        lyrics: texts.find(([line]) => line.seconds !== undefined) ?? texts.at(0) ?? [],
        fields,
    };
}
