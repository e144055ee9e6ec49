import { REST } from "../format/constants.ts";
import type { Header } from "../format/header.ts";
import type { Colour, Notes } from "../format/notes.ts";
import { NotesCollector } from "../format/notes-collector.ts";
import { homeOf, positionOf } from "../remix/pan-law.ts";
import { plainText } from "../text.ts";

/** One of a song's objects, as a listener sees it. */
export interface Member {
    readonly index: number;
    readonly name: string;

    /** Where it was mixed, from -1 (left) to 1 (right). */
    readonly position: number;

    /** The artist's choice, if there is one. */
    readonly colour: Colour | undefined;
}

interface Entry {
    name: string;
    positionSum: number;
    sightings: number;
    position: number;
}

/** A home wanders with the music, and a control should stand still. So its mean is followed only past this. */
const POSITION_TOLERANCE = 0.12;

export const defaultName = (index: number): string => index === REST ? "Rest" : `Object ${index + 1}`;

/** Gathers a song's objects and notes from its frames, each of which has one name at most. */
export class Roster {
    /** Changes whenever an object, its name or its position becomes known or moves, and with the notes. */
    revision = 0;
    private readonly entries = new Map<number, Entry>();
    private readonly present = new Set<number>();
    private namesTag = NaN;
    private collector = new NotesCollector();

    get notes(): Notes {
        return this.collector.notes;
    }

    get areNotesArriving(): boolean {
        return this.collector.areArriving;
    }

    get members(): Member[] {
        return [...this.present].sort((one, other) => one - other).map(index => {
            const { name, position } = this.entry(index);
            return { index, name: name || defaultName(index), position, colour: this.notes.colours.get(index) };
        });
    }

    get isEveryStemNamed(): boolean {
        return [...this.present].every(index => index === REST || this.entry(index).name !== "");
    }

    take(header: Header, isSwapped: boolean): void {
        if (header.namesTag !== this.namesTag) {
            this.namesTag = header.namesTag;
            this.entries.clear();
            this.present.clear();
            this.collector = new NotesCollector();
        }
        const { notes } = this;
        if (header.notesPiece) this.collector.take(header.notesPiece);
        if (this.notes !== notes) this.revision++;
        for (const index of header.present) {
            if (!this.present.has(index)) this.revision++;
            this.present.add(index);
        }
        for (const { index, homeDegrees } of header.sounding) {
            const entry = this.entry(index);
            entry.positionSum += positionOf(homeOf(homeDegrees, isSwapped));
            const mean = entry.positionSum / ++entry.sightings;
            if (Math.abs(mean - entry.position) <= POSITION_TOLERANCE) continue;
            entry.position = Math.abs(mean) > POSITION_TOLERANCE ? mean : 0;
            this.revision++;
        }
        if (header.name) {
            const entry = this.entry(header.name.index);
            const name = plainText(new TextDecoder().decode(header.name.utf8));
            if (name !== entry.name) this.revision++;
            entry.name = name;
        }
    }

    private entry(index: number): Entry {
        const entry = this.entries.get(index) ?? { name: "", positionSum: 0, sightings: 0, position: 0 };
        this.entries.set(index, entry);
        return entry;
    }
}
