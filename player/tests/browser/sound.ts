// What the page sends to the loudspeakers, against what the command makes of the same file.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import type { Stereo } from "../../src/stereo.ts";
import { split } from "../../src/ussr.ts";
import { type EngineName, start } from "../support/engines.ts";
import { FROM_DISK } from "../support/listener.ts";
import { golden } from "../support/paths.ts";
import { bytesAt, decoded, ffmpeg, needs } from "../support/programs.ts";
import { assertClose, assertSame, linedUp } from "../support/signals.ts";
import { DEMO_OBJECTS, made, remixByCommand, shortSong, songWithSidecar } from "../support/songs.ts";
import type { Engine } from "../support/visitor.ts";

const REMIX_LINK = "#1=-6,60&2=0,0,m&3=4.5,-70&5=0,35&output=-3";
const REMIX_OPTIONS = [
    "--gain", "bass=-6", "--pan", "bass=60", "--mute", "drums", "--gain", "flute=4.5", "--pan", "flute=-70",
    "--pan", "keys=35", "--output-gain", "-3",
];

/** Each browser has a file that calls this, so that they can listen at the same time. */
export function testSound(name: EngineName): void {
    describe(`in ${name}, from disk`, needs(name, "command", "ffmpeg"), () => {
        let browser: Engine;
        before(async () => { browser = await start(name); });
        after(() => browser.close());

        async function hearWhole(files: string[], hash: string, status: RegExp): Promise<Stereo> {
            const listener = await browser.visit(FROM_DISK + hash);
            await listener.wake();
            await listener.choose(...files);
            await listener.reads(status);
            assert.deepEqual(await listener.texts(".notice"), []);
            assert.deepEqual((await listener.texts(".strip .name")).filter(text => text !== "Rest"), DEMO_OBJECTS);
            const heard = await listener.hearToEnd();
            await listener.leave();
            return heard;
        }

        test("a song that is left alone plays bit for bit", async () => {
            const song = shortSong("song.flac");

            const heard = await hearWhole([song], "", /Remixing\s+24-bit watermark/);

            assertSame(...linedUp(heard, decoded(song)), 0);
        });

        test("a remix of a 16-bit WAV file is the command's", async () => {
            const song = shortSong("cd.wav", "--bits", "16");

            const heard = await hearWhole([song], REMIX_LINK, /16-bit watermark/);

            // When a panned object's home moves, each decoder glides to it in its own time.
            assertClose(...linedUp(heard, remixByCommand(song, ...REMIX_OPTIONS)), 60);
        });

        // Decoders of lossy audio differ a little, and so then do the objects.
        for (const kind of ["m4a", "mp3", "opus"]) {
            test(`an object of an ${kind} file with embedded data is the command's`, async () => {
                const song = shortSong(`song.${kind}`);

                const heard = await hearWhole([song], "#4=0,0,s", /embedded data/);

                assertClose(...linedUp(heard, remixByCommand(song, "--solo", "guitar")), 60);
            });
        }

        test("the golden lossy files give their sidecar's objects, as nearly as their coding lets them", async () => {
            const { objects: [first] } = await split(bytesAt(golden("Embedded/song.wav")));
            const listener = await browser.visit(FROM_DISK);
            await listener.wake();

            for (const kind of ["m4a", "mp3", "opus", "ogg"]) {
                await listener.choose(golden(`Embedded/song.${kind}`));
                await listener.hearToEnd();
                await listener.click(`${first.name} solo`);
                await listener.forget();
                await listener.click("Play");

                assertClose(...linedUp(await listener.hearToEnd(), first), 25, kind);
            }
            await listener.leave();
        });

        test("a copy at another rate, by another encoder, follows its sidecar", async () => {
            const [mix, sidecar] = songWithSidecar();
            const copy = made("copy.opus", path => ffmpeg("-i", mix, "-b:a", "256k", path));
            const guitar = remixByCommand(mix, "--sidecar", sidecar, "--solo", "guitar");

            const heard = await hearWhole([copy, sidecar], "#4=0,0,s", /Remixing\s+sidecar/);

            assertClose(...linedUp(heard, guitar), 25);
        });
    });
}
