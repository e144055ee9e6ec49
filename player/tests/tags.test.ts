import assert from "node:assert/strict";
import { test } from "node:test";
import { Bytes, joined } from "../src/bytes.ts";
import { kindOf } from "../src/files/kind.ts";
import { readLyrics } from "../src/files/lyrics.ts";
import { type Label, labelOf, readTags } from "../src/files/tags.ts";
import { lyricsIn } from "../src/page/model/lyrics-file.ts";
import { wavTags } from "../src/worker/wav-tags.ts";
import { WavWriter } from "../src/worker/wav-writer.ts";
import { bytesAt, ffmpeg, needs, tagsByFfmpeg } from "./support/programs.ts";
import { made, picture, written } from "./support/songs.ts";

const LRC = "[00:01.50]One\n[00:03.00]Two";
const TIMED = [{ text: "One", seconds: 1.5 }, { text: "Two", seconds: 3 }];

async function labelIn(all: Uint8Array): Promise<Label> {
    const file = new Bytes(all);
    return labelOf(await readTags(file, kindOf(file) ?? "mpeg"));
}

const tagged = (name: string, tags: Record<string, string>, ...options: string[]): Uint8Array => bytesAt(made(
    name, path => ffmpeg(
        "-f", "lavfi", "-i", "sine=d=0.2", ...options,
        ...Object.entries(tags).flatMap(([key, value]) => ["-metadata", `${key}=${value}`]), path)));

/** An MP3 file with frames that ffmpeg does not write. Each is under 128 bytes, and so is their sum. */
function withFrames(version: number, frames: Record<string, string>): Uint8Array {
    const body = Object.entries(frames)
        .map(([id, text]) => `${id}\0\0\0${String.fromCharCode(text.length)}\0\0${text}`);
    const tag = `ID3${String.fromCharCode(version, 0, 0, 0, 0, 0, body.join("").length)}${body.join("")}`;
    return joined([Buffer.from(tag, "latin1"), tagged("bare.mp3", {}, "-id3v2_version", "0")]);
}

for (const [name, ...options] of [["3.mp3", "-id3v2_version", "3"], ["4.mp3"], ["a.flac"], ["a.m4a"], ["a.opus"]]) {
    test(`${name} gives its names and its lyrics as they were tagged`, needs("ffmpeg"), async () => {
        const label = await labelIn(tagged(name, { title: "Zoë / 歌", artist: "AC/DC", lyrics: LRC }, ...options));

        assert.deepEqual([label.title, label.artist, label.lyrics], ["Zoë / 歌", "AC/DC", TIMED]);
    });
}

test("a WAV file's UTF-8 is read as that", needs("ffmpeg"), async () => {
    const { title, artist } = await labelIn(tagged("a.wav", { title: "Zoë 歌", artist: "Ñandú" }));

    assert.deepEqual([title, artist], ["Zoë 歌", "Ñandú"]);
});

test("two artists are both named, and lyrics are read from SYLT and USLT", needs("ffmpeg"), async () => {
    const synced = await labelIn(withFrames(4, {
        TPE1: "\x03One\0Other", SYLT: "\0eng\x02\x01\0One\0\0\0\x05\xdcTwo\0\0\0\x0b\xb8",
    }));

    assert.deepEqual([synced.artist, synced.lyrics], ["One, Other", TIMED]);
    assert.deepEqual((await labelIn(withFrames(3, { USLT: `\0eng\0${LRC}` }))).lyrics, TIMED);
    const untimed = await labelIn(withFrames(3, { USLT: "\0eng\0La\nDi" }));
    assert.deepEqual(untimed.lyrics, [{ text: "La" }, { text: "Di" }]);
});

for (const kind of ["flac", "mp3"]) {
    test(`the front cover of a ${kind} file is shown, though the back comes first`, needs("ffmpeg"), async () => {
        const [back, front] = [picture("blue", 32), picture("red", 48)];

        const { cover } = await labelIn(tagged(
            `covers.${kind}`, {}, "-i", back, "-i", front, "-map", "0", "-map", "1", "-map", "2", "-c:v", "copy",
            "-disposition:v", "attached_pic",
            "-metadata:s:v:0", "comment=Cover (back)", "-metadata:s:v:1", "comment=Cover (front)"));

        assert.deepEqual(await cover?.arrayBuffer(), bytesAt(front).buffer);
    });
}

test("LRC may have an offset, several times on a line, times for words, and pauses", () => {
    const lines = readLyrics("[ti:Song]\r\n[offset:+500]\r\n[01:02.5][00:10]<00:10.00>La <00:11.00>la\r\n[00:20.125]");

    assert.deepEqual(
        lines, [{ text: "La la", seconds: 9.5 }, { text: "", seconds: 19.625 }, { text: "La la", seconds: 62 }]);
});

test("a file of lyrics is read as Windows saves it, with decimal commas too, or the cause is named", async () => {
    const read = (content: Buffer) => lyricsIn(new File([new Uint8Array(content)], "a.lrc"), AbortSignal.any([]));
    const text = "[00:01,50]Zoë\r\n";

    for (const [mark, coding] of [["\ufeff", "utf8"], ["\ufeff", "utf16le"], ["", "latin1"]] as const)
        assert.deepEqual(await read(Buffer.from(mark + text, coding)), [{ text: "Zoë", seconds: 1.5 }]);
    await assert.rejects(read(Buffer.from(text, "utf16le")), /a\.lrc is not plain text/);
    await assert.rejects(read(Buffer.from(" \n")), /a\.lrc holds no lyrics/);
});

test("a remix keeps the song's tags and cover, with its times at its own speed", needs("ffmpeg"), async () => {
    const kept = { title: "Zoë 歌", artist: "AC/DC", album: "Odd", date: "2020", track: "3", copyright: "© Us" };
    const label = await labelIn(tagged(
        "full.flac", { ...kept, MOOD: "Glad", BPM: "120", REPLAYGAIN_TRACK_GAIN: "-3 dB", lyrics: LRC },
        "-i", picture("red", 48), "-c:v", "copy", "-disposition:v", "attached_pic"));

    const wav = new WavWriter(48_000, 101, wavTags(label, label.lyrics, { speedPercent: 50, semitones: 0 })).finish();

    const bytes = new Uint8Array(await wav.arrayBuffer());
    const [again, byFfmpeg] = [await labelIn(bytes), tagsByFfmpeg(written("remix.wav", bytes))];
    for (const [key, value] of Object.entries(kept)) assert.equal(byFfmpeg.get(key), value);
    assert.deepEqual(again.lyrics, [{ text: "One", seconds: 3 }, { text: "Two", seconds: 6 }]);
    assert.deepEqual(
        ["TXXX:MOOD", "TBPM", "TXXX:REPLAYGAIN_TRACK_GAIN"].map(name => again.fields.get(name)),
        [["Glad"], ["60"], undefined]);
    assert.deepEqual(await again.cover?.arrayBuffer(), bytesAt(picture("red", 48)).buffer);
});
