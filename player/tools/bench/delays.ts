// Each delay runs from the time of an input event to the time at which the audio thread hands over its effect.
import type { Browser } from "puppeteer-core";
import type { Stereo } from "../../src/stereo.ts";
import { Listener } from "../../tests/support/listener.ts";
import { placeOf, stretchesOf } from "../../tests/support/signals.ts";
import { QUANTUM_SAMPLES } from "../../tests/support/visitor.ts";

const OPENINGS = 5;
const MOVES = 12;

const since = (listener: Listener, event: string, sample: number): Promise<number> => listener.page.evaluate(
    (type, quantum) => tapped[quantum].time - eventTimes[type],
    event,
    Math.floor(sample / QUANTUM_SAMPLES),
);

export async function playing(browser: Browser, song: string, prepare?: (listener: Listener) => Promise<void>) {
    const listener = await Listener.visit(browser);
    listener.page.setDefaultTimeout(0);
    await listener.wake();
    await prepare?.(listener);
    await listener.choose(song);
    await listener.waitFor(0.05);
    return listener;
}

/** Each in a new tab, with no code compiled yet. */
export async function openingDelays(browser: Browser, song: string): Promise<number[]> {
    const delays: number[] = [];
    while (delays.length < OPENINGS) {
        const listener = await playing(browser, song);
        delays.push(await since(listener, "change", (await listener.heard()).left.findIndex(sample => sample !== 0)));
        await listener.leave();
    }
    return delays;
}

/** Until something is done, the page plays the mix bit for bit. So the first sample that differs is the effect. */
async function delayOf(listener: Listener, mix: Stereo, event: string, act: () => Promise<void>): Promise<number> {
    await listener.hear(0.3);
    await act();
    await listener.waitFor(0.6);
    const heard = await listener.heard();
    const place = placeOf(heard, mix);
    const changed = heard.left.findIndex((sample, n) => sample !== mix.left[place + n]);

    // If a busy machine has made the sound break off, the time counts until it is back.
    const stretches = stretchesOf(heard);
    const resumed = heard.left.length - stretches[stretches.length - 1].left.length;
    return since(listener, event, Math.max(changed, resumed));
}

export async function seekDelays(listener: Listener, mix: Stereo): Promise<number[]> {
    const delays: number[] = [];
    while (delays.length < MOVES) {
        const point = await listener.pointIn("Position", 0.05 + (0.37 * (delays.length + 1)) % 0.8);
        delays.push(await delayOf(listener, mix, "pointerup", () => listener.page.mouse.click(...point)));
    }
    return delays;
}

export async function faderDelays(listener: Listener, mix: Stereo, fader: string): Promise<number[]> {
    const { mouse } = listener.page;
    const [x, y] = await listener.pointIn(fader);
    const delays: number[] = [];
    while (delays.length < MOVES) {
        await mouse.move(x, y);
        await mouse.down();
        delays.push(await delayOf(listener, mix, "pointermove", () => mouse.move(x, y + 40)));
        await mouse.up();
        await listener.click("Reset all");
    }
    return delays;
}
