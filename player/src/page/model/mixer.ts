import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Preset } from "../../format/notes.ts";
import { AS_RECORDED, fittedPace, type Pace } from "../../remix/pace.ts";
import { controlsOf, NEUTRAL, NEUTRAL_STRIP, type Settings, type StripSettings } from "../../remix/settings.ts";
import type { Member } from "../../separation/roster.ts";
import { STRETCH_CODE } from "./stretch-code.ts";

const keyOf = ({ name }: Member): string => name.toLowerCase();

/** What a listener has set for one song. */
export class Mixer {
    readonly members: ReadonlySignal<readonly Member[]>;
    readonly pace = signal(AS_RECORDED);
    readonly isOriginalHeld = signal(false);

    /** The object whose puck or strip is under the pointer. Both light up. */
    readonly pointedAt = signal<number | undefined>(undefined);
    private readonly own = signal<readonly (StripSettings | undefined)[]>(NEUTRAL.strips.map(() => undefined));
    private readonly outputDb = signal(0);

    /** By name, from the album's earlier songs. They serve the objects that have not been set in this one. */
    private readonly inherited = signal<ReadonlyMap<string, StripSettings>>(new Map());

    readonly chosen = computed<Settings>(() => ({
        outputDb: this.outputDb.value,
        strips: this.own.value.map((strip, index) => {
            const member = this.members.value.find(each => each.index === index);
            return strip ?? (member && this.inherited.value.get(keyOf(member))) ?? NEUTRAL_STRIP;
        }),
    }));

    /** A link may solo an object that this song lacks, and nothing on the page could undo that. */
    readonly settings = computed<Settings>(() => {
        const { strips, outputDb } = this.chosen.value;
        const present = new Set(this.members.value.map(({ index }) => index));
        if (present.size === 0) return NEUTRAL;
        return { strips: strips.map((strip, index) => present.has(index) ? strip : NEUTRAL_STRIP), outputDb };
    });

    /** The original is heard at the same output gain, speed and key. */
    readonly heard = computed(() => controlsOf(
        this.isOriginalHeld.value ? { ...this.settings.value, strips: NEUTRAL.strips } : this.settings.value));

    constructor(members: ReadonlySignal<readonly Member[]>) {
        this.members = members;
    }

    set({ strips, outputDb }: Settings): void {
        this.own.value = strips;
        this.outputDb.value = outputDb;
    }

    /** Takes the settings of the song before. Speed and key are chosen for one song, and stay behind. */
    follow(before: Mixer): void {
        const { strips, outputDb } = before.chosen.value;
        const named = before.members.value.map(member => [keyOf(member), strips[member.index]] as const);
        this.inherited.value = new Map([...before.inherited.value, ...named]);
        this.outputDb.value = outputDb;
    }

    change(index: number, change: Partial<StripSettings>): void {
        this.own.value = this.own.value.with(index, { ...this.chosen.value.strips[index], ...change });
    }

    changePace(change: Partial<Pace>): void {
        if (STRETCH_CODE) this.pace.value = fittedPace({ ...this.pace.value, ...change });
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
        this.own.value = this.isAt(preset) ? NEUTRAL.strips : preset.strips;
    }

    setOutput(outputDb: number): void {
        this.outputDb.value = outputDb;
    }

    reset(): void {
        this.set(NEUTRAL);
        this.inherited.value = new Map();
        this.pace.value = AS_RECORDED;
    }
}
