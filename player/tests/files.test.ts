import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { Bytes } from "../src/bytes.ts";
import { openLossless } from "../src/files/lossless.ts";
import { Mix, recordingOf } from "../src/files/mix.ts";
import { resampled } from "../src/files/resampled.ts";
import { Refusal } from "../src/refusal.ts";
import { singles, type Stereo } from "../src/stereo.ts";
import { distinct, fileName, plainText } from "../src/text.ts";
import { golden, MODULE, shared } from "./support/paths.ts";
import { allDecoded, bytesAt, needs } from "./support/programs.ts";
import { assertClose, assertSame, part, peak } from "./support/signals.ts";

const { split } = await import(MODULE) as typeof import("../src/ussr.ts");

function samplesOf(mix: Mix, from = 0, length = mix.length): Stereo {
    const samples = singles(length);
    assert.ok(mix.read(from, samples));
    return samples;
}

function mixAt(path: string): Mix {
    const file = openLossless(new Bytes(bytesAt(path)));
    assert.ok(file);
    return new Mix(file);
}

/** ffmpeg reads these wrongly, as if they were little-endian or floats. */
const MISREAD = /-be\b|24bit-4byte/;

/** These have samples in the thousands, which count as damage. */
const FAR_TOO_LOUD = /^waveformat.*ieeefloat/;

const REFUSED = /channels \(|[345]ch|1234Hz|ulaw|no-data|incomplete-chunk/;

for (const set of ["flac-test-files", "hound", "libbw64", "scipy"]) {
    test(`the files of ${set} give ffmpeg's samples, or a reason`, needs("shared", "ffmpeg"), () => {
        const folder = shared(`audio-formats/${set}`);
        const names = readdirSync(folder).filter(found => !MISREAD.test(found));
        const readable = names.filter(name => !REFUSED.test(name) && !FAR_TOO_LOUD.test(name));
        const expected = allDecoded(readable.map(name => `${folder}/${name}`));
        for (const name of names) {
            const path = `${folder}/${name}`;
            if (REFUSED.test(name)) assert.throws(() => mixAt(path), Refusal, name);
            else if (FAR_TOO_LOUD.test(name)) assert.equal(mixAt(path).read(0, singles(4)), false, name);
            else assertSame(samplesOf(mixAt(path)), expected[readable.indexOf(name)], 1e-7, name);
        }
    });
}

test("a big-endian WAV file gives its twin's samples", needs("shared"), () => {
    const [big, little] = ["be", "le"].map(order =>
        samplesOf(mixAt(shared(`audio-formats/scipy/test-44100Hz-2ch-32bit-float-${order}.wav`))));

    assertSame(big, little, 1e-7);
});

test("a FLAC file gives the same samples from any place", needs("shared"), () => {
    const path = shared("songs/reggae/drums.flac");
    const whole = samplesOf(mixAt(path));
    const mix = mixAt(path);

    for (const share of [0.9, 0.1, 0.5, 0.49, 0.99, 0]) {
        const from = Math.floor(share * mix.length);
        assertSame(samplesOf(mix, from, 3000), part(whole, from, from + 3000), 0);
    }
});

for (const [from, to] of [[48_000, 44_100], [44_100, 48_000], [192_000, 44_100]]) {
    test(`a tone keeps its shape from ${from} to ${to} Hz`, () => {
        const tone = (rate: number, advance: number): Stereo => {
            const [left, right] = [1000, 18_000].map(hertz =>
                Float32Array.from({ length: rate / 10 }, (_, n) =>
                    Math.sin(2 * Math.PI * hertz * (n + advance) / rate)));
            return { left, right };
        };

        const actual = samplesOf(new Mix(resampled(recordingOf(tone(from, 0), from), to, -0.3)));

        assertClose(part(actual, 100, -100), part(tone(to, -0.3), 100, -100), 85);
    });
}

for (const name of ["24-bit.flac", "sidecar.ussr"]) {
    test(`${name} with bytes changed or cut off gives a reason, or objects that are not loud`, async () => {
        const isSidecar = name.endsWith(".ussr");
        const loudest = 4 * peak(samplesOf(mixAt(golden(isSidecar ? "sidecar.flac" : name))));
        for (let trial = 0; trial < 24; trial++) {
            const chance = createHash("sha512").update(`${name} ${trial}`).digest();
            let bytes = bytesAt(golden(name));
            const reach = trial % 2 === 0 ? 64 : bytes.length;
            for (let i = 0; i < 4; i++) bytes[chance.readUInt32LE(4 * i) % reach] = chance[32 + i];
            if (trial % 5 === 0) bytes = bytes.subarray(0, chance.readUInt32LE(40) % reach);

            await (isSidecar ? split(bytesAt(golden("sidecar.flac")), { sidecar: bytes }) : split(bytes)).then(
                ({ objects }) => { assert.ok(objects.every(object => peak(object) <= loudest), `trial ${trial}`); },
                (error: unknown) => { assert.match(String(error), /^Refusal: /, `trial ${trial}`); });
        }
    });
}

test("a name cannot leave its folder, steer the text around it or take another's place", () => {
    assert.equal(fileName("../a\\b:c"), "_.._a_b_c");
    assert.equal(fileName("NUL"), "_NUL");
    assert.equal(plainText("one\ntwo\u202e"), "one two");
    assert.deepEqual(distinct(["Vox", "vox", "vox 2"]), ["Vox", "vox 2", "vox 2 2"]);
});
