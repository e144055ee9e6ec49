import { checkSum } from "./check-sum.ts";
import { NO_NOTES, type Notes, readNotes } from "./notes.ts";

const [HEAD_BYTES, DATA_BYTES, MOST_PIECES] = [4, 24, 128];

/** Joins the pieces that frames carry of a song's notes. */
export class NotesCollector {
    /** They say nothing until they are whole. */
    notes: Notes = NO_NOTES;
    private readonly pieces = new Map<number, Uint8Array>();
    private tag = NaN;
    private count = 0;

    /** Whether the song has notes that are not yet whole. */
    get areArriving(): boolean {
        return this.pieces.size < this.count;
    }

    take(piece: Uint8Array): void {
        const [low, high, index, count] = piece;
        const data = piece.subarray(HEAD_BYTES);
        const hasItsLength = index === count - 1 ? data.length <= DATA_BYTES : data.length === DATA_BYTES;
        if (data.length === 0 || index >= count || count > MOST_PIECES || !hasItsLength) return;
        const tag = low | high << 8;
        if (tag !== this.tag || count !== this.count) {
            this.pieces.clear();
            [this.tag, this.count, this.notes] = [tag, count, NO_NOTES];
        }
        if (this.pieces.has(index)) return;
        this.pieces.set(index, data);
        if (this.areArriving) return;
        const inOrder = [...this.pieces].sort(([one], [other]) => one - other);
        const bytes = Uint8Array.from(inOrder.flatMap(([, each]) => [...each]));
        if ((checkSum(bytes) & 0xffff) === tag) this.notes = readNotes(bytes);
        else this.pieces.clear();
    }
}
