import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Preset } from "../../format/notes.ts";
import { controlsOf, NEUTRAL, NEUTRAL_STRIP, type Settings, type StripSettings } from "../../remix/settings.ts";
import type { Member } from "../../separation/roster.ts";

/** What a listener has set for one song. */
export class Mixer {
    readonly members: ReadonlySignal<readonly Member[]>;
    readonly chosen = signal(NEUTRAL);
    readonly isOriginalHeld = signal(false);

    /** The object whose puck or strip is under the pointer. Both light up. */
    readonly pointedAt = signal<number | undefined>(undefined);

    /** A link may solo an object that this song lacks, and nothing on the page could undo that. */
    readonly settings = computed<Settings>(() => {
        const { strips, outputDb } = this.chosen.value;
        const present = new Set(this.members.value.map(({ index }) => index));
        if (present.size === 0) return NEUTRAL;
        return { strips: strips.map((strip, index) => present.has(index) ? strip : NEUTRAL_STRIP), outputDb };
    });

    readonly heard = computed(() => controlsOf(this.isOriginalHeld.value ? NEUTRAL : this.settings.value));

    constructor(members: ReadonlySignal<readonly Member[]>) {
        this.members = members;
    }

    change(index: number, change: Partial<StripSettings>): void {
        const { strips, outputDb } = this.chosen.value;
        this.chosen.value = { strips: strips.with(index, { ...strips[index], ...change }), outputDb };
    }

    isAt({ strips }: Preset): boolean {
        return this.members.value.every(({ index }) => {
            const [one, other] = [strips[index], this.settings.value.strips[index]];
            return one.gainDb === other.gainDb && one.pan === other.pan
                && one.isMuted === other.isMuted && one.isSoloed === other.isSoloed;
        });
    }

    /** Takes a preset, or goes back to the original if it is there already. The output's gain stays. */
    toggle(preset: Preset): void {
        this.chosen.value = { ...this.chosen.value, strips: this.isAt(preset) ? NEUTRAL.strips : preset.strips };
    }

    setOutput(outputDb: number): void {
        this.chosen.value = { ...this.chosen.value, outputDb };
    }

    reset(): void {
        this.chosen.value = NEUTRAL;
    }
}
