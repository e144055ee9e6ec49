// Speed, key and the limiter, as they are played and as they are saved.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Bytes } from "../src/bytes.ts";
import { openLossless } from "../src/files/lossless.ts";
import { Mix, recordingOf } from "../src/files/mix.ts";
import { NO_LABEL } from "../src/files/tags.ts";
import type { Pace } from "../src/remix/pace.ts";
import { controlsOf, NEUTRAL } from "../src/remix/settings.ts";
import { singles, type Stereo } from "../src/stereo.ts";
import { inSlices } from "../src/turns.ts";
import { saving } from "../src/worker/saving.ts";
import { golden } from "./support/paths.ts";
import { QUANTUM, RATE, Rig, STRETCH_CODE } from "./support/rig.ts";
import {
    assertClose, assertNear, assertSame, centsBetween, hertzOf, part, peak, placeOf, sharpestBend,
} from "./support/signals.ts";

/** A guitar's lowest string. The lower a note, the harder it is to keep in tune. */
const HERTZ = 82.4;

const CENTS = 2;

const songOf = (seconds: number, sampleAt: (time: number) => number): Stereo => {
    const left = Float32Array.from({ length: seconds * RATE }, (_, n) => sampleAt(n / RATE));
    return { left, right: left.map(sample => sample / 2) };
};

const tone = (time: number, hertz = HERTZ): number => Math.sin(2 * Math.PI * hertz * time);

/** A tone from 0.5 s to 1.5 s. */
const NOTE = songOf(2, time => time >= 0.5 && time < 1.5 ? 0.5 * tone(time) : 0);

function samplesIn(bytes: Uint8Array): Stereo {
    const file = openLossless(new Bytes(bytes));
    assert.ok(file);
    const samples = singles(file.length);
    new Mix(file).read(0, samples);
    return samples;
}

async function saved(song: Stereo, pace: Pace, outputDb = 0): Promise<{ audio: Stereo; warnings: string[] }> {
    const controls = controlsOf({ ...NEUTRAL, outputDb });
    const order = { kind: "save remix", controls, pace, lyrics: [], code: STRETCH_CODE } as const;
    const made = await inSlices(saving({ recording: recordingOf(song, RATE) }, NO_LABEL, order, Number));
    assert.ok(made.content instanceof Blob);
    return { audio: samplesIn(new Uint8Array(await made.content.arrayBuffer())), warnings: [...made.warnings] };
}

/** Checks the note's pitch, level and length, and gives the time at which it starts. */
function assertNote(audio: Stereo, { speedPercent, semitones }: Pace): number {
    const isLoud = (sample: number): boolean => Math.abs(sample) > 0.25;
    const [start, end] = [audio.left.findIndex(isLoud), audio.left.findLastIndex(isLoud)];
    const middle = part(audio, start + RATE / 5, end - RATE / 5);
    assertNear(centsBetween(hertzOf(middle, RATE), HERTZ), 100 * semitones, CENTS, "The change in cents");
    assertNear(20 * Math.log10(peak(middle) / 0.5), 0, 1.5, "The change in dB");
    assertNear((end - start) / RATE, 100 / speedPercent, 0.05, "The note's length");
    return start / RATE;
}

for (const [speedPercent, semitones] of [[50, 0], [150, 0], [100, -12], [100, 12], [85, -3], [150, -12], [75, 5]]) {
    const pace = { speedPercent, semitones };

    test(`a note is played and saved at ${speedPercent}% and ${semitones} semitones`, async () => {
        const rig = new Rig(NOTE);
        rig.set(pace);

        const played = rig.play(4.6 * RATE / QUANTUM);
        const { audio } = await saved(NOTE, pace);

        assertNote(played, pace);
        assert.equal(rig.reports.at(-1)?.hasEnded, true);
        assertNear(assertNote(audio, pace), 50 / speedPercent, 0.03, "The saved note's start");
        assert.equal(audio.left.length, Math.round(200 * RATE / speedPercent));
    });
}

test("the position that is reported is the one that is heard", () => {
    const rig = new Rig(NOTE);
    const reported: number[] = [];
    rig.set({ speedPercent: 50 });

    const played = rig.play(1000, () => reported.push(rig.reports.at(-1)?.position ?? 0));

    const noteQuantum = Math.floor(played.left.findIndex(sample => Math.abs(sample) > 0.25) / QUANTUM);
    assertNear(reported[noteQuantum] / RATE, 0.5, 0.04);
});

test("a change of key and back has no click, no gap and no jump, and the song is then exact again", () => {
    const song = songOf(4, time => 0.5 * Math.sin(1000 * time + 20 * time * time));
    const rig = new Rig(song);

    const played = rig.play(1200, quantum => {
        if (quantum % 300 === 0) rig.set({ semitones: [0, 2, -1, 0][quantum / 300] });
    });

    assert.ok(sharpestBend(played) < 0.003, `a bend of ${sharpestBend(played)}`);
    for (let from = 0; from < 1150 * QUANTUM; from += RATE / 25)
        assert.ok(peak(part(played, from, from + RATE / 25)) > 0.25, `a gap at ${from}`);
    const last = part(played, 920 * QUANTUM);
    const place = placeOf(last, song);
    // From one key to another, the 60 ms that the engine holds come to stand for less of the song.
    assertNear(place, 920 * QUANTUM + 0.06 * RATE * (2 ** (2 / 12) - 2 ** (-1 / 12)), QUANTUM);
    assertSame(last, part(song, place, place + last.left.length), 0);
});

test("a song that is turned up never passes full scale, and is exact again when it is turned back", () => {
    const once = samplesIn(readFileSync(golden("24-bit.flac")));
    const loudest = peak(once);
    const song = songOf(5, time => once.left[Math.round(time * RATE) % once.left.length] / loudest);
    const rig = new Rig(song);

    const played = rig.play(1500, quantum => {
        if (quantum % 300 === 0) rig.set({ semitones: quantum === 300 ? 3 : 0 }, quantum < 600 ? 12 : 0);
    });

    assert.ok(peak(part(played, 0, 600 * QUANTUM)) > 0.95 && peak(played) <= 1, `a peak of ${peak(played)}`);
    assert.ok(rig.reports.some(({ isLimiting }) => isLimiting));
    const last = part(played, 1000 * QUANTUM);
    const place = placeOf(last, song);
    assertSame(last, part(song, place, place + last.left.length), 0);
});

test("the limiter turns a loud bass down, and does not bend it", () => {
    const song = songOf(2, time => 0.9 * tone(time, 40));
    const rig = new Rig(song);
    rig.set({}, 12);

    const played = part(rig.play(700), RATE / 2);

    const size = peak(played);
    assertNear(size, 0.99, 0.01);
    assertClose(played, part(songOf(2, time => size * tone(time, 40)), RATE / 2, RATE / 2 + played.left.length), 60);
});

test("an original that passes full scale is left as it is, and a saved remix that does says so", async () => {
    const song = songOf(1, time => 1.1 * tone(time, 500));
    const rig = new Rig(song);
    const pace = { speedPercent: 100, semitones: 0 };
    rig.set(pace);

    const played = rig.play(300);

    assertSame(played, part(song, 0, played.left.length), 0);
    assert.deepEqual(await saved(song, pace), { audio: song, warnings: [] });
    assert.match((await saved(song, pace, 2)).warnings.join(), /peaks 2\.9 dB over full scale/);
});
