import { clamp } from "../numbers.ts";

/** A song's speed and key, which are changed apart, and after the remix. */
export interface Pace {
    readonly speedPercent: number;
    readonly semitones: number;
}

export const LEAST_SPEED_PERCENT = 50;
export const MOST_SPEED_PERCENT = 150;
export const MOST_SEMITONES = 12;

export const AS_RECORDED: Pace = { speedPercent: 100, semitones: 0 };

export const fittedPace = ({ speedPercent, semitones }: Pace): Pace => ({
    speedPercent: clamp(Math.round(speedPercent), LEAST_SPEED_PERCENT, MOST_SPEED_PERCENT),
    semitones: clamp(Math.round(semitones) || 0, -MOST_SEMITONES, MOST_SEMITONES),
});

export const isAsRecorded = ({ speedPercent, semitones }: Pace): boolean => speedPercent === 100 && semitones === 0;

/** Seconds of the song in each second of sound. */
export const speedOf = ({ speedPercent }: Pace): number => speedPercent / 100;
