import assert from "node:assert/strict";
import { test } from "node:test";
import { type Linked, readLink, writeLink } from "../src/page/model/link.ts";
import { AS_RECORDED } from "../src/remix/pace.ts";
import { NEUTRAL, NEUTRAL_STRIP } from "../src/remix/settings.ts";

const NOTHING: Linked = { track: 0, settings: NEUTRAL, pace: AS_RECORDED, loopSeconds: undefined };

test("a link gives back the settings that it was made from", () => {
    const strips = NEUTRAL.strips
        .with(0, { gainDb: -3.5, pan: 40, isMuted: true, isSoloed: false })
        .with(16, { gainDb: 0, pan: 0, isMuted: true, isSoloed: true });
    const pace = { speedPercent: 85, semitones: -3 };
    const linked: Linked = { track: 2, settings: { strips, outputDb: -2 }, pace, loopSeconds: [8, 16.25] };

    assert.equal(writeLink(linked), "#track=3&1=-3.5,40,m&17=0,0,ms&output=-2&speed=85&key=-3&loop=8,16.25");
    assert.deepEqual(readLink(writeLink(linked)), linked);
});

test("neutral settings add nothing to a link", () => {
    assert.equal(writeLink(NOTHING), "");
    assert.deepEqual(readLink(""), NOTHING);
});

test("a link from before albums, speed and key means what it did", () => {
    const strips = NEUTRAL.strips.with(1, { ...NEUTRAL_STRIP, isMuted: true });

    assert.deepEqual(
        readLink("#2=0,0,m&output=-2&loop=30,45"),
        { ...NOTHING, settings: { strips, outputDb: -2 }, loopSeconds: [30, 45] });
});

test("a link cannot ask for more than the controls can", () => {
    const { settings, loopSeconds } = readLink("#1=1e9,-Infinity&2=loud,%zz&99=3&output=80&loop=9,2");

    assert.deepEqual(settings.strips, NEUTRAL.strips.with(0, { ...NEUTRAL_STRIP, gainDb: 12, pan: -100 }));
    assert.equal(settings.outputDb, 12);
    assert.equal(loopSeconds, undefined);
    assert.deepEqual(readLink("#speed=1&key=99").pace, { speedPercent: 50, semitones: 12 });
    assert.deepEqual(readLink("#speed=fast&key=high&track=-4"), NOTHING);
});
