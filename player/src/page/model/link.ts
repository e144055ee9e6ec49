// A link's settings stand after its "#", which a browser never sends to a server: #1=-3.5,40,m&output=-2&loop=8,16
import { clamp } from "../../numbers.ts";
import { AS_RECORDED, fittedPace, type Pace } from "../../remix/pace.ts";
import { FULL_PAN, MOST_GAIN_DB, NEUTRAL, OFF_DB, type Settings, type StripSettings } from "../../remix/settings.ts";

export interface Linked {
    /** Which song of an album, from 0. */
    readonly track: number;
    readonly settings: Settings;
    readonly pace: Pace;
    readonly loopSeconds: readonly [start: number, end: number] | undefined;
}

/** Whatever is no number counts as 0. */
const numberIn = (text: string | null | undefined, least: number, most: number): number =>
    clamp(Number(text) || 0, least, most);

function stripOf(text: string | null): StripSettings {
    const [gain, pan, switches = ""] = (text ?? "").split(",");
    return {
        gainDb: numberIn(gain, OFF_DB, MOST_GAIN_DB),
        pan: numberIn(pan, -FULL_PAN, FULL_PAN),
        isMuted: switches.includes("m"),
        isSoloed: switches.includes("s"),
    };
}

export function readLink(hash: string): Linked {
    const fields = new URLSearchParams(hash.slice(1));
    const [start, end = 0] = (fields.get("loop") ?? "").split(",").map(text => numberIn(text, 0, Infinity));
    return {
        track: Math.floor(numberIn(fields.get("track"), 1, Infinity)) - 1,
        pace: fittedPace({
            speedPercent: Number(fields.get("speed")) || AS_RECORDED.speedPercent,
            semitones: Number(fields.get("key")),
        }),
        settings: {
            strips: NEUTRAL.strips.map((_, index) => stripOf(fields.get(String(index + 1)))),
            outputDb: numberIn(fields.get("output"), OFF_DB, MOST_GAIN_DB),
        },
        loopSeconds: end > start ? [start, end] : undefined,
    };
}

export function writeLink({ track, settings: { strips, outputDb }, pace, loopSeconds }: Linked): string {
    const fields = strips.flatMap(({ gainDb, pan, isMuted, isSoloed }, index) => {
        const switches = (isMuted ? "m" : "") + (isSoloed ? "s" : "");
        if (gainDb === 0 && pan === 0 && !switches) return [];
        return [`${index + 1}=${gainDb},${pan}${switches && ","}${switches}`];
    });
    if (outputDb !== 0) fields.push(`output=${outputDb}`);
    if (pace.speedPercent !== AS_RECORDED.speedPercent) fields.push(`speed=${pace.speedPercent}`);
    if (pace.semitones !== 0) fields.push(`key=${pace.semitones}`);
    if (track > 0) fields.unshift(`track=${track + 1}`);
    if (loopSeconds) fields.push(`loop=${loopSeconds.map(seconds => Number(seconds.toFixed(5))).join(",")}`);
    return fields.length > 0 ? `#${fields.join("&")}` : "";
}
