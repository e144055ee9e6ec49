// Prints the table in docs/internals/player.md. It drives the built page in Chromium, and listens to it.
import { statSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { launch } from "../tests/support/browsers.ts";
import { PAGE } from "../tests/support/paths.ts";
import { decoded } from "../tests/support/programs.ts";
import { bytesBeyondFile, dropoutsWhenSlowed, savingSeconds } from "./bench/costs.ts";
import { faderDelays, openingDelays, playing, seekDelays } from "./bench/delays.ts";
import { LINE, linkDelays } from "./bench/links.ts";
import { flacOf, fourMinutes, SONG_NAME } from "./bench/songs.ts";

const SONG_SECONDS = 240;
const SLOWING = 4;
const SLOWED_SECONDS = 30;

function row(what: string, figure: string): void {
    console.log(`| ${what} | ${figure} |`);
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

function spread(milliseconds: number[]): string {
    const sorted = milliseconds.toSorted((one, other) => one - other).map(Math.round);
    return `${sorted[sorted.length >> 1]} ms (${sorted[0]} to ${sorted[sorted.length - 1]})`;
}

const [flac, m4a] = ["flac", "m4a"].map(fourMinutes);
const lengths = [1, 4, 16].map(minutes => ({ minutes, song: flacOf(minutes) }));
const mix = decoded(flac);
const loadBefore = loadavg()[0];
const browser = await launch("chromium");
try {
    console.log(`${await browser.version()} on ${cpus().length} cores of ${cpus()[0].model}.`);
    console.log(`The song is 8 objects of ${SONG_NAME}, repeated.\n`);
    row("Measure", "Median (range)");
    row("---", "---");
    row("From choosing a four-minute FLAC file to sound", spread(await openingDelays(browser, flac)));
    row("The same for M4A", spread(await openingDelays(browser, m4a)));
    for (const [kind, song] of [["FLAC", flac], ["M4A", m4a]]) {
        const { starts, seeks } = await linkDelays(browser, song);
        const file = `the ${kind} file (${megabytes(statSync(song).size)})`;
        row(`From following a link to ${file} to a remix, at ${LINE.bitsPerSecond / 1e6} Mbit/s`, spread(starts));
        row("From a seek to a part of it that has not arrived, to its sound", spread(seeks));
    }

    const listener = await playing(browser, flac);
    row("From a seek to its sound", spread(await seekDelays(listener, mix)));
    row("From a fader's move to its sound", spread(await faderDelays(listener, mix, "0 gain")));
    const buffered = await listener.page.evaluate(() => tappedContext.baseLatency + tappedContext.outputLatency);
    row("The browser's and the device's buffers, on top of those", `${Math.round(1000 * buffered)} ms`);
    await listener.leave();

    const { wall, processor } = await savingSeconds(browser, flac);
    const speed = (seconds: number): string => (SONG_SECONDS / seconds).toFixed(1);
    row("Decoding, remixing and saving", `${speed(wall)} times real time (${speed(processor)} by processor time)`);
    const dropouts = await dropoutsWhenSlowed(browser, flac, SLOWING, SLOWED_SECONDS);
    row(`Dropouts in ${SLOWED_SECONDS} s, with the page and its worker slowed ${SLOWING} times`, String(dropouts));
    for (const { minutes, song } of lengths)
        row(`Memory beyond the file, for ${minutes} min of FLAC`, megabytes(await bytesBeyondFile(browser, song)));
    row("The same for 4 min of M4A", megabytes(await bytesBeyondFile(browser, m4a)));
    row("The page", `${Math.ceil(statSync(PAGE).size / 1000)} kB`);
    console.log(`\nThe load average was ${loadBefore.toFixed(1)} before and ${loadavg()[0].toFixed(1)} after.`);
} finally {
    await browser.close();
}
