// What most phones run. Its sound is held to the command's in sound-webkit.test.ts, and the rest is here.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { FROM_DISK } from "../support/listener.ts";
import { golden } from "../support/paths.ts";
import { ffmpeg, needs } from "../support/programs.ts";
import { serve } from "../support/server.ts";
import { assertClose, assertNear, centsBetween, hertzOf, part, placeOf } from "../support/signals.ts";
import { demoAs, made, remixByCommand, toneSong, written } from "../support/songs.ts";
import type { Engine, Visitor } from "../support/visitor.ts";
import { launchWebKit } from "../support/webkit.ts";

/** Safari before 18.4 has no AudioDecoder in its worker either, but a test cannot reach that. So the file is Vorbis. */
const LACK_OGG = `HTMLMediaElement.prototype.canPlayType = () => "";
    BaseAudioContext.prototype.decodeAudioData = () => Promise.reject(new DOMException("", "EncodingError"));`;

/** WebDriver has no way to a download, so this keeps what the page offers as one. */
const KEEP_DOWNLOAD = `const addressOf = URL.createObjectURL;
    URL.createObjectURL = blob => addressOf(globalThis.offered = blob);
    HTMLAnchorElement.prototype.click = () => undefined;`;

const offeredText = (visitor: Visitor): Promise<string> => visitor.evaluate(async () =>
    new TextDecoder("latin1").decode(await (Reflect.get(globalThis, "offered") as Blob).arrayBuffer()));

describe("in webkit", needs("webkit", "command", "ffmpeg"), () => {
    let browser: Engine;
    before(async () => { browser = await launchWebKit(); });
    after(() => browser.close());

    async function open(hash: string, script: string, ...files: string[]): Promise<Visitor> {
        const visitor = await browser.visit(FROM_DISK + hash);
        await visitor.run(script);
        await visitor.wake();
        await visitor.choose(...files);
        return visitor;
    }

    test("a song is played in another key with its lyrics, on a page that is accessible", async () => {
        const visitor = await open("#1=0,0,s&speed=80&key=-2", "", toneSong(), written("tones.lrc", "[00:00]One"));
        await visitor.waitFor(0.5);

        assertNear(centsBetween(hertzOf(await visitor.hear(0.5), 48_000), 313), -200, 2);
        assert.deepEqual(await visitor.texts(".lyrics [aria-current=true]"), ["One"]);
        await visitor.click("Pause");
        await visitor.assertAccessible();
        await visitor.leave();
    });

    test("a page that was opened from disk saves a remix with its tags, and the objects", async () => {
        const visitor = await open("", KEEP_DOWNLOAD, golden("Embedded/song.flac"));

        await visitor.click("Save remix");
        await visitor.reads(/Saved as Golden \(remix\)\.wav/);
        assert.match(await offeredText(visitor), /^RIFF[^]*TIT2[^]*Golden/);
        await visitor.click("Save objects");
        await visitor.reads(/Saved as Golden \(objects\)\.zip/);
        assert.match(await offeredText(visitor), /^PK[^]*bass\.wavRIFF[^]*strings\.wavRIFF/);
        await visitor.leave();
    });

    test("a linked M4A file is remixed before it is whole", async context => {
        const song = demoAs("m4a");
        const { size } = statSync(song);
        const site = await serve({ "song.m4a": song }, { givesRanges: true, withholds: name => name !== "" });
        context.after(() => { site.close(); });
        const remix = remixByCommand(song, "--mute", "drums");
        const visitor = await browser.visit(`${site.origin}/?song=song.m4a#2=0,0,m`);
        site.manner.withholds = (_, from) => from > 0.8 * size && from < 0.84 * size;

        await visitor.click("Play");

        const heard = await visitor.hear(0.3);
        const place = placeOf(heard, remix);
        assertClose(heard, part(remix, place, place + heard.left.length), 50);
        await visitor.leave();
    });

    test("lossy files in mono are played", async () => {
        const visitor = await browser.visit(FROM_DISK);
        await visitor.wake();

        for (const kind of ["m4a", "opus"]) {
            const tone = made(`${kind}.${kind}`, path => ffmpeg("-f", "lavfi", "-i", "sine=r=48000:d=9", path));
            await visitor.choose(tone);
            await visitor.isShowing(kind);
            assertNear(hertzOf(await visitor.hear(0.2), 48_000), 440, 1);
        }
        await visitor.leave();
    });

    test("a Safari that cannot read Ogg is told which can", async () => {
        const visitor = await open("", LACK_OGG, golden("Embedded/song.ogg"));

        await visitor.reads(/song\.ogg: This browser cannot read Ogg files.*Safari can from 18\.4 on/);
        await visitor.leave();
    });
});
