// How gains and pans are laid out, stepped and written, as in the plugin's editor.
import { clamp } from "../../numbers.ts";
import { FULL_PAN, MOST_GAIN_DB, OFF_DB } from "../../remix/settings.ts";

const RANGE_DB = MOST_GAIN_DB - OFF_DB;

export const GAIN_MARKS = [12, 6, 0, -6, -12, -24, OFF_DB];

/** From 0 at the bottom to 1 at the top. Half of the travel goes to the 21 dB at the top, where remixing happens. */
export const heightOf = (decibels: number): number => ((decibels - OFF_DB) / RANGE_DB) ** 2;

/** To a tenth of a dB, so that what is shown is what is set. */
export const asGain = (decibels: number): number => Math.round(10 * clamp(decibels, OFF_DB, MOST_GAIN_DB)) / 10;

export const asPan = (pan: number): number => Math.round(clamp(pan, -FULL_PAN, FULL_PAN));

export const gainAt = (height: number): number => asGain(OFF_DB + RANGE_DB * Math.sqrt(Math.max(height, 0)));

export const steppedGain = (decibels: number, steps: number): number => asGain(decibels + steps);

/** A fine step is still a whole one of pan. */
export const steppedPan = (pan: number, steps: number): number =>
    asPan(pan + Math.sign(steps) * Math.max(5 * Math.abs(steps), 1));

export const signed = (value: number, digits: number): string =>
    (value > 0 ? "+" : value < 0 ? "−" : "") + Math.abs(value).toFixed(digits);

export const gainText = (decibels: number, digits = 1): string => decibels <= OFF_DB ? "Off" : signed(decibels, digits);

export const gainWithUnit = (decibels: number): string => gainText(decibels) + (decibels <= OFF_DB ? "" : " dB");

export const panText = (pan: number): string => (pan < 0 ? "L" : pan > 0 ? "R" : "") + String(Math.abs(pan));

export const spokenPan = (pan: number): string =>
    pan === 0 ? "as mixed" : `${Math.abs(pan)} to the ${pan < 0 ? "left" : "right"}`;

export const percent = (share: number): string => `${100 * share}%`;
