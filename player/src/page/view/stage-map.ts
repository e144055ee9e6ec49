import { clamp } from "../../numbers.ts";
import { FULL_PAN } from "../../remix/settings.ts";
import { asPan, gainAt, heightOf } from "./scales.ts";

/** An object's home stays clear of the edges, so that there is always room to pan it either way. */
const HOME_LIMIT = 0.92;

/** A stage under this width is a phone's, and has no room for margins. */
const NARROW_WIDTH = 560;

/** Where pans and gains lie on a stage of a given size. Its sides bound the area that a puck's centre can reach. */
export class StageMap {
    readonly left: number;
    readonly right: number;
    readonly top: number;
    readonly bottom: number;

    /** How far the lines and hills run past the sides. */
    readonly overhang: number;

    constructor(width: number, height: number) {
        this.overhang = width < NARROW_WIDTH ? 6 : 28;
        this.left = 44 + this.overhang;
        this.right = width - 24 - this.overhang;
        this.top = Math.min(38, Math.max(0.12 * height, 18));
        this.bottom = height - Math.min(36, this.top + 8);
    }

    get width(): number {
        return this.right - this.left;
    }

    /** From -1 (left) to 1 (right). */
    x(position: number): number {
        return this.left + (1 + position) * this.width / 2;
    }

    y(decibels: number): number {
        return this.bottom - heightOf(decibels) * (this.bottom - this.top);
    }

    /** A pan of 0 is the object's home, and the ends are the sides. */
    pannedX(homeX: number, pan: number): number {
        return homeX + pan / FULL_PAN * this.room(homeX, pan);
    }

    panAt(homeX: number, x: number): number {
        return asPan(FULL_PAN * (x - homeX) / this.room(homeX, x - homeX));
    }

    gainAt(y: number): number {
        return gainAt((this.bottom - y) / (this.bottom - this.top));
    }

    /** Most of a mix is in the centre, so objects that would cover one another stand side by side. */
    homes(positions: readonly number[], spacing: number): number[] {
        // With the spacing taken out this is isotonic regression, solved by pooling adjacent violators.
        const order = [...positions.keys()].sort((one, other) => positions[one] - positions[other]);
        const pools: { sum: number; count: number }[] = [];
        order.forEach((index, rank) => {
            let pool = { sum: this.x(positions[index]) - rank * spacing, count: 1 };
            for (let last = pools.at(-1); last && last.sum / last.count > pool.sum / pool.count; last = pools.at(-1)) {
                pool = { sum: pool.sum + last.sum, count: pool.count + last.count };
                pools.pop();
            }
            pools.push(pool);
        });
        const first = this.x(-HOME_LIMIT);
        const lastStart = Math.max(first, this.x(HOME_LIMIT) - (order.length - 1) * spacing);
        const starts = pools.flatMap(({ sum, count }) =>
            Array<number>(count).fill(clamp(sum / count, first, lastStart)));
        return positions.map((_, index) => Math.round(starts[order.indexOf(index)] + order.indexOf(index) * spacing));
    }

    private room(homeX: number, direction: number): number {
        return Math.max(1, direction < 0 ? homeX - this.left : this.right - homeX);
    }
}
