// A WAV file's tags are written twice: all of them as ID3 2.4, and the main ones as an INFO list for simpler programs.
import { type Lyrics, writeLyrics } from "../files/lyrics.ts";
import type { Label } from "../files/tags.ts";
import { type Pace, speedOf } from "../remix/pace.ts";

const UTF_8 = "\x03";
const NO_LANGUAGE = "XXX";
const FRONT_COVER = "\x03";

const INFO_IDS = { TIT2: "INAM", TPE1: "IART", TALB: "IPRD", TCOP: "ICOP", TCON: "IGNR", TDRC: "ICRD", TRCK: "ITRK" };

/** These describe the file that was opened, and would be false of its remix. */
const OF_THE_FILE = /^(TLEN|TSIZ|TFLT|TSSE|TENC|TXXX:(REPLAYGAIN_.*|R128_.*|ITUN.*|ENCODER.*|METADATA_BLOCK_PICTURE))$/;

function chunk(id: string, ...parts: BlobPart[]): Blob {
    const content = new Blob(parts);
    return new Blob([id, Uint32Array.of(content.size), content, new Uint8Array(content.size % 2)]);
}

const id3Size = (size: number): Uint8Array<ArrayBuffer> => Uint8Array.from([21, 14, 7, 0], bit => size >> bit & 0x7f);

function frame(id: string, ...parts: BlobPart[]): Blob {
    const content = new Blob([UTF_8, ...parts]);
    return new Blob([id, id3Size(content.size), "\0\0", content]);
}

function textFrame(name: string, values: readonly string[]): Blob {
    if (name.startsWith("TXXX:")) return frame("TXXX", name.slice("TXXX:".length), "\0", values.join("\0"));
    return name.startsWith("T") ? frame(name, values.join("\0")) : frame(name, NO_LANGUAGE, "\0", values.join("\n"));
}

/** The chunks for a remix of a song. Its tempo and its lyrics' times follow its speed. */
export function wavTags({ fields: tagged, cover }: Label, lyrics: Lyrics, pace: Pace): Blob {
    const fields = new Map([...tagged].filter(([name]) => !OF_THE_FILE.test(name)));
    const beatsPerMinute = Number(fields.get("TBPM")?.[0]) * speedOf(pace);
    if (beatsPerMinute > 0 && speedOf(pace) !== 1) fields.set("TBPM", [String(Math.round(beatsPerMinute))]);
    if (pace.semitones % 12 !== 0) fields.delete("TKEY");
    if (lyrics.length > 0) fields.set("USLT", [writeLyrics(lyrics, speedOf(pace))]);

    const frames = new Blob([
        ...[...fields].map(([name, values]) => textFrame(name, values)),
        cover ? frame("APIC", cover.type, "\0", FRONT_COVER, "\0", cover) : "",
    ]);
    const info = Object.entries(INFO_IDS).flatMap(([name, id]) =>
        fields.has(name) ? [chunk(id, fields.get(name)?.join(", ") ?? "", "\0")] : []);
    return new Blob([
        info.length > 0 ? chunk("LIST", "INFO", ...info) : "",
        frames.size > 0 ? chunk("id3 ", "ID3\x04\0\0", id3Size(frames.size), frames) : "",
    ]);
}
