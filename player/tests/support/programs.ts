import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { singles, type Stereo } from "../../src/stereo.ts";
import { COMMAND, shared } from "./paths.ts";

/** The path of the first of these programs that is installed. */
export const installed = (...names: string[]): string | undefined => names
    .flatMap(name => (process.env.PATH ?? "").split(delimiter).map(folder => join(folder, name)))
    .find(path => existsSync(path));

export const BROWSERS = {
    chromium: installed("chromium", "chromium-browser", "google-chrome"),
    firefox: installed("firefox-esr", "firefox"),
};

const LACKS = {
    command: !existsSync(COMMAND) && "run ./build.sh cli",
    shared: !existsSync(shared("songs")) && "there is no folder of test audio, ../shared",
    ffmpeg: !installed("ffmpeg") && "install ffmpeg",
    unzip: !installed("unzip") && "install unzip",
    chromium: !BROWSERS.chromium && "install chromium",
    firefox: (!BROWSERS.firefox || !installed("pulseaudio")) && "install firefox-esr and pulseaudio",
    webkit: !["WebKitWebDriver", "Xvfb", "pulseaudio"].every(name => installed(name))
        && "install webkit2gtk-driver, gstreamer1.0-libav, xvfb and pulseaudio",
};

/** A test's options, which skip it and say why if something is missing. */
export const needs = (...things: (keyof typeof LACKS)[]): { skip: string | false } =>
    ({ skip: things.map(thing => LACKS[thing]).find(Boolean) ?? false });

const run = (program: string, words: string[]): Buffer =>
    execFileSync(program, words, { stdio: ["ignore", "pipe", "pipe"], maxBuffer: Infinity });

export const ussr = (...words: string[]): Buffer => run(COMMAND, words);
export const ffmpeg = (...words: string[]): Buffer => run("ffmpeg", ["-v", "error", "-y", ...words]);
export const unzip = (archive: string, folder: string): Buffer => run("unzip", ["-q", archive, "-d", folder]);

/** Files' samples by another decoder than the player's, which is slow to start. Mono is given in both channels. */
export function allDecoded(paths: string[]): Stereo[] {
    const copy = (i: number): string => scratch(`decoded-${i}.wav`);
    ffmpeg(
        ...paths.flatMap(path => ["-i", path]),
        ...paths.flatMap((_, i) => ["-map", `${i}:a:0`, "-map_metadata", "-1", "-c:a", "pcm_f32le", copy(i)]));
    return paths.map((_, i) => samplesIn(readFileSync(copy(i))));
}

export const decoded = (path: string): Stereo => allDecoded([path])[0];

function samplesIn(wav: Buffer): Stereo {
    const channels = wav.readUInt16LE(22);
    const all = new Float32Array(new Uint8Array(wav.subarray(wav.indexOf("data") + 8)).buffer);
    const samples = singles(all.length / channels);
    for (let n = 0; n < samples.left.length; n++) {
        samples.left[n] = all[channels * n];
        samples.right[n] = all[channels * n + channels - 1];
    }
    return samples;
}

let scratchFolder: string | undefined;

/** A path in a folder that goes when the process ends. */
export function scratch(name: string): string {
    if (!scratchFolder) {
        const folder = scratchFolder = mkdtempSync(join(tmpdir(), "ussr-player-"));
        process.on("exit", () => { rmSync(folder, { recursive: true, force: true }); });
    }
    return join(scratchFolder, name);
}

export const bytesAt = (path: string): Uint8Array<ArrayBuffer> => new Uint8Array(readFileSync(path));

export const tagsByFfmpeg = (path: string): Map<string, string> => new Map(
    [...String(ffmpeg("-i", path, "-f", "ffmetadata", "-")).matchAll(/^(\w+)=(.*)$/gm)]
        .map(([, key, value]) => [key, value]));
