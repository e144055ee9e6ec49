// Songs for the tests, each made once, by the command.
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Stereo } from "../../src/stereo.ts";
import { allDecoded, decoded, ffmpeg, scratch, ussr } from "./programs.ts";

export const DEMO_OBJECTS = ["bass", "drums", "flute", "guitar", "keys", "strings"];
export const SHORT_SECONDS = 3;

export function made(name: string, make: (path: string) => unknown): string {
    const path = scratch(name);
    if (!existsSync(path)) make(path);
    return path;
}

export const written = (name: string, content: Uint8Array | string): string =>
    made(name, path => { writeFileSync(path, content); });

/** As `made`, but for all the processes of a run. It appears whole, and if two make it at once, the first stays. */
function madeForAll(name: string, make: (path: string) => unknown): string {
    const folder = join(process.env.USSR_TEST_SONGS ?? scratch(""), "shared");
    const path = join(folder, name);
    if (existsSync(path)) return path;
    mkdirSync(folder, { recursive: true });
    const draft = made(name, make);
    try {
        renameSync(draft, path);
    } catch (error) {
        if (!existsSync(path)) throw error;
    }
    return path;
}

export const demo = (name: string): string =>
    join(madeForAll("demo", folder => ussr("demo", "-o", folder)), name);

export const demoAs = (kind: string): string =>
    madeForAll(`demo.${kind}`, path => ussr("encode", demo("stems"), "-o", path, "--no-check"));

/** A few seconds of the built-in song, in which every part plays. */
export const shortStems = (): string => madeForAll("short-stems", folder => {
    mkdirSync(folder);
    const stretch = ["-ss", "12", "-t", String(SHORT_SECONDS)];
    ffmpeg(
        ...DEMO_OBJECTS.flatMap(name => [...stretch, "-i", demo(`stems/${name}.wav`)]),
        ...DEMO_OBJECTS.flatMap((name, i) => ["-map", `${i}:a`, "-c:a", "pcm_s24le", join(folder, `${name}.wav`)]));
});

/** Without options, its name says all about it, so a run needs only one. */
export const shortSong = (name: string, ...options: string[]): string =>
    (options.length > 0 ? made : madeForAll)(name, path => ussr("encode", shortStems(), "-o", path, ...options));

export const picture = (colour: string, pixels: number): string => made(`${colour}.png`, path =>
    ffmpeg("-f", "lavfi", "-i", `color=${colour}:${pixels}x${pixels}`, "-frames:v", "1", path));

/** Twelve objects, most of them near the centre. */
export const crowdedSong = (): string => madeForAll("crowd.flac", path => {
    const names = ["kick", "snare", "lead vocals", "backing vocals", "piano", "organ"];
    const copies = names.map((name, i) => made(`${name}.wav`, copy =>
        ffmpeg("-ss", "6", "-t", String(SHORT_SECONDS), "-i", demo(`stems/${DEMO_OBJECTS[i]}.wav`), "-ac", "1", copy)));
    ussr("encode", shortStems(), ...copies, "-o", path, "--no-check");
});

/** A mix with no watermark, and its sidecar. */
export function songWithSidecar(): [mix: string, sidecar: string] {
    const sidecar = scratch("plain.ussr");
    return [shortSong("plain.flac", "--no-watermark", "--sidecar", sidecar), sidecar];
}

/** Two steady low tones, `high` and `low`, among which any click stands out. */
export const toneStems = (seconds: number): string[] =>
    [["high", 313, 0.2, 0.3], ["low", 127, 0.3, 0.2]].map(([name, hertz, left, right]) => {
        const tone = `sin(2*PI*${hertz}*t)*min(1\\,20*t)`;
        const source = `aevalsrc=${left}*${tone}|${right}*${tone}:s=48000:d=${seconds}`;
        return made(`${name}.wav`, stem => ffmpeg("-f", "lavfi", "-i", source, "-c:a", "pcm_s24le", stem));
    });

export const toneSong = (): string =>
    madeForAll("tones.flac", path => ussr("encode", ...toneStems(20), "-o", path, "--embed"));

let outputs = 0;

export function wavsIn(folder: string): Map<string, Stereo> {
    const names = readdirSync(folder).sort();
    const audio = allDecoded(names.map(name => join(folder, name)));
    return new Map(names.map((name, i) => [name.replace(/\.wav$/, ""), audio[i]]));
}

export const splitByCommand = (song: string, ...options: string[]): Map<string, Stereo> =>
    wavsIn(made(`split-${outputs++}`, folder => ussr("split", song, "-o", folder, ...options)));

export const remixByCommand = (song: string, ...options: string[]): Stereo =>
    decoded(made(`remix-${outputs++}.wav`, path => ussr("remix", song, "-o", path, ...options)));
