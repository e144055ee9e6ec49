// Keys and fingers do what was meant, and small screens show what they need.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import type { Browser, Viewport } from "puppeteer-core";
import { launch } from "../support/browsers.ts";
import { DESKTOP, FROM_DISK, LAPTOP, Listener, PHONE, SMALL_PHONE } from "../support/listener.ts";
import { golden } from "../support/paths.ts";
import { decoded, needs } from "../support/programs.ts";
import { assertIsFrom } from "../support/signals.ts";
import { crowdedSong, written } from "../support/songs.ts";

type Box = Record<"left" | "right" | "top" | "bottom", number> & { text: string };

const boxesOf = ({ page }: Listener, selector: string): Promise<Box[]> => page.$$eval(selector, elements =>
    elements.map(element => ({ ...element.getBoundingClientRect().toJSON() as Box, text: element.textContent })));

const overlap = (one: Box, other: Box): boolean =>
    Math.min(one.right, other.right) - Math.max(one.left, other.left) > 0.5
    && Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 0.5;

describe("keys, fingers and screens, in chromium", needs("chromium", "command", "ffmpeg"), () => {
    let browser: Browser;
    before(async () => { browser = await launch("chromium"); });
    after(() => browser.close());

    async function open(viewport: Viewport, hash: string, ...files: string[]): Promise<Listener> {
        const listener = await Listener.visit(browser, { viewport, address: FROM_DISK + hash });
        await listener.wake();
        await listener.choose(...files);
        await listener.control("Pause");
        return listener;
    }

    test("Space plays and pauses after a click on any button, and a held M mutes once", async () => {
        const listener = await open(DESKTOP, "#loop=0,3", crowdedSong());
        const { page, page: { keyboard } } = listener;

        await listener.click("bass mute");
        await keyboard.press("Space");
        await listener.control("Play");
        assert.equal(await listener.valueOf("bass mute"), "true");
        const [chooser] = await Promise.all([page.waitForFileChooser(), listener.click("Open…")]);
        await chooser.cancel();
        await keyboard.press("Space");
        await listener.control("Pause");

        await listener.press("drums mute", "Space");
        await listener.press("flute on the stage");
        for (let repeats = 0; repeats < 4; repeats++) await keyboard.down("m");
        for (const name of ["drums mute", "flute mute"]) assert.equal(await listener.valueOf(name), "true");
        await listener.leave();
    });

    test("the original is held at the output's level, until its own key is let go", async () => {
        const listener = await open(DESKTOP, "#1=0,0,s&output=-30&loop=0,3", crowdedSong());
        const [left, right] = Object.values(decoded(crowdedSong()))
            .map((samples: Float32Array) => samples.map(sample => sample * 10 ** (-30 / 20)));

        await listener.press("Position", "Home");
        await listener.press("Hold for original");
        await listener.page.keyboard.down("Space");
        await listener.page.keyboard.press("Shift");

        assertIsFrom(await listener.hear(0.2), { left, right });
        await listener.leave();
    });

    test("in a crowd, no name or puck covers another, and a finger moves the nearest puck", async () => {
        const listener = await open(PHONE, "", crowdedSong());
        await listener.click("Pause");
        const names = await listener.texts(".strip .name");
        const boxes = await boxesOf(listener, ".disc, .label");

        assert.ok(names.length >= 12 && boxes.length === 2 * names.length);
        assert.deepEqual(boxes.filter(one => boxes.some(other => one !== other && overlap(one, other))), []);
        for (const [i, name] of names.entries()) {
            const [x, y] = await listener.pointIn(`${name} on the stage`);
            await listener.swipe([x + (i % 2 === 0 ? 6 : -6), y], 0, 60);
            assert.match(await listener.valueOf(`${name} gain`) ?? "", /^−/, name);
        }
        await listener.leave();
    });

    test("a swipe that starts on a knob or a fader scrolls, and changes neither", async () => {
        const listener = await open(SMALL_PHONE, "", crowdedSong());
        await listener.click("Pause");
        const scrolledBack = (): Promise<number> => listener.page.$eval(".strips", strips => {
            const { scrollLeft } = strips;
            strips.scrollLeft = 0;
            return scrollLeft;
        });

        for (const [name, down] of [["flute pan", 0.5], ["flute gain", 0.3], ["flute gain", 0.9]] as const) {
            await listener.swipe(await listener.pointIn(name, 0.7, down), -150, -20);
            assert.ok(await scrolledBack() > 100, name);
        }
        await listener.swipe(await listener.pointIn("flute gain", 0.7, 0.9), 0, -150);

        assert.equal(await listener.valueOf("flute pan"), "as mixed");
        assert.equal(await listener.valueOf("flute gain"), "0.0 dB");
        await listener.leave();
    });

    for (const viewport of [SMALL_PHONE, LAPTOP]) {
        test(`at ${viewport.width}x${viewport.height} the controls are in view, and a notice moves none`, async () => {
            const lyrics = written("16-bit.lrc", "[00:00]One\n[00:01]Two");
            const listener = await open(viewport, "#loop=0,1", golden("Notes/16-bit.flac"), lyrics, crowdedSong());
            await listener.control("Lyrics");
            const controls = ".transport button, .practice button, .presets button, .mute, footer button";
            const before = await boxesOf(listener, controls);

            await listener.choose(written("no.mp3", "No song"));
            await listener.reads(/This is not/);

            const [{ bottom: mainBottom }] = await boxesOf(listener, "main");
            assert.deepEqual(await boxesOf(listener, controls), before);
            assert.ok(before.every(({ right, bottom }) => right <= viewport.width && bottom <= viewport.height));
            assert.ok((await boxesOf(listener, ".mute, .notice")).every(({ bottom }) => bottom <= mainBottom));
            await listener.assertAccessible();
            await listener.click("Dismiss");
            for (const pane of ["Lyrics", "Songs"]) {
                await listener.click(pane);
                await listener.assertAccessible();
            }
            await listener.leave();
        });
    }
});
