import { REST } from "../../format/constants.ts";
import type { Colour } from "../../format/notes.ts";
import type { Member } from "../../separation/roster.ts";

/** The editor's colours for the objects, by number. Rest is last. */
const OBJECT_COLOURS = [
    "#ff8a5c", "#5ca8ff", "#5fdba0", "#f77fbe", "#f5cf5b", "#ac8fff", "#4fd6e3", "#b7de62", "#ff7585",
    "#8796ff", "#e0ac7e", "#db88f2", "#7fcb78", "#9ccff5", "#ffae45", "#45bdae", "#a3abba",
];

/** Dark text stands on an object's colour, and that on a dark ground. This gives both a contrast of 4.5. */
const LEAST_LUMINANCE = 0.22;

const linear = (part: number): number => ((part / 255 + 0.055) / 1.055) ** 2.4;

/** An artist's colour, with as much white as it needs. */
function legible(colour: Colour): string {
    for (let white = 0; ; white += 0.05) {
        const [red, green, blue] = colour.map(part => Math.round(part + white * (255 - part)));
        const luminance = 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
        if (luminance >= LEAST_LUMINANCE) return `rgb(${red} ${green} ${blue})`;
    }
}

/** A style that gives an element, and all within it, an object's colour. */
export const accentOf = ({ index, colour }: Member): Record<string, string> =>
    ({ "--accent": colour ? legible(colour) : OBJECT_COLOURS[index] });

/** What stands on an object's puck, and before its name on its strip. */
export const badgeOf = ({ index }: Member): string => index === REST ? "R" : String(index + 1);
