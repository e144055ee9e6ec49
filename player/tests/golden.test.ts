// Version 1 is frozen. This decoder was written from docs/format.md, so these tests also check that page.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { Bytes } from "../src/bytes.ts";
import { openLossless } from "../src/files/lossless.ts";
import { EntropyReader } from "../src/format/entropy.ts";
import { FrameParser } from "../src/format/frame.ts";
import { readNotes } from "../src/format/notes.ts";
import { listOf } from "../src/numbers.ts";
import { Remixer } from "../src/remix/remixer.ts";
import { controlsOf, NEUTRAL, type StripSettings } from "../src/remix/settings.ts";
import { openSong } from "../src/separation/opening.ts";
import { singles } from "../src/stereo.ts";
import { inSlices } from "../src/turns.ts";
import { split } from "../src/ussr.ts";
import { assertGoldenSamples, namesIn, rowsOf } from "./support/golden.ts";
import { golden } from "./support/paths.ts";

const MADE_UP_FRAMES = listOf(200, frame => {
    const bytes = Buffer.concat(listOf(256, part => createHash("sha512").update(`${frame} ${part}`).digest()));
    bytes[bytes.length - 1] = bytes[bytes.length - 1] & ~7 | 1;
    return bytes;
});

for (const name of ["24-bit", "16-bit", "description", "scattered", "sidecar"]) {
    for (const separator of ["pcmv", "wiener"] as const) {
        test(`${name}.flac gives its names and its ${separator} objects`, async () => {
            const sidecar = name === "sidecar" ? { sidecar: readFileSync(golden("sidecar.ussr")) } : {};
            const { objects, warnings } = await split(readFileSync(golden(`${name}.flac`)), { separator, ...sidecar });

            const stems = objects.filter(object => object.name !== "rest");
            assert.deepEqual(stems.map(object => object.name), namesIn(`${name}.${separator}`));
            assertGoldenSamples(`${name}.${separator}`, stems);
            assert.deepEqual(warnings, []);
        });
    }
}

for (const kind of ["wav", "flac"]) {
    test(`Embedded/song.${kind} gives its sidecar's objects`, async () => {
        const { objects } = await split(readFileSync(golden(`Embedded/song.${kind}`)));

        assertGoldenSamples("sidecar.pcmv", objects.filter(object => object.name !== "rest"));
    });
}

for (const [rate, count, sum] of rowsOf("integers").slice(1)) {
    test(`made-up frames give the same integers at ${rate} Hz`, () => {
        const parser = new FrameParser(Number(rate));
        const integers: number[] = [];
        const noted = (value: number): number => integers[integers.push(value) - 1];

        for (const payload of MADE_UP_FRAMES) {
            const reader = new EntropyReader(payload);
            parser.read({ bits: bits => noted(reader.bits(bits)), signed: spread => noted(reader.signed(spread)) });
        }

        assert.equal(integers.length, Number(count));
        assert.equal(crc32(new Uint8Array(Int32Array.from(integers).buffer)), parseInt(sum, 16));
    });
}

test("the plugin's saved state gives the plugin's remix", async () => {
    const state = readFileSync(golden("decoder.state"), "utf8");
    const parameter = (id: number): number => Number(new RegExp(`^param\\.${id}=(.*)$`, "m").exec(state)?.[1]);
    const decibels = (id: number): number => 72 * parameter(id) - 60;
    const strips = NEUTRAL.strips.map((_, index) => ({
        gainDb: decibels(100 + 10 * index),
        pan: 200 * parameter(101 + 10 * index) - 100,
        isMuted: parameter(102 + 10 * index) === 1,
        isSoloed: parameter(103 + 10 * index) === 1,
    }));
    const recording = openLossless(new Bytes(readFileSync(golden("24-bit.flac"))));
    assert.ok(recording);
    const remixer = new Remixer(recording.sampleRate);
    remixer.controls = controlsOf({ strips, outputDb: decibels(1) });
    const remix = singles(recording.length);

    const { decoder } = await inSlices(openSong(recording, undefined, parameter(2) === 1 ? "wiener" : "pcmv"));
    await inSlices(decoder.decodeAll(block => {
        remixer.render(block, 0, block.length, remix.left, remix.right, block.position);
    }));

    assertGoldenSamples("remix", [remix]);
});

for (const [name, sidecar] of [["16-bit.flac"], ["plain.flac", "plain.ussr"]]) {
    test(`Notes/${name} gives its presets, colours and terms as soon as it is open`, async () => {
        const file = openLossless(new Bytes(readFileSync(golden(`Notes/${name}`))));
        assert.ok(file);

        const records = sidecar ? readFileSync(golden(`Notes/${sidecar}`)) : undefined;
        const { notes } = (await inSlices(openSong(file, records))).decoder.roster;

        const changed = (changes: Record<number, Partial<StripSettings>>): StripSettings[] =>
            NEUTRAL.strips.map((strip, index) => ({ ...strip, ...changes[index] }));
        assert.deepEqual(notes, {
            presets: [
                { title: "No flute", strips: changed({ 2: { isMuted: true } }) },
                { title: "<b>ソロ</b>", strips: changed({ 0: { gainDb: -6.5, pan: -40, isSoloed: true } }) },
            ],
            colours: new Map([[0, [255, 128, 0]], [2, [0, 0, 64]]]),
            terms: "© The USSR authors. <i>Listen</i> & enjoy.",
            asksNotToExport: true,
        });
    });
}

test("any bytes give notes that are in range, or none", () => {
    for (const frame of MADE_UP_FRAMES) {
        const { presets } = readNotes(Uint8Array.of(4, 60, 0, 3, ...frame.subarray(0, 200)));

        for (const { title, strips } of presets) {
            assert.doesNotMatch(title, /\p{Cc}/u);
            assert.equal(strips.length, 17);
            assert.ok(strips.every(({ gainDb, pan }) => gainDb >= -60 && gainDb <= 12 && Math.abs(pan) <= 100));
        }
    }
});

test("a watermark from a newer USSR is named as such", async () => {
    await assert.rejects(split(readFileSync(golden("newer.flac"))), /made by a newer USSR/);
});
