// A linked song plays while it arrives. The server holds back all that the page should not need.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import type { Browser } from "puppeteer-core";
import { launch } from "../support/browsers.ts";
import { Listener } from "../support/listener.ts";
import { needs } from "../support/programs.ts";
import { serve } from "../support/server.ts";
import { assertClose, part, placeOf } from "../support/signals.ts";
import { demo, demoAs, remixByCommand } from "../support/songs.ts";

const RATE = 44_100;

describe("loading, in chromium", needs("chromium", "command", "ffmpeg"), () => {
    let browser: Browser;
    before(async () => { browser = await launch("chromium"); });
    after(() => browser.close());

    // What is held back is of the song's tenth second or so. In an M4A file it is data, which follows all the audio.
    for (const [kind, share] of [["flac", 0.42], ["m4a", 0.62]] as const) {
        test(`song.${kind} is remixed and sought in before it is whole, and saved once it is`, async context => {
            const song = demoAs(kind);
            const remix = remixByCommand(song, "--mute", "drums");
            const { size } = statSync(song);
            const withholds = (name: string, from: number): boolean =>
                name !== "" && from > share * size && from < (share + 0.04) * size;
            const site = await serve({ [`song.${kind}`]: song }, { givesRanges: true, withholds });
            context.after(() => { site.close(); });
            const listener = await Listener.visit(browser, { address: `${site.origin}/?song=song.${kind}#2=0,0,m` });
            const hearsRemix = async (): Promise<number> => {
                const heard = await listener.hear(0.3);
                const place = placeOf(heard, remix);
                assertClose(heard, part(remix, place, place + heard.left.length), 50);
                return place / RATE;
            };

            await listener.click("Play");
            assert.ok(await hearsRemix() < 6);
            await listener.click("Pause");
            await listener.page.mouse.click(...await listener.pointIn("Position", 0.7));
            await listener.click("Play");
            assert.ok(await hearsRemix() > 15);
            await listener.click("Pause");

            await listener.click("Save remix");
            await listener.reads(/The download has stalled/);
            site.manner.withholds = undefined;
            await listener.downloaded("song (remix).wav");
            assert.deepEqual(await listener.texts(".notice"), ["Saved as song (remix).wav."]);
            await listener.leave();
        });
    }

    test("without ranges, a download that stalls says so, and then goes on", async context => {
        const withholds = (name: string, from: number): boolean => name !== "" && from > 3e6;
        const site = await serve({ "mix.wav": demo("mix.wav") }, { withholds });
        context.after(() => { site.close(); });
        const listener = await Listener.visit(browser, { address: `${site.origin}/?song=mix.wav` });

        await listener.reads(/Fetching 5\d%[^]*The download has stalled/);
        await listener.assertAccessible();
        site.manner.withholds = undefined;

        await listener.reads(/Remixing/);
        assert.deepEqual(await listener.texts(".notice"), []);
        await listener.leave();
    });
});
