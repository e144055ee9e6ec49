// A song that a link names, over a line that is no faster than a poor phone's. Each visit starts with an empty cache.
import type { Browser } from "puppeteer-core";
import type { Stereo } from "../../src/stereo.ts";
import { Listener } from "../../tests/support/listener.ts";
import { serve } from "../../tests/support/server.ts";
import { assertClose, FADE_SAMPLES, part, placeOf, stretchesOf } from "../../tests/support/signals.ts";
import { remixByCommand } from "../../tests/support/songs.ts";
import { QUANTUM_SAMPLES } from "../../tests/support/visitor.ts";

export const LINE = { bitsPerSecond: 10e6, delayMilliseconds: 40 };

const VISITS = 5;
const HEARD_SECONDS = 1;

/** A link waits to be played. This presses Play as soon as that is there. */
const PRESS_PLAY = `new MutationObserver((_, observer) => {
    const play = document.querySelector("[aria-label=Play]");
    if (play) observer.disconnect();
    play?.click();
}).observe(document, { childList: true, subtree: true })`;

/** When the sound began, by `Date.now`. It fails unless that is the remix. */
async function startOfRemix(listener: Listener, remix: Stereo): Promise<number> {
    await listener.waitFor(HEARD_SECONDS);
    const heard = await listener.heard();
    const opening = part(stretchesOf(heard)[0], FADE_SAMPLES, -FADE_SAMPLES);
    const place = placeOf(opening, remix);
    assertClose(opening, part(remix, place, place + opening.left.length), 20, "The first sound");
    const quantum = Math.floor(heard.left.findIndex(sample => sample !== 0) / QUANTUM_SAMPLES);
    return listener.evaluate(at => tapped[at].time, quantum);
}

/** From the request for the page to a remix's sound, and then from Play at a place that has not arrived. */
export async function linkDelays(browser: Browser, song: string): Promise<Record<"starts" | "seeks", number[]>> {
    const remix = remixByCommand(song, "--solo", "0");
    const delays = { starts: new Array<number>(), seeks: new Array<number>() };
    for (let visit = 0; visit < VISITS; visit++) {
        const site = await serve({ song }, { givesRanges: true, ...LINE });
        const address = `${site.origin}/?song=song#1=0,0,s`;
        const listener = await Listener.visit(browser, { address, before: PRESS_PLAY });
        await listener.wake();
        const started = await startOfRemix(listener, remix);
        delays.starts.push(started - await listener.evaluate(() => performance.timeOrigin));

        await listener.click("Pause");
        await listener.waitFor(0.05, "time");
        await listener.forget();
        await listener.page.mouse.click(...await listener.pointIn("Position", 0.6 + 0.07 * visit));
        const sought = await listener.evaluate(() => eventTimes.pointerup);
        await listener.page.keyboard.press("Space");
        delays.seeks.push(await startOfRemix(listener, remix) - sought);
        await listener.leave();
        site.close();
    }
    return delays;
}
