import { bodyOf, contentOf, request, type Source } from "../../fetching/request.ts";
import { type Lyrics, MOST_LYRICS_BYTES, readLyrics } from "../../files/lyrics.ts";
import { Refusal } from "../../refusal.ts";
import { plainText, textIn } from "../../text.ts";

export async function lyricsIn(source: Source, signal: AbortSignal): Promise<Lyrics> {
    const name = plainText(source.name);
    const check = (bytes: number): void => {
        if (bytes > MOST_LYRICS_BYTES) throw new Refusal(`${name} is over the limit of 1 MB for lyrics.`);
    };
    if (source instanceof File) check(source.size);
    const text = textIn(source instanceof File
        ? new Uint8Array(await contentOf(source))
        : await bodyOf(source, await request(source, { signal }), check));
    if (text.includes("\0")) throw new Refusal(`${name} is not plain text. Save the lyrics as UTF-8.`);
    const lyrics = readLyrics(text);
    if (lyrics.length === 0) throw new Refusal(`${name} holds no lyrics.`);
    return lyrics;
}
