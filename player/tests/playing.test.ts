// The feeder and the playhead, stepped by hand, so that a slow decoder or a quick hand can be had on cue.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Stereo } from "../src/stereo.ts";
import { QUANTUM, RATE, Rig } from "./support/rig.ts";
import { assertSame, part, peak, placeOf, sharpestBend } from "./support/signals.ts";

/** A cut in this song bends it by some 0.3, and a fade of 5 ms by under a hundredth of that. */
const CLICK = 0.002;

/** A slow sweep, so that no two places in it are alike. */
const SONG: Stereo = (([left, right]) => ({ left, right }))([0.5, -0.4].map(size =>
    Float32Array.from({ length: 5 * RATE }, (_, n) => size * Math.sin(0.02 * n + 2e-8 * n * n))));

function assertNoClick(audio: Stereo): void {
    assert.ok(peak(audio) > 0.4);
    assert.ok(sharpestBend(audio) < CLICK, `a bend of ${sharpestBend(audio)}`);
}

test("a song plays exactly, to its end, and the end is reported", () => {
    const rig = new Rig(SONG);

    const output = rig.play(SONG.left.length / QUANTUM + 50);

    assertSame(part(output, 0, SONG.left.length), SONG, 0);
    assert.equal(peak(part(output, SONG.left.length)), 0);
    assert.equal(rig.reports.at(-1)?.hasEnded, true);
    assert.ok(rig.blocksSeen.size < SONG.left.length / 1024 / 2, "blocks are used again");
});

test("a pause is silent, and playing goes on from it without a click", () => {
    const rig = new Rig(SONG);

    const output = rig.play(300, quantum => { rig.run(quantum < 100 || quantum >= 200); });

    assertNoClick(output);
    assert.equal(peak(part(output, 102 * QUANTUM, 200 * QUANTUM)), 0);
    assert.equal(placeOf(part(output, 210 * QUANTUM), SONG), 110 * QUANTUM + 0.005 * RATE);
});

test("Play after a seek waits for the new place, and gives nothing of the old", () => {
    const rig = new Rig(SONG);

    const output = rig.play(400, quantum => {
        rig.run(quantum < 100 || quantum >= 120);
        if (quantum === 110) rig.cue({ position: 150_000 });
    }, quantum => quantum < 110 || quantum >= 300 ? 100 : 0);

    assert.equal(peak(part(output, 102 * QUANTUM, 300 * QUANTUM)), 0);
    assert.equal(placeOf(part(output, 310 * QUANTUM), SONG), 150_000 + 10 * QUANTUM);
});

test("a run of seeks ends at the last, with no click and no gap", () => {
    const rig = new Rig(SONG);

    const output = rig.play(400, quantum => {
        if (quantum >= 100 && quantum <= 200 && quantum % 4 === 0) rig.cue({ position: 1000 * quantum - 50_000 });
    }, quantum => quantum < 100 ? 100 : 1 + quantum % 3);

    assertNoClick(output);
    assert.ok(output.left.subarray(1).every(sample => sample !== 0));
    const place = placeOf(part(output, 300 * QUANTUM), SONG);
    assert.ok(place > 150_000 + 90 * QUANTUM && place <= 150_000 + 100 * QUANTUM, `it went on from ${place}`);
});

test("a loop that is set while playing leaves the sound alone, and then repeats to the sample", () => {
    const rig = new Rig(SONG);
    const loop = { start: 10_001, end: 40_000 };
    const length = loop.end - loop.start;

    const output = rig.play(1000, quantum => {
        if (quantum === 100) rig.cue({ position: 95 * QUANTUM, loop, continues: true });
    }, quantum => quantum < 100 ? 100 : 1);

    assertNoClick(output);
    assertSame(part(output, 0, loop.end), part(SONG, 0, loop.end), 0);
    for (const start of [loop.end, loop.end + length])
        assertSame(part(output, start + 256, start + length), part(SONG, loop.start + 256, loop.end), 0);
});

test("a seek past a loop plays to the song's end, and then the loop again", () => {
    const rig = new Rig(SONG);
    const loop = { start: RATE, end: 2 * RATE };
    rig.cue({ position: 4.5 * RATE, loop });

    const output = rig.play(1000);

    assertSame(part(output, 1000, RATE / 2), part(SONG, 4.5 * RATE + 1000), 0);
    for (const start of [0.5 * RATE, 1.5 * RATE])
        assertSame(part(output, start + 256, start + RATE), part(SONG, loop.start + 256, loop.end), 0);
});

test("a loop to the song's end does not end it", () => {
    const rig = new Rig(SONG);
    rig.cue({ position: 4.5 * RATE, loop: { start: 4.5 * RATE, end: 5 * RATE } });

    const output = rig.play(600);

    assert.ok(peak(part(output, -1000)) > 0.4);
    assert.ok(rig.reports.every(({ hasEnded }) => !hasEnded));
});

test("when the decoder stalls, the sound fades, waits and goes on from where it was", () => {
    const rig = new Rig(SONG);

    const output = rig.play(1200, undefined, quantum => quantum === 0 || quantum >= 1000 ? 100 : 0);

    assertNoClick(output);
    assert.equal(peak(part(output, 600 * QUANTUM, 1000 * QUANTUM)), 0);
    const played = part(output, 0, 1000 * QUANTUM).left.findLastIndex(sample => sample !== 0) + 1;
    assert.equal(placeOf(part(output, 1010 * QUANTUM), SONG), played + 10 * QUANTUM);
});
