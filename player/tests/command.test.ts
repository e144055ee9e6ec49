// Two decoders that share no code must agree on real songs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CHANNELS, singles, type Stereo } from "../src/stereo.ts";
import { split, type Split } from "../src/ussr.ts";
import { shared } from "./support/paths.ts";
import { bytesAt, decoded, ffmpeg, needs, scratch, ussr } from "./support/programs.ts";
import { assertClose, assertSame, EDGE_SAMPLES, inner, part, peak } from "./support/signals.ts";
import { DEMO_OBJECTS, made, shortSong, songWithSidecar, splitByCommand } from "./support/songs.ts";

const TOLERANCE = 2e-6;

const stemsOf = ({ objects }: Split) => objects.filter(({ name }) => name !== "rest");

function assertSameObjects(actual: Split, expected: Map<string, Stereo>): void {
    const names = [...expected.keys()].filter(name => name !== "rest");
    assert.deepEqual(stemsOf(actual).map(({ name }) => name).sort(), names.sort());
    for (const object of stemsOf(actual))
        assertSame(inner(object), inner(expected.get(object.name) ?? singles(0)), TOLERANCE, object.name);
}

const SONGS = {
    beat: ["flac"],
    britpop: ["wav", "--bits", "16"],
    falcon69: ["wav", "--embed"],
    francium: ["flac", "--embed", "--bands", "3"],
    reggae: ["flac", "--no-residual"],
    whiptails: ["wav"],
};

for (const [name, [kind, ...options]] of Object.entries(SONGS)) {
    const title = `${name} as ${[kind, ...options].join(" ")} gives the command's objects`;
    test(title, needs("command", "ffmpeg", "shared"), async () => {
        const song = made(`${name}.${kind}`, path => ussr("encode", shared(`songs/${name}`), "-o", path, ...options));

        const actual = await split(bytesAt(song));

        assertSameObjects(actual, splitByCommand(song));
        assert.deepEqual(actual.warnings, []);
    });
}

const WITH_COMMAND = needs("command", "ffmpeg");

test("stems that cancel in the mix are not taken for data that is too loud", WITH_COMMAND, async () => {
    const tones = { bass: [0.2, 55, 1], kick: [-0.2, 57, 1], flute: [0.02, 880, 0.3] };
    const stems = Object.entries(tones).map(([name, [height, hertz, right]]) => made(`${name}.wav`, path => {
        const tone = `${height}*sin(2*PI*${hertz}*t)`;
        ffmpeg("-f", "lavfi", "-i", `aevalsrc=${tone}|${right}*${tone}:s=44100:d=1`, "-c:a", "pcm_s24le", path);
    }));
    const song = made("cancelling.wav", path => ussr("encode", ...stems, "-o", path, "--embed"));

    const actual = await split(bytesAt(song));

    const bass = actual.objects.find(({ name }) => name === "bass") ?? singles(0);
    const whileTheyCancel = peak(part(bass, 22_050 - 400, 22_050 + 400));
    assert.ok(Math.abs(whileTheyCancel - 0.2) < 0.01, `The bass peaks at ${whileTheyCancel}.`);
    assertSameObjects(actual, splitByCommand(song));
});

test("the objects sum to the mix", WITH_COMMAND, async () => {
    const mix = decoded(shortSong("song.flac"));
    const sum = singles(mix.left.length);

    for (const object of (await split(bytesAt(shortSong("song.flac")))).objects) {
        for (const channel of CHANNELS) object[channel].forEach((sample, n) => sum[channel][n] += sample);
    }

    assertSame(sum, mix, TOLERANCE);
});

for (const trimmed of [1, 2, 1105]) {
    test(`a sidecar is lined up with a mix that lacks its first ${trimmed} samples`, WITH_COMMAND, async () => {
        const [mix, sidecar] = songWithSidecar();
        const cut = made(`cut-${trimmed}.flac`, path =>
            ffmpeg("-i", mix, "-af", `atrim=start_sample=${trimmed}`, path));
        const whole = [...splitByCommand(mix, "--sidecar", sidecar)];

        const actual = await split(bytesAt(cut), { sidecar: bytesAt(sidecar) });

        assertSameObjects(actual, new Map(whole.map(([name, audio]) => [name, part(audio, trimmed)])));
    });
}

