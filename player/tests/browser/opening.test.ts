import assert from "node:assert/strict";
import { readFileSync, statSync, truncateSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import type { Browser } from "puppeteer-core";
import { launch, PLAIN_HOST } from "../support/browsers.ts";
import { FROM_DISK, Listener } from "../support/listener.ts";
import { golden, PAGE } from "../support/paths.ts";
import { bytesAt, decoded, ffmpeg, needs, ussr } from "../support/programs.ts";
import { serve, type Site } from "../support/server.ts";
import { assertSame, linedUp, part, peak, placeOf, trimmed } from "../support/signals.ts";
import { made, picture, remixByCommand, shortSong, shortStems, songWithSidecar, written } from "../support/songs.ts";

const MARKUP = "<img src=x onerror=alert(1)>";

test("the page is one file of under 600 kB, with its packages' notices", () => {
    assert.ok(statSync(PAGE).size < 600_000);
    for (const credit of ["== preact", "== music-metadata", "== fft.js", "Geraint Luff", "SIL OPEN FONT LICENSE"])
        assert.ok(readFileSync(PAGE, "utf8").includes(credit), credit);
});

describe("opening songs, in chromium", needs("chromium", "command", "ffmpeg"), () => {
    let browser: Browser;
    let site: Site;
    before(async () => {
        const [mix, sidecar] = songWithSidecar();
        site = await serve({ "my song.flac": shortSong("song.flac"), "plain.flac": mix, "plain.ussr": sidecar });
        browser = await launch("chromium");
    });
    after(async () => {
        site.close();
        await browser.close();
    });

    async function visit(address = FROM_DISK, before = ""): Promise<Listener> {
        const listener = await Listener.visit(browser, { address, before });
        await listener.wake();
        return listener;
    }

    test("a copied link brings back the song and its settings, and nothing else is fetched", async () => {
        await browser.defaultBrowserContext()
            .setPermission(site.origin, { permission: { name: "clipboard-read" }, state: "granted" });
        site.requests.length = 0;
        const first = await visit(`${site.origin}/?song=my%20song.flac`);
        await first.press("flute gain", "PageUp");
        await first.click("bass mute");
        await first.click("Copy link");
        await first.reads(/The link is copied\./);
        const link = await first.page.evaluate(() => navigator.clipboard.readText());
        await first.leave();

        const second = await visit(link);
        await second.click("Play");
        const heard = await second.hearToEnd();

        const remix = remixByCommand(shortSong("song.flac"), "--gain", "flute=6", "--mute", "bass");
        assertSame(...linedUp(heard, remix), 2e-6);
        assert.equal(await second.page.title(), "my song · USSR Player");
        assert.deepEqual(site.requests, ["GET /", "GET /my song.flac", "GET /", "GET /my song.flac"]);
        await second.leave();
    });

    test("a link can name a sidecar too", async () => {
        const listener = await visit(`${site.origin}/?song=plain.flac&sidecar=plain.ussr`);

        await listener.reads(/Remixing\s+sidecar/);
        await listener.leave();
    });

    test("over plain HTTP, with no worklet and no clipboard, the song plays and the link is shown", async () => {
        const listener = await visit(`${site.origin.replace("127.0.0.1", PLAIN_HOST)}/?song=my%20song.flac#2=0,0,m`);
        assert.equal(await listener.page.evaluate(() => isSecureContext), false);

        await listener.click("Play");
        await listener.reads(/0:0[12] \/ 0:03/);
        await listener.click("Copy link");

        const field = await listener.control("Link");
        assert.match(await field.evaluate(input => (input as HTMLInputElement).value), /#2=0,0,m$/);
        await listener.leave();
    });

    test("without a worklet the remix is the same", async () => {
        const remix = remixByCommand(shortSong("song.flac"), "--mute", "drums");
        const hideWorklet = "Object.defineProperty(window, 'isSecureContext', { value: false })";
        const listener = await visit(`${site.origin}/?song=my%20song.flac#2=0,0,m`, hideWorklet);

        await listener.click("Play");
        const heard = trimmed(await listener.hearToEnd());

        // A busy machine may drop some of what the page's own thread makes, so only most of it must be there.
        const stretches = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8].map(share => Math.floor(share * heard.left.length))
            .map(from => part(heard, from, from + 512));
        const exact = stretches.filter(stretch => {
            const place = placeOf(stretch, remix);
            return stretch.left.every((sample, n) => Math.abs(sample - remix.left[place + n]) < 2e-6);
        });
        assert.ok(exact.length > stretches.length / 2);
        await listener.leave();
    });

    test("a link that cannot be followed says why", async () => {
        for (const [address, words] of [
            [`${site.origin}/?song=gone.flac`, /did not give gone\.flac: it answered 404/],
            [`${site.origin}/?song=javascript:alert(1)`, /not a web address/],
            [`${FROM_DISK}?song=song.flac`, /opened from disk may not fetch/],
            [`${FROM_DISK}?song=${site.origin}/plain.flac`, /does not let other sites read it/],
        ] as const) {
            const listener = await visit(address);
            await listener.reads(words);
            await listener.leave();
        }
    });

    test("a dropped song without data plays as it is, until its sidecar is added", async () => {
        const [mix, sidecar] = songWithSidecar();
        const listener = await visit();
        const session = await listener.page.createCDPSession();
        const dragged = { items: [], files: [mix], dragOperationsMask: 1 };

        for (const type of ["dragEnter", "dragOver", "drop"] as const)
            await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data: dragged });
        await listener.reads(/plays as it is\s+This file has no USSR data/);
        assertSame(...linedUp(await listener.hearToEnd(), decoded(mix)), 0);

        await listener.choose(sidecar);
        await listener.reads(/Remixing\s+sidecar/);
        await listener.leave();
    });

    test("the waveform follows the song's level", async () => {
        const swell = made("swell.wav", path => ffmpeg("-f", "lavfi", "-i", "aevalsrc=t/2*sin(2*PI*3000*t):d=2", path));
        const listener = await visit();

        await listener.choose(swell);

        const heights = await listener.waveform();
        assert.ok(heights.every((height, i) => Math.abs(height - (i + 1) / heights.length) < 0.03));
        await listener.leave();
    });

    test("the title, the cover and the names are shown, and stay text", async () => {
        const cover = picture("red", 48);
        const master = made("master.flac", path => ffmpeg(
            "-i", songWithSidecar()[0], "-i", cover, "-c:v", "copy", "-disposition:v", "attached_pic",
            "-metadata", `title=${MARKUP}`, "-metadata", "artist=Zoë & <b>", path));
        const listener = await visit();

        for (const kind of ["flac", "m4a", "mp3", "opus"]) {
            await listener.choose(made(`tagged.${kind}`, path =>
                ussr("encode", shortStems(), "--mix", master, "--group", "<i>low</i>=bass", "-o", path)));
            await listener.waitFor(0.1);
            await listener.page.waitForFunction(() => document.querySelector("img")?.naturalWidth === 48);

            assert.deepEqual(await listener.texts(".credits > *"), [MARKUP, "Zoë & <b>"], kind);
            assert.ok((await listener.texts(".strip .name")).includes("<i>low</i>"), kind);
            assert.deepEqual(await listener.texts(".credits > * > *, .name > *, .label > *"), []);
        }
        await listener.leave();
    });

    test("a file that cannot be remixed, or played, says why", async () => {
        const m4a = bytesAt(shortSong("song.m4a"));
        const tone = (name: string, source: string, ...options: string[]): string =>
            made(name, path => ffmpeg("-f", "lavfi", "-i", source, ...options, path));
        const huge = written("huge.wav", "RIFF");
        truncateSync(huge, 2 ** 30 + 1);
        const listener = await visit();

        const cut = (kind: string, share: number): string => {
            const whole = bytesAt(kind === "wav" || kind === "m4a"
                ? shortSong(`embedded.${kind}`, "--embed")
                : tone(`noise.${kind}`, "anoisesrc=d=10"));
            return written(`${share}.${kind}`, whole.subarray(0, Math.floor(share * whole.length)));
        };
        const opus = bytesAt(shortSong("song.opus"));

        for (const [files, words] of [
            [[cut("opus", 0.5)], /0\.5\s[^]*cut short: it stops at 0:0[345]/],
            [[cut("ogg", 0.9)], /0\.9\s[^]*cut short: it stops at 0:0[789]/],
            [[cut("mp3", 0.5)], /0\.5\s[^]*cut short: it stops at 0:0[345]/],
            [[written("half.opus", opus.subarray(0, opus.length >> 1))], /half\.opus: The file is cut short/],
            [[cut("m4a", 0.1)], /0\.1\s[^]*cut short: it stops[^]*Get the whole file/],
            [[cut("wav", 0.2)], /0\.2\s[^]*cut short: it stops[^]*Get the whole file/],
            [[written("empty.flac", "")], /empty\.flac: The file is empty/],
            [[written("notes.mp3", "Not a song at all")], /notes\.mp3: This is not a WAV, FLAC, M4A, MP3 or Opus file/],
            [[huge], /over the player's limit of 1 GiB/],
            [[tone("long.ogg", "anullsrc=r=8000:cl=mono:d=1300")], /over the player's limit of 20 minutes/],
            [[tone("six.wav", "anullsrc=cl=5.1:d=0.1")], /has 6 channels/],
            [[written("stub.m4a", m4a.subarray(0, 300))], /stub\.m4a: The file is cut short/],
            [[written("cut.m4a", m4a.subarray(0, -5000))], /plays as it is\s+The embedded data is cut short/],
            [[made("remuxed.m4a", path => ffmpeg("-i", shortSong("song.m4a"), "-c", "copy", path))], /stripped/],
            [[tone("plain.mp3", "sine=d=1")], /Lossy coding destroys a watermark/],
            [[golden("newer.flac")], /made by a newer USSR/],
            [[songWithSidecar()[0], written("bad.ussr", "USSRside")], /The sidecar is cut short/],
        ] as const) {
            await listener.choose(...files);
            await listener.reads(words);
        }
        await listener.leave();
    });

    test("a damaged song is never louder than the whole one, and a muted object stays out", async () => {
        const song = shortSong("song.flac");
        const bytes = bytesAt(song);
        for (let at = 20_000; at < bytes.length; at += 90_000) bytes.fill(0xa5, at, at + 300);
        const listener = await visit(`${FROM_DISK}#3=0,0,s`);

        await listener.choose(written("damaged.flac", bytes));
        await listener.reads(/Damaged (audio|data)/);

        assert.ok(peak(await listener.hearToEnd()) < 1.5 * peak(remixByCommand(song, "--solo", "flute")));
        await listener.leave();
    });
});
