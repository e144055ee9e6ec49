import type { Cue } from "../audio/messages.ts";
import type { SongFile } from "../files/mix.ts";
import { explain } from "../refusal.ts";
import type { OpenSong } from "../separation/opening.ts";
import { inSlices, nextTurn } from "../turns.ts";
import { Feeder } from "./feeder.ts";
import type { SaveOrder, WorkerReport } from "./messages.ts";
import { saving } from "./saving.ts";
import { drawingWaveform } from "./waveform.ts";

/** Shares the worker's time among a song's jobs. Sound comes first: the others go on only while its lead is full. */
export class Session {
    private readonly opened: OpenSong;
    private readonly report: (report: WorkerReport) => void;
    private readonly feeder: Feeder;
    private feeding: Promise<void> | undefined;
    private rosterRevision: number;
    private saveNumber = 0;

    constructor(opened: OpenSong, feed: MessagePort, report: (report: WorkerReport) => void) {
        this.opened = opened;
        this.report = report;
        this.rosterRevision = opened.decoder.roster.revision;
        this.feeder = new Feeder(opened.decoder, feed, () => {
            this.startFeeding();
        });
    }

    follow(cue: Cue): void {
        this.feeder.follow(cue);
        this.startFeeding();
    }

    async drawWaveform(file: SongFile): Promise<void> {
        const show = (levels: Float32Array): void => {
            this.report({ kind: "waveform", levels });
        };
        await this.giveWay();
        await inSlices(drawingWaveform(file, show), () => this.giveWay());
    }

    async save(order: SaveOrder): Promise<void> {
        const number = ++this.saveNumber;
        const reportUnlessCancelled = (report: WorkerReport): void => {
            if (number === this.saveNumber) this.report(report);
        };
        const task = saving(this.opened.song, order, share => {
            reportUnlessCancelled({ kind: "saving", share });
        });
        try {
            const { file, warnings } = await inSlices(task, async () => {
                await this.giveWay();
                if (number !== this.saveNumber) throw new Error("The saving was cancelled.");
            });
            reportUnlessCancelled({ kind: "saved", file: await file, warnings });
        } catch (error) {
            reportUnlessCancelled({ kind: "not saved", message: explain(error) });
        }
    }

    cancelSaving(): void {
        this.saveNumber++;
    }

    private async giveWay(): Promise<void> {
        await nextTurn();
        await this.feeding;
    }

    private startFeeding(): void {
        this.feeding ??= inSlices(this.feedingUntilFull()).finally(() => {
            this.feeding = undefined;
        });
    }

    private* feedingUntilFull(): Generator<void, void> {
        const { roster } = this.opened.decoder;
        while (this.feeder.feed()) {
            if (roster.revision !== this.rosterRevision)
                this.report({ kind: "members", members: roster.members, notes: roster.notes });
            this.rosterRevision = roster.revision;
            yield;
        }
    }
}