for (const [rate, trimmed] of [[48_000, 0], [48_000, 6], [96_000, 1]]) {
    test(`a copy at ${rate} Hz, less ${trimmed} samples, gives its sidecar's objects`, WITH_COMMAND, async () => {
        const [mix, sidecar] = songWithSidecar();
        const original = await split(bytesAt(mix), { sidecar: bytesAt(sidecar) });
        const there = `aresample=${rate}:resampler=soxr`;
        const copy = made(`copy-${rate}-${trimmed}.wav`, path =>
            ffmpeg("-i", mix, "-af", `${there},atrim=start_sample=${trimmed}`, "-c:a", "pcm_f32le", path));
        const lost = Math.round(trimmed * original.sampleRate / rate);

        const actual = await split(bytesAt(copy), { sidecar: bytesAt(sidecar) });

        assert.equal(actual.sampleRate, original.sampleRate);
        assert.deepEqual(actual.warnings, []);
        for (const [i, object] of stemsOf(original).entries()) {
            const expected = part(object, EDGE_SAMPLES + lost, -EDGE_SAMPLES);
            const heard = part(actual.objects[i], EDGE_SAMPLES, EDGE_SAMPLES + expected.left.length);
            assertClose(heard, expected, 45, object.name);
        }
    });
}

test("a sidecar that is given comes before embedded data, and that before a watermark", WITH_COMMAND, async () => {
    const [coarse, fine] = ["8", "128"].map(rate => scratch(`${rate}.ussr`));
    const marked = shortSong("both.flac", "--sidecar", coarse, "--kbps", "8");
    shortSong("both-fine.flac", "--sidecar", fine, "--kbps", "128");
    const song = made("attached.flac", path => ussr("attach", marked, coarse, "-o", path));

    assertSameObjects(await split(bytesAt(song)), splitByCommand(marked, "--sidecar", coarse));
    const given = await split(bytesAt(song), { sidecar: bytesAt(fine) });
    assertSameObjects(given, splitByCommand(marked, "--sidecar", fine));
});

test("embedded data that is cut short leaves the song to its watermark, with a warning", WITH_COMMAND, async () => {
    const marked = shortSong("marked.wav", "--sidecar", scratch("marked.ussr"));
    const song = made("attached.wav", path => ussr("attach", marked, scratch("marked.ussr"), "-o", path));

    const actual = await split(bytesAt(song).subarray(0, -1000));

    assertSameObjects(actual, splitByCommand(marked));
    assert.match(actual.warnings.join(), /embedded data is cut short.*watermark is read instead/);
});

for (const kind of ["wav", "flac"]) {
    test(`a ${kind} file that has lost its embedded data says so`, WITH_COMMAND, async () => {
        const bytes = Buffer.from(bytesAt(shortSong(`embedded.${kind}`, "--embed")));
        bytes.write("junk", kind === "wav" ? bytes.indexOf("USSRside") - 8 : bytes.indexOf("USSRUSSRside"));

        await assert.rejects(split(bytes), /has been stripped/);
    });
}

test("another song's sidecar is named as the cause", WITH_COMMAND, async () => {
    const noise = made("noise.wav", path =>
        ffmpeg("-f", "lavfi", "-i", "anoisesrc=d=2:r=44100:seed=1", "-ac", "2", path));

    await assert.rejects(split(bytesAt(noise), { sidecar: bytesAt(songWithSidecar()[1]) }), /from another song/);
});

test("a mix that has been narrowed since its sidecar was made gets a warning", WITH_COMMAND, async () => {
    const [mix, sidecar] = songWithSidecar();
    const narrow = made("narrow.wav", path => ffmpeg("-i", mix, "-af", "extrastereo=m=0.3", path));

    const { warnings } = await split(bytesAt(narrow), { sidecar: bytesAt(sidecar) });

    assert.match(warnings.join(), /change of stereo width/);
});

test("damage in a FLAC file is silent, is reported, and spoils nothing else", WITH_COMMAND, async () => {
    const bytes = bytesAt(shortSong("song.flac"));
    const whole = await split(bytes);
    const middle = bytes.length >> 1;
    for (let at = middle; at < middle + 5000; at++) bytes[at] = at * 167 >> 2;

    const actual = await split(bytes);

    assert.deepEqual(stemsOf(actual).map(({ name }) => name), DEMO_OBJECTS);
    assert.match(actual.warnings.join(), /first at 0:01, is damaged in the file/);
    for (const [i, object] of stemsOf(whole).entries()) {
        assertSame(part(actual.objects[i], 2 * whole.sampleRate), part(object, 2 * whole.sampleRate), 0, object.name);
        assert.ok(peak(actual.objects[i]) <= 2 * peak(object), `${object.name} has a burst`);
    }
});
