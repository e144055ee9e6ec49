import assert from "node:assert/strict";
import { peakOf } from "../../src/numbers.ts";
import { CHANNELS, singles, type Stereo } from "../../src/stereo.ts";

const SHORTEST_DROPOUT_SAMPLES = 64;
export const FADE_SAMPLES = 512;

/** In the frames that a file's edge cuts, what to play is a decoder's own affair. */
export const EDGE_SAMPLES = 4096;

export const part = ({ left, right }: Stereo, from: number, to?: number): Stereo =>
    ({ left: left.subarray(from, to), right: right.subarray(from, to) });

export const inner = (audio: Stereo): Stereo => part(audio, EDGE_SAMPLES, -EDGE_SAMPLES);

export const peak = ({ left, right }: Stereo): number => Math.max(peakOf(left), peakOf(right));

function difference(actual: Stereo, expected: Stereo): Stereo {
    assert.equal(actual.left.length, expected.left.length);
    assert.ok(actual.left.length > 0);
    const [left, right] = CHANNELS.map(channel => {
        const [errors, truth] = [actual[channel].slice(), expected[channel]];
        for (let n = 0; n < errors.length; n++) errors[n] -= truth[n];
        return errors;
    });
    return { left, right };
}

const energy = (pair: Stereo): number =>
    CHANNELS.reduce((sum, channel) => sum + pair[channel].reduce((inner, sample) => inner + sample * sample, 0), 0);

export function assertSame(actual: Stereo, expected: Stereo, tolerance: number, what = "The audio"): void {
    const largest = peak(difference(actual, expected));
    assert.ok(largest <= tolerance, `${what} differs by ${largest}`);
}

export const signalToErrorDb = (actual: Stereo, expected: Stereo): number =>
    10 * Math.log10(energy(expected) / energy(difference(actual, expected)));

export function assertClose(actual: Stereo, expected: Stereo, leastDb: number, what = "The audio"): void {
    const decibels = signalToErrorDb(actual, expected);
    assert.ok(decibels >= leastDb, `${what} agrees to ${decibels.toFixed(1)} dB`);
}

/** Where the start of some audio fits best in a song. */
export function placeOf({ left }: Stereo, { left: whole }: Stereo, samples = 512): number {
    const stretch = left.subarray(0, samples);
    let best = { place: -1, error: Infinity };
    for (let place = 0; place + stretch.length <= whole.length; place++) {
        let error = 0;
        for (let n = 0; n < stretch.length && error < best.error; n++) error += (stretch[n] - whole[place + n]) ** 2;
        if (error < best.error) best = { place, error };
    }
    return best.place;
}

/** Returns the place in the song that it is from. */
export function assertIsFrom(heard: Stereo, song: Stereo, tolerance = 2e-6): number {
    const place = placeOf(heard, song);
    assertSame(heard, part(song, place, place + heard.left.length), tolerance);
    return place;
}

/** The sharpest corner in the audio. Low tones have none, so among them it is a click. */
export function sharpestBend(pair: Stereo): number {
    return Math.max(...CHANNELS.map(channel =>
        peakOf(pair[channel].subarray(2).map((next, n) => next - 2 * pair[channel][n + 1] + pair[channel][n]))));
}

/** The audio from its first sample that is not 0 to its last. */
export function trimmed(pair: Stereo): Stereo {
    const sounds = (sample: number, n: number): boolean => sample !== 0 || pair.right[n] !== 0;
    return part(pair, Math.max(pair.left.findIndex(sounds), 0), pair.left.findLastIndex(sounds) + 1);
}

/** The audio between its dropouts. */
export function stretchesOf(audio: Stereo): Stereo[] {
    const whole = trimmed(audio);
    const stretches: Stereo[] = [];
    let start = 0;
    for (let n = 0, zeros = 0; n < whole.left.length; n++) {
        const isZero = whole.left[n] === 0 && whole.right[n] === 0;
        if (!isZero && zeros >= SHORTEST_DROPOUT_SAMPLES) {
            stretches.push(part(whole, start, n - zeros));
            start = n;
        }
        zeros = isZero ? zeros + 1 : 0;
    }
    return [...stretches, part(whole, start)];
}

function joined(parts: readonly Stereo[]): Stereo {
    const whole = singles(parts.reduce((sum, { left }) => sum + left.length, 0));
    let start = 0;
    for (const each of parts) {
        for (const channel of CHANNELS) whole[channel].set(each[channel], start);
        start += each.left.length;
    }
    return whole;
}

/**
 * What was heard of a whole song, and the same samples of what is expected. A busy machine makes the page wait for its
 * decoder, which is for the benchmark to judge. So waits are left out, with their fades and the song's two edges.
 */
export function linedUp(heard: Stereo, expected: Stereo): [heard: Stereo, expected: Stereo] {
    const stretches = stretchesOf(heard);
    const length = stretches.reduce((sum, { left }) => sum + left.length, 0);
    assert.ok(Math.abs(length - expected.left.length) < EDGE_SAMPLES, `${length} samples of ${expected.left.length}`);
    const middles = stretches.map((stretch, i) => part(
        stretch, i === 0 ? EDGE_SAMPLES : FADE_SAMPLES, i === stretches.length - 1 ? -EDGE_SAMPLES : -FADE_SAMPLES,
    )).filter(({ left }) => left.length > FADE_SAMPLES);
    const places = middles.map(middle => placeOf(middle, expected, EDGE_SAMPLES));
    assert.deepEqual(places, places.toSorted((one, other) => one - other));
    return [joined(middles), joined(middles.map(({ left }, i) => part(expected, places[i], places[i] + left.length)))];
}

/** The frequency of a steady tone, by its first and last rise through 0. */
export function hertzOf({ left }: Stereo, sampleRate: number): number {
    const rises: number[] = [];
    for (let n = 1; n < left.length; n++)
        if (left[n - 1] < 0 && left[n] >= 0) rises.push(n - left[n] / (left[n] - left[n - 1]));
    return sampleRate * (rises.length - 1) / (rises[rises.length - 1] - rises[0]);
}

export function assertNear(actual: number, expected: number, tolerance: number, what = "It"): void {
    assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
}

export const centsBetween = (hertz: number, other: number): number => 1200 * Math.log2(hertz / other);
