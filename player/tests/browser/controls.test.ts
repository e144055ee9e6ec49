import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import type { Browser } from "puppeteer-core";
import { heightOf } from "../../src/page/view/scales.ts";
import { downloads, launch } from "../support/browsers.ts";
import { FROM_DISK, Listener, PHONE, type Visit } from "../support/listener.ts";
import { golden } from "../support/paths.ts";
import { decoded, needs, unzip } from "../support/programs.ts";
import { assertIsFrom, assertSame, inner, part, peak, placeOf, sharpestBend, trimmed } from "../support/signals.ts";
import { demo, made, remixByCommand, shortSong, splitByCommand, toneSong, wavsIn } from "../support/songs.ts";

const TOLERANCE = 2e-6;
const DEMO_RATE = 44_100;
const DEMO_SECONDS = 22;

/** The tones bend by 0.0008 themselves, and a step of a single dB would by up to 0.03. */
const CLICK = 0.003;

describe("the controls, in chromium", needs("chromium", "command", "ffmpeg", "unzip"), () => {
    let browser: Browser;
    before(async () => { browser = await launch("chromium"); });
    after(() => browser.close());

    async function playing(song: string, visit?: Visit): Promise<Listener> {
        const listener = await Listener.visit(browser, visit);
        await listener.wake();
        await listener.choose(song);
        await listener.waitFor(0.1);
        return listener;
    }

    test("the artist's presets are one click each, the terms stay text, and no export is offered", async () => {
        const listener = await playing(golden("Notes/16-bit.flac"));

        await listener.click("<b>ソロ</b>");
        const controls = ["bass gain", "bass solo", "flute mute", "<b>ソロ</b>"];
        const values = (): Promise<unknown[]> => Promise.all(controls.map(name => listener.valueOf(name)));
        assert.deepEqual(await values(), ["−6.5 dB", "true", "false", "true"]);
        await listener.click("No flute");
        assert.deepEqual((await values()).slice(1), ["false", "true", "false"]);
        await listener.click("No flute");
        assert.equal(await listener.valueOf("flute mute"), "false");

        assert.deepEqual(await listener.texts(".terms"), ["© The USSR authors. <i>Listen</i> & enjoy."]);
        assert.deepEqual(await listener.texts("footer button"), ["Hold for original", "Reset all", "Copy link"]);
        const colour = await listener.page.$eval(".disc", disc => getComputedStyle(disc).backgroundColor);
        assert.equal(colour, "rgb(255, 128, 0)");
        await listener.leave();
    });

    test("the keyboard makes the command's remix, and holding gives the original", async () => {
        const song = demo("mix.wav");
        const options = ["--gain", "keys=-7", "--pan", "bass=10", "--mute", "drums", "--mute", "guitar"];
        const remix = remixByCommand(song, ...options);
        const listener = await playing(song, { address: `${FROM_DISK}#loop=4,20` });

        await listener.press("keys gain", "PageDown", "ArrowDown");
        await listener.press("bass pan", "ArrowRight", "ArrowUp", "ArrowUp");
        await listener.press("bass on the stage", "ArrowLeft");
        await listener.press("drums mute", "Enter");
        await listener.press("guitar on the stage", "m");
        assert.equal(await listener.valueOf("keys gain"), "−7.0 dB");
        assertIsFrom(await listener.hear(0.3), remix);

        await listener.press("Hold for original");
        await listener.page.keyboard.down("Space");
        assertIsFrom(await listener.hear(0.3), decoded(song));
        await listener.page.keyboard.up("Space");
        assertIsFrom(await listener.hear(0.3), remix);

        await listener.press("Reset all", "Enter");
        assertIsFrom(await listener.hear(0.3), decoded(song));

        await listener.press("Position", "Space");
        await listener.control("Play");
        await listener.waitFor(0.1, "time");
        assert.equal(peak(part(await listener.heard(), -128)), 0);
        await listener.leave();
    });

    test("a click in the waveform seeks, and a drag loops", async () => {
        const mix = decoded(demo("mix.wav"));
        const listener = await playing(demo("mix.wav"));
        const { mouse } = listener.page;

        await mouse.click(...await listener.pointIn("Position", 0.5));
        const place = assertIsFrom(await listener.hear(0.2), mix) / DEMO_RATE;
        assert.ok(place > 0.5 * DEMO_SECONDS && place < 0.75 * DEMO_SECONDS, `it went on from ${place} s`);

        await mouse.move(...await listener.pointIn("Position", 0.25));
        await mouse.down();
        await mouse.move(...await listener.pointIn("Position", 0.27), { steps: 3 });
        await mouse.up();
        const [start, end] = await Promise.all(["start", "end"].map(async edge =>
            parseFloat(await listener.valueOf(`Loop ${edge}`) ?? "")));
        assert.ok(Math.abs(start - 0.25 * DEMO_SECONDS) < 0.05 && Math.abs(end - 0.27 * DEMO_SECONDS) < 0.05);
        await listener.waitFor(0.5);
        const heard = await listener.hear(1.2);
        const period = 1000 + placeOf(heard, part(heard, 1000));
        assert.ok(Math.abs(period / DEMO_RATE - (end - start)) < 0.011);
        assertSame(part(heard, period), part(heard, 0, -period), TOLERANCE);
        await listener.leave();
    });

    test("no fader, switch, seek or pause makes a click", async () => {
        const listener = await playing(toneSong());
        const { mouse } = listener.page;
        const [x, y] = await listener.pointIn("low gain");

        await mouse.move(x, y);
        await mouse.down();
        for (const travel of [60, -10, 140, 5]) await mouse.move(x, y + travel, { steps: 4 });
        await mouse.up();
        const switches = ["high mute", "high mute", "low solo", "Hold for original", "Reset all"];
        for (const name of [...switches, "Position", "Pause", "Play"]) {
            await listener.click(name);
            await listener.waitFor(0.15, "time");
        }
        await listener.press("high pan", "End", "Home");
        await listener.waitFor(0.1);

        const heard = part(trimmed(await listener.heard()), 0, -1);
        assert.ok(peak(heard) > 0.45);
        assert.ok(sharpestBend(heard) < CLICK, `a bend of ${sharpestBend(heard)}`);
        await listener.leave();
    });

    test("fingers on a phone move a puck and a fader, solo, and hold for the original", async () => {
        const song = demo("mix.wav");

        // At full output, the limiter would work on the bass's louder notes.
        const listener = await playing(song, { viewport: PHONE, address: `${FROM_DISK}#output=-6&loop=4,20` });
        const { touchscreen } = listener.page;

        await listener.swipe(await listener.pointIn("bass on the stage"), -300, -300);
        await listener.swipe(await listener.pointIn("drums gain", 0.5, 1 - heightOf(0)), 0, 300);
        for (const name of ["bass solo", "drums solo", "strings solo"]) await (await listener.control(name)).tap();

        assert.equal(await listener.valueOf("bass on the stage"), "+12.0 dB, 100 to the left, soloed");
        assert.equal(await listener.valueOf("drums gain"), "Off");
        const options = ["--gain", "bass=12", "--pan", "bass=-100", "--solo", "bass", "--solo", "strings"];
        const remix = remixByCommand(song, ...options, "--output-gain", "-6");
        const original = remixByCommand(song, "--output-gain", "-6");
        assertIsFrom(await listener.hear(0.3), remix);
        await touchscreen.touchStart(...await listener.pointIn("Hold for original"));
        assertIsFrom(await listener.hear(0.8), original);
        await touchscreen.touchEnd();
        assert.equal(await listener.valueOf("Hold for original"), "false");
        assert.deepEqual(await listener.page.evaluate(() =>
            [document.documentElement.scrollWidth, document.body.scrollHeight]), [PHONE.width, PHONE.height]);
        await listener.leave();
    });

    test("every control has a name, and Tab reaches each", async () => {
        const listener = await playing(shortSong("song.flac"), { address: `${FROM_DISK}#loop=0,2&1=0,0,m` });
        await listener.click("Pause");
        const controls = await listener.page.$$eval("button, [role=slider]", all => all.length);
        const reached = new Set<string | undefined>();

        for (let press = 0; press <= controls; press++) {
            await listener.page.keyboard.press("Tab");
            reached.add(await listener.page.evaluate(() => {
                const focused = document.querySelector(":focus");
                return focused?.ariaLabel ?? focused?.textContent;
            }));
        }

        reached.delete(undefined);
        assert.equal(reached.size, controls);
        await listener.assertAccessible();
        await listener.leave();
    });

    test("the remix and the objects are saved as the command writes them", async () => {
        const song = shortSong("song.flac");
        const listener = await playing(song, { address: `${FROM_DISK}#1=9,-30` });

        await listener.click("Save remix");
        const remix = decoded(await listener.downloaded("song (remix).wav"));
        await listener.click("Save objects");
        const archive = await listener.downloaded("song (objects).zip");

        assertSame(inner(remix), inner(remixByCommand(song, "--gain", "bass=9", "--pan", "bass=-30")), TOLERANCE);
        const objects = wavsIn(made("unzipped", folder => unzip(archive, folder)));
        const expected = splitByCommand(song);
        assert.deepEqual([...objects.keys()], [...expected.keys()]);
        for (const [name, audio] of expected)
            assertSame(inner(objects.get(name) ?? remix), inner(audio), TOLERANCE, name);
        await listener.leave();
    });

    test("a saving can be cancelled, and the song plays on", async () => {
        const listener = await playing(shortSong("mix.wav"), { address: `${FROM_DISK}#loop=0,2` });

        await listener.page.evaluate(async () => {
            for (const name of ["Save objects", "Cancel saving"]) {
                [...document.querySelectorAll("button")].find(button => button.textContent === name)?.click();
                await Promise.resolve();
            }
        });
        await listener.click("Save remix");

        assert.ok(existsSync(await listener.downloaded("mix (remix).wav")));
        assert.equal(existsSync(join(downloads(), "mix (objects).zip")), false);
        await listener.control("Pause");
        await listener.leave();
    });
});
