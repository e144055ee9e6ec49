// A copy that was trimmed at another rate lies between the song's own samples, where the residual no longer fits it.
// A delay turns each bin's phase, and so flips the signs that lie near a zero. The right one leaves them standing.
import { Mix, type Recording } from "../files/mix.ts";
import { BINS, FRAME, HOP } from "../format/constants.ts";
import type { Sidecar } from "../format/sidecar.ts";
import { blend, signatureBins } from "../format/signature.ts";
import { clamp, listOf, modulo } from "../numbers.ts";
import { swappedIf } from "../stereo.ts";
import { patiently, type Task } from "../turns.ts";
import { MixFrames } from "./mix-frames.ts";
import { SidecarFollower } from "./sidecar-follower.ts";

const PLACES = 12;
const FRAMES_PER_PLACE = 10;

/** The search for the grid may end a sample from the nearest. */
const MOST_DELAY_SAMPLES = 1.5;
const STEPS_PER_SAMPLE = 64;
const DELAYS = listOf(2 * MOST_DELAY_SAMPLES * STEPS_PER_SAMPLE + 1, i => i / STEPS_PER_SAMPLE - MOST_DELAY_SAMPLES);

/** A sign that is wrong by more than this angle was flipped by noise, and counts no more for it. */
const LARGEST_MISS = 0.15;

/** The part of a sample by which a recording lags the nearest grid of its sidecar. It is 0 if the two do not fit. */
export function* fineDelay(recording: Recording, sidecar: Sidecar): Task<number> {
    const frames = new MixFrames(new Mix(recording));
    const follower = new SidecarFollower(frames, sidecar, "sidecar");
    const bins = signatureBins(sidecar.sampleRate);
    const costs = new Float64Array(DELAYS.length);
    let origin: number | undefined;

    const weigh = (start: number): void => {
        const received = follower.read(start);
        if (typeof received === "string") return;
        origin ??= follower.origin;
        const shift = modulo(follower.origin - origin + HOP / 2, HOP) - HOP / 2;
        if (Math.abs(shift) > MOST_DELAY_SAMPLES) return;
        const { signs } = sidecar.signature((start - follower.origin) / HOP);
        const { real, imaginary } = frames.at(start).spectrum;
        bins.forEach((bin, i) => {
            const polarity = Math.sign(received.gain) * ((signs >> i & 1) === 0 ? 1 : -1);
            const [re, im] = [real, imaginary].map(part => polarity * blend(swappedIf(received.isSwapped, part), bin));
            const angle = Math.atan2(im, re);
            DELAYS.forEach((delay, step) => {
                const turn = Math.PI * (bin + 0.5) / BINS * (delay - shift);
                costs[step] += clamp(-Math.cos(angle + turn) / LARGEST_MISS, 0, 1);
            });
        });
    };

    for (let place = 0; place < PLACES; place++) {
        const position = Math.floor(place / PLACES * Math.max(recording.length - FRAME, 0));
        const start = (): number => position + modulo(follower.origin - position, HOP);
        yield* patiently(() => {
            if (follower.isInDoubt || typeof follower.read(start()) === "string") follower.search(position);
        });
        for (let frame = 0; frame < FRAMES_PER_PLACE; frame++)
            yield* patiently(() => { weigh(start() + frame * HOP); });
    }

    // Clean audio leaves a range of delays that cost nothing. Its middle is the best guess.
    const least = Math.min(...costs);
    const delay = (DELAYS[costs.indexOf(least)] + DELAYS[costs.lastIndexOf(least)]) / 2;
    return delay - Math.round(delay);
}
