// Leaves a picture of each of the page's states in artifacts/screens. docs/images/player.png is player-desktop.png.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { launch } from "../tests/support/browsers.ts";
import { DESKTOP, FROM_DISK, LAPTOP, Listener, PHONE, SMALL_PHONE } from "../tests/support/listener.ts";
import { golden, ROOT } from "../tests/support/paths.ts";
import { ffmpeg } from "../tests/support/programs.ts";
import { crowdedSong, demo, made, written } from "../tests/support/songs.ts";

const FOLDER = join(ROOT, "artifacts/screens");
const REMIX = "#2=-10.3,0&3=4.8,24&4=3,56&5=-3,-40&6=0,0,m&speed=85&key=-2&loop=10,17";
const SIZES = {
    desktop: { ...DESKTOP, width: 1240 }, laptop: LAPTOP, phone: PHONE, small: SMALL_PHONE,
    sideways: { ...PHONE, width: 740, height: 360 },
};
const WORDS = [
    "The bass walks in alone", "The drums are close behind", "A flute above the chords",
    "And strings to fill the room", "Take any one away", "And play its part yourself", "A little slower, now",
    "A little lower, too", "Then once more from the top",
];

const cover = made("cover.png", path => ffmpeg(
    "-f", "lavfi", "-i", "gradients=256x256:c0=0xff8a5c:c1=0x5c5cff:x0=0:y0=0:x1=255:y1=255", "-frames:v", "1", path));
const song = made("A song.flac", path => ffmpeg(
    "-i", demo("mix.wav"), "-i", cover, "-c:v", "copy", "-disposition:v", "attached_pic",
    "-metadata", "title=The built-in song", "-metadata", "artist=USSR", path));
const lyrics = written("A song.lrc", WORDS.map((line, i) => `[00:${(2.4 * i).toFixed(2)}]${line}`).join("\n"));

mkdirSync(FOLDER, { recursive: true });
const browser = await launch("chromium");
for (const [size, viewport] of Object.entries(SIZES)) {
    const listener = await Listener.visit(browser, { address: FROM_DISK + REMIX, viewport });
    const shoot = (state: string) => listener.page.screenshot({ path: join(FOLDER, `player-${size}${state}.png`) });
    const show = async (pane: string): Promise<void> => {
        if ((await listener.texts(".tabs button")).includes(pane)) await listener.click(pane);
    };
    const open = async (path: string, words: RegExp): Promise<void> => {
        await listener.choose(path);
        await listener.reads(words);
    };
    await shoot("-empty");
    await listener.choose(song, lyrics, crowdedSong());
    await listener.waveform(0.94);
    await listener.waitFor(1);
    await shoot("");
    await listener.click("Zoom in");
    await show("Lyrics");
    await listener.waitFor(0.5);
    await shoot("-lyrics");
    await show("Songs");
    await listener.click("Save objects");
    await shoot("-songs");
    await listener.reads(/Saved as/);
    await listener.click("Dismiss");
    await open(crowdedSong(), /crowd\s+0:0\d/);
    await show("Stage");
    await shoot("-crowd");
    await show("Strips");
    await open(golden("Notes/16-bit.flac"), /No flute/);
    await shoot("-presets");
    await open(demo("stems/flute.wav"), /plays as it is/);
    await open(cover, /This is not/);
    await shoot("-no-data");
    await listener.leave();
}
await browser.close();
