// Speed and key, lyrics, loops and albums.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import type { Browser } from "puppeteer-core";
import { launch } from "../support/browsers.ts";
import { FROM_DISK, Listener } from "../support/listener.ts";
import { decoded, ffmpeg, needs, tagsByFfmpeg, ussr } from "../support/programs.ts";
import { serve } from "../support/server.ts";
import { assertIsFrom, assertNear, centsBetween, hertzOf, part, peak } from "../support/signals.ts";
import { demo, made, remixByCommand, shortSong, shortStems, toneStems, written } from "../support/songs.ts";

const MARKUP = "<b>Three</b>";

/** Keeps what the page gives the system for its media keys, which a test cannot press. */
const KEEP_MEDIA_KEYS = `globalThis.mediaKeys = {};
    const set = MediaSession.prototype.setActionHandler;
    MediaSession.prototype.setActionHandler = function (action, act) {
        set.call(this, action, mediaKeys[action] = act);
    }`;

describe("practising, in chromium", needs("chromium", "command", "ffmpeg"), () => {
    let browser: Browser;
    before(async () => { browser = await launch("chromium"); });
    after(() => browser.close());

    async function playing(hash: string, ...files: string[]): Promise<Listener> {
        const listener = await Listener.visit(browser, { address: FROM_DISK + hash });
        await listener.wake();
        await listener.choose(...files);
        await listener.waitFor(0.1);
        return listener;
    }

    test("speed and key change the remix that is heard, linked and saved, and go back exactly", async () => {
        const untagged = made("untagged.flac", path => ussr("encode", ...toneStems(6), "-o", path));
        const song = made("Tones.flac", path => ffmpeg("-i", untagged, "-metadata", "artist=Us", path));
        const listener = await playing("#1=0,0,s&speed=80&loop=0,6", song);

        for (const name of ["Slower", "Lower key", "Lower key", "Save remix"]) await listener.click(name);
        const saved = await listener.downloaded("Tones (remix).wav");
        await listener.press("Position", "Home");
        await listener.waitFor(0.5);

        assertNear(centsBetween(hertzOf(await listener.hear(0.5), 48_000), 313), -200, 2);
        assertNear(centsBetween(hertzOf(part(decoded(saved), 48_000, -48_000), 48_000), 313), -200, 2);
        assert.equal(decoded(saved).left.length, 8 * 48_000);
        assert.equal(tagsByFfmpeg(saved).get("artist"), "Us");
        await listener.page.evaluate("navigator.clipboard.writeText = text => { globalThis.copied = text; }");
        await listener.click("Copy link");
        assert.match(String(await listener.page.evaluate("copied")), /#1=0,0,s&speed=75&key=-2&loop=0,6$/);

        await listener.click("Reset all");
        await listener.press("Position", "Home");
        await listener.waitFor(0.5);
        assertIsFrom(await listener.hear(0.2), decoded(song), 0);
        await listener.leave();
    });

    test("a remix that is far too loud stays within full scale, and the limiter's light says so", async () => {
        const listener = await playing("#1=12,0&2=12,0&output=12&loop=10,20", demo("mix.wav"));

        await listener.page.waitForSelector(".limit[data-lit=true]");
        await listener.waitFor(1);

        assertNear(peak(await listener.heard()), 0.99, 0.01);
        await listener.leave();
    });

    test("the line being sung is lit, a click goes to a line, and lyrics without times are shown", async () => {
        const lyrics = written("words.lrc", `[00:00.00]One\n[00:10.00]Two\n[00:11.00]${MARKUP}`);
        const listener = await playing("", demo("mix.wav"), lyrics);
        const lit = (): Promise<string[]> => listener.texts(".lyrics [aria-current=true]");
        await listener.click("Pause");

        assert.deepEqual(await lit(), ["One"]);
        await listener.click("Two");
        assert.deepEqual([await lit(), await listener.valueOf("Position")], [["Two"], "0:10 of 0:22"]);
        await listener.click("Play");
        await listener.reads(/0:1[2-9] \//);
        assert.deepEqual(await lit(), [MARKUP]);

        await listener.choose(written("plain.lrc", "First\nSecond"));
        await listener.reads(/First\s+Second/);
        await listener.choose(written("huge.lrc", "la ".repeat(400_000)));
        await listener.reads(/huge\.lrc is over the limit of 1 MB[^]*First/);
        await listener.leave();
    });

    test("a loop shows its times, outlasts every seek, and is set finely in a zoomed waveform", async () => {
        const listener = await playing("#loop=10,12", demo("mix.wav"));
        const { mouse } = listener.page;
        await listener.click("Pause");

        await mouse.click(...await listener.pointIn("Position", 0.1));
        await listener.press("Position", "ArrowRight", "End");
        assert.deepEqual(await listener.texts(".edge"), ["0:10.0", "0:12.0"]);

        for (let times = 0; times < 2; times++) await listener.click("Zoom in");
        assert.equal(await listener.valueOf("Part in view"), "0:08 to 0:13");
        await mouse.move(...await listener.pointIn("Position", 0.1));
        await mouse.down();
        await mouse.move(...await listener.pointIn("Position", 0.3), { steps: 3 });
        await mouse.up();
        assert.deepEqual(await listener.texts(".edge"), ["0:08.8", "0:09.9"]);
        await mouse.click(...await listener.pointIn("Position", 0.5));
        await listener.click("0:09.9, end the loop here");
        assert.deepEqual(await listener.texts(".edge"), ["0:08.8", "0:11.0"]);
        await listener.assertAccessible();

        await listener.click("Loop");
        assert.deepEqual(await listener.texts(".edge"), []);
        await listener.leave();
    });

    test("a published album plays on past a missing song, by buttons and keys, and a mute follows", async context => {
        const encoded = (name: string, ...parts: string[]): string => made(name, path =>
            ussr("encode", ...parts.map(each => join(shortStems(), `${each}.wav`)), "-o", path));
        const last = encoded("Last #3.flac", "drums", "keys");
        const songs = [shortSong("First.m4a"), encoded("Gone.flac", "bass", "keys"), last];
        written("Last #3.lrc", "[00:00]Goodbye");
        const folder = made("site", path => ussr("publish", ...songs, "-o", path, "--title", "An album"));
        const files = readdirSync(folder).filter(name => name !== "Gone.flac")
            .map(name => [name.replace("index.html", ""), join(folder, name)] as const);
        const site = await serve(Object.fromEntries(files), { givesRanges: true });
        context.after(() => { site.close(); });
        const withoutDrums = remixByCommand(last, "--mute", "drums");
        const listener = await Listener.visit(browser, { address: site.origin, before: KEEP_MEDIA_KEYS });

        await listener.click("drums mute");
        assert.deepEqual(await listener.texts(".songs :is(h3, button)"), ["An album", "First", "Gone", "Last #3"]);
        await listener.click("Play");
        await listener.isShowing("Last #3");
        assertIsFrom(await listener.hear(0.2), withoutDrums);
        await listener.reads(/did not give Gone\.flac[^]*Goodbye/);
        assert.equal(await listener.page.evaluate(() => navigator.mediaSession.metadata?.title), "Last #3");

        await listener.page.evaluate("mediaKeys.pause(); mediaKeys.previoustrack()");
        await listener.isShowing("First");
        assert.equal(await listener.valueOf("drums mute"), "true");
        await listener.page.goto(`${site.origin}/#track=3&2=0,0,s`);
        await listener.isShowing("Last #3");
        assert.equal(await listener.valueOf("drums mute"), "false");
        assert.equal(await listener.valueOf("keys solo"), "true");
        await listener.click("Previous song");
        await listener.isShowing("First");
        await listener.leave();
    });
});
