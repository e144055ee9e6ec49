// A listener's song, remix and files are not lost, and nothing of one song is left over for another.
import assert from "node:assert/strict";
import { copyFileSync, readdirSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import type { Browser } from "puppeteer-core";
import { downloads, launch } from "../support/browsers.ts";
import { FROM_DISK, Listener } from "../support/listener.ts";
import { golden } from "../support/paths.ts";
import { decoded, ffmpeg, needs } from "../support/programs.ts";
import { serve, type Site } from "../support/server.ts";
import { assertIsFrom } from "../support/signals.ts";
import { demo, made, picture, written } from "../support/songs.ts";

const [PLAIN, SIDECAR, EMBEDDED] = ["sidecar.flac", "sidecar.ussr", "Embedded/song.wav"].map(golden);

const longSong = (name: string): string => made(name, path => { copyFileSync(demo("mix.wav"), path); });

describe("keeping what a listener has, in chromium", needs("chromium", "command", "ffmpeg"), () => {
    let browser: Browser;
    let site: Site;
    before(async () => {
        const song = golden("24-bit.flac");
        site = await serve(
            { "a.flac": song, "Track #1.flac": song, "Why? 100%.flac": song, "plain.flac": PLAIN },
            { fallsBackOnIndex: true });
        browser = await launch("chromium");
    });
    after(async () => {
        site.close();
        await browser.close();
    });

    async function visit(address: string, ...files: string[]): Promise<Listener> {
        const listener = await Listener.visit(browser, { address });
        await listener.wake();
        if (files.length > 0) await listener.choose(...files);
        return listener;
    }

    test("a dragged cover and a file that is no song leave the song and its remix alone", async () => {
        const listener = await visit(`${FROM_DISK}#1=0,0,m&loop=0,0.4`, made("covered.flac", path => ffmpeg(
            "-i", golden("24-bit.flac"), "-i", picture("red", 48), "-c", "copy", "-disposition:v", "attached_pic",
            path)));
        const { mouse } = listener.page;

        await (await listener.page.waitForSelector("img"))?.hover();
        await mouse.down();
        await mouse.move(300, 300, { steps: 5 });
        await mouse.up();
        assert.deepEqual(await listener.texts(".notice"), []);
        await listener.choose(picture("red", 48));
        await listener.reads(/red\.png: This is not/);

        await listener.isShowing("covered");
        assert.equal(await listener.valueOf("bass mute"), "true");
        await listener.waitFor(0.5);
        await listener.leave();
    });

    test("a link to a missing song says so, and its settings go to no other", async () => {
        const listener = await visit(`${site.origin}/?song=missing.flac#1=0,0,s&output=-60`);
        await listener.reads(/missing\.flac is missing/);

        await listener.choose(demo("mix.wav"));

        assertIsFrom(await listener.hear(0.3), decoded(demo("mix.wav")), 0);
        await listener.leave();
    });

    test("a link may give a file's name or its address", async () => {
        const texts = ["Track #1.flac", "Track%20%231.flac", "Why? 100%.flac", "a.flac?version=2"];
        const listener = await visit(`${site.origin}/?song=${texts.map(encodeURIComponent).join("&song=")}`);

        for (const [i, title] of ["Track #1", "Track #1", "Why? 100%", "a"].entries()) {
            await listener.page.waitForSelector(`.songs li:nth-child(${i + 1}) [aria-current=true]`);
            await listener.isShowing(title);
            await listener.click("Next song");
        }
        await listener.leave();
    });

    test("a sidecar that does not fit waits for its song, and hides no song's own data", async () => {
        const other = made("other.flac", path => ffmpeg("-i", demo("mix.wav"), "-t", "3", path));
        const listener = await visit(`${FROM_DISK}#1=0,0,m`, other);
        await listener.isShowing("other");

        await listener.choose(SIDECAR);
        await listener.reads(/Remixing[^]*from another song.*It waits/);
        assert.equal(await listener.valueOf("bass mute"), "true");
        await listener.choose(PLAIN);
        await listener.reads(/Remixing\s+sidecar/);

        await listener.choose(EMBEDDED, written("cut.ussr", "USSRside"));
        await listener.reads(/Remixing\s+embedded data[^]*sidecar is cut short.*own data is read/);
        await listener.leave();
    });

    test("a link is followed afresh in a tab that has since opened another song", async () => {
        const link = `${site.origin}/?song=a.flac#1=0,0,m`;
        const listener = await visit(link);
        await listener.isShowing("a");
        await listener.choose(EMBEDDED);
        await listener.isShowing("Golden");

        await listener.page.goto(link.replace(",m", ",s"));

        await listener.isShowing("a");
        assert.equal(await listener.valueOf("bass solo"), "true");
        await listener.leave();
    });

    test("a copied link says that a sidecar which was added by hand is not in it", async () => {
        const listener = await visit(`${site.origin}/?song=plain.flac`);
        await listener.reads(/plays as it is/);
        await listener.choose(SIDECAR);
        await listener.reads(/Remixing/);

        await listener.click("Copy link");

        await listener.reads(/The sidecar that you added is not in it/);
        await listener.leave();
    });

    test("a double click saves once and keeps the focus, and another song does not stop the saving", async () => {
        const listener = await visit(FROM_DISK, longSong("first.wav"));

        await (await listener.control("Save remix")).click({ count: 2 });
        await listener.choose(EMBEDDED);

        assert.equal(decoded(await listener.downloaded("first (remix).wav")).left.length, 22 * 44_100);
        assert.equal(readdirSync(downloads()).length, 1);
        assert.deepEqual(await listener.texts(":focus"), ["Save remix"]);
        await listener.isShowing("Golden");
        await listener.leave();
    });

    test("a worker that ends without a word during a saving is reported", async () => {
        const listener = await visit(FROM_DISK, longSong("second.wav"));
        await listener.isShowing("second");

        await listener.page.workers()[0]
            .evaluate("addEventListener('message', e => /save/.test(e.data.kind) && close())");
        await listener.click("Save remix");

        await listener.reads(/second \(remix\)\.wav was not saved: The decoder has stopped/);
        await listener.leave();
    });
});
