import { type IAudioMetadata, parseBuffer, selectCover } from "music-metadata";
import type { Bytes } from "../bytes.ts";
import { plainText } from "../text.ts";
import { withTrueId3Version } from "./id3.ts";
import type { FileKind } from "./kind.ts";
import { wholeBoxesOf } from "./mp4.ts";

/** Pictures that cannot hold a script or a link, as SVG can. */
const COVER_TYPES = /^image\/(jpe?g|png|gif|webp|avif|bmp)$/;

/** What a listener is shown of a song. A text that the file lacks is empty. */
export interface Label {
    readonly title: string;
    readonly artist: string;
    readonly cover: Blob | undefined;
}

/** Undefined if the tags are damaged, which need not stop the song from playing. */
export async function readTags(file: Bytes, kind: FileKind): Promise<IAudioMetadata | undefined> {
    try {
        const readable = kind === "mp4" ? wholeBoxesOf(file) : withTrueId3Version(file);
        return await parseBuffer(readable, { mimeType: `audio/${kind}` }, { duration: true });
    } catch {
        return undefined;
    }
}

export function labelOf(tags: IAudioMetadata | undefined): Label {
    const picture = selectCover(tags?.common.picture?.filter(({ format }) => COVER_TYPES.test(format)));
    return {
        title: plainText(tags?.common.title ?? ""),
        artist: plainText(tags?.common.artist ?? ""),
        cover: picture ? new Blob([new Uint8Array(picture.data)], { type: picture.format }) : undefined,
    };
}
