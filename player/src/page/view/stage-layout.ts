import { clamp } from "../../numbers.ts";
import type { Settings } from "../../remix/settings.ts";
import type { Member } from "../../separation/roster.ts";
import type { StageMap } from "./stage-map.ts";

const ROOMY_SPACING = 48;
const MOST_CROWDED_SPACING = 38;

const LINE_HEIGHT = 15;
const LABEL_GAP = 11;
const MOST_LABEL_WIDTH = 90;

/** A name goes below its puck or above it, and in a crowd a line further off. */
const LABEL_ROWS = [[1, 0], [-1, 0], [1, 1], [-1, 1]];

/** About its centre. */
type Box = Readonly<Record<"x" | "y" | "width" | "height", number>>;

/** An object's place on the stage. */
export interface Place {
    readonly member: Member;
    readonly homeX: number;
    readonly x: number;
    readonly y: number;

    /** Undefined if its name would cover something wherever it stood. The puck's number is on its strip too. */
    label?: Box | undefined;
}

/** A crowd gets smaller pucks, closer together. */
export interface StageLayout {
    readonly map: StageMap;
    readonly places: readonly Place[];
    readonly isCrowded: boolean;
    readonly spacing: number;
    readonly radius: number;
}

const overlap = (one: Box, other: Box): boolean => Math.abs(one.x - other.x) < (one.width + other.width) / 2
    && Math.abs(one.y - other.y) < (one.height + other.height) / 2;

const ruler = document.createElement("canvas").getContext("2d");

function widthOf(name: string, isCrowded: boolean): number {
    if (ruler) ruler.font = `600 ${isCrowded ? 11 : 12}px Inter, system-ui, sans-serif`;
    return Math.min(Math.ceil(ruler?.measureText(name).width ?? Infinity) + 5, MOST_LABEL_WIDTH);
}

function placeLabels({ map, places, radius, isCrowded }: StageLayout): void {
    const taken: Box[] = places.map(({ x, y }) => ({ x, y, width: 2 * radius, height: 2 * radius }));
    for (const [side, line] of LABEL_ROWS) {
        for (const place of places.filter(({ label }) => !label).sort((one, other) => one.x - other.x)) {
            const width = widthOf(place.member.name, isCrowded);
            const x = clamp(place.x, map.left - map.overhang + width / 2, map.right + 24 - width / 2);
            const y = place.y + side * (radius + LABEL_GAP + line * LINE_HEIGHT);
            const label = { x, y, width, height: LINE_HEIGHT };
            const isInside = y >= LINE_HEIGHT / 2 && y <= map.bottom;
            if (isInside && !taken.some(box => overlap(label, box))) taken.push(place.label = label);
        }
    }
}

export function layOutStage(map: StageMap, members: readonly Member[], { strips }: Settings): StageLayout {
    const isCrowded = members.length * ROOMY_SPACING > 0.6 * map.width;
    const spacing = isCrowded ? Math.min(MOST_CROWDED_SPACING, 0.95 * map.width / members.length) : ROOMY_SPACING;
    const homes = map.homes(members.map(({ position }) => position), spacing);
    const places = members.map((member, i) => {
        const { pan, gainDb } = strips[member.index];
        return { member, homeX: homes[i], x: map.pannedX(homes[i], pan), y: map.y(gainDb) };
    });
    const radius = Math.min(isCrowded ? 11 : 14, Math.floor(spacing) / 2);
    const layout = { map, places, isCrowded, spacing, radius };
    placeLabels(layout);
    return layout;
}
