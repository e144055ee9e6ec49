import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { launch } from "../support/browsers.ts";
import { ffmpeg, needs, scratch, ussr } from "../support/programs.ts";
import { songWithSidecar } from "../support/songs.ts";

const ONE_SECOND = 48000;

/** Runs in the page, and gives the bytes of the left channel's samples, in base64. */
async function decodedLeft(base64: string): Promise<string> {
    const bytes = Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
    const audio = await new OfflineAudioContext(2, 1, 48000).decodeAudioData(bytes.buffer);
    return btoa(Array.from(new Uint8Array(audio.getChannelData(0).buffer), byte => String.fromCharCode(byte)).join(""));
}

test("embedded data changes none of Chromium's samples", needs("chromium", "command", "ffmpeg"), async context => {
    const [mix, sidecar] = songWithSidecar();
    const browser = await launch("chromium");
    context.after(() => browser.close());
    const page = await browser.newPage();
    const samplesOf = async (path: string): Promise<Float32Array> => {
        const text = await page.evaluate(decodedLeft, readFileSync(path, "base64"));
        return new Float32Array(new Uint8Array(Buffer.from(text, "base64")).buffer);
    };

    for (const kind of ["wav", "flac", "m4a", "mp3", "opus", "ogg"]) {
        const [plain, song] = [scratch(`render.${kind}`), scratch(`attached.${kind}`)];
        ffmpeg("-i", mix, "-b:a", "192k", plain);
        ussr("attach", plain, sidecar, "-o", song, "--force");

        const [without, withData] = [await samplesOf(plain), await samplesOf(song)];

        assert.ok(without.length > ONE_SECOND);
        assert.equal(withData.length, without.length, kind);
        assert.ok(withData.every((sample, at) => sample === without[at]), kind);
    }
});
