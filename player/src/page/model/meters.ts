import { batch, signal } from "@preact/signals";
import type { PlayheadReport } from "../../audio/messages.ts";
import { OBJECTS } from "../../format/constants.ts";
import { clamp, listOf } from "../../numbers.ts";
import { type Controls, MOST_GAIN_DB, OFF_DB } from "../../remix/settings.ts";

const FALL_DB_PER_SECOND = 40;

/** Long enough to be seen. */
const LIMIT_LIGHT_MILLISECONDS = 500;

/** A peak meter's reading, which rises at once and falls slowly enough to read. */
export class Level {
    /** In dBFS, over the range of a fader, whose scale it shares. */
    readonly decibels = signal(OFF_DB);

    add(peak: number, seconds: number): void {
        const fallen = this.decibels.value - FALL_DB_PER_SECOND * seconds;
        this.decibels.value = clamp(Math.max(fallen, 20 * Math.log10(peak)), OFF_DB, MOST_GAIN_DB);
    }
}

export class Meters {
    /** After gain, mute and solo. */
    readonly objects = listOf(OBJECTS, () => new Level());
    readonly output = listOf(2, () => new Level());
    readonly isLimiting = signal(false);
    private lastHeard = performance.now();
    private lastLimited = -Infinity;

    hear({ objectPeaks, outputPeaks, isLimiting }: PlayheadReport, { levels }: Controls): void {
        const seconds = (performance.now() - this.lastHeard) / 1000;
        this.lastHeard = performance.now();
        if (isLimiting) this.lastLimited = this.lastHeard;
        batch(() => {
            for (const [index, level] of this.objects.entries()) level.add(objectPeaks[index] * levels[index], seconds);
            for (const [channel, level] of this.output.entries()) level.add(outputPeaks[channel], seconds);
            this.isLimiting.value = this.lastHeard - this.lastLimited < LIMIT_LIGHT_MILLISECONDS;
        });
    }
}
