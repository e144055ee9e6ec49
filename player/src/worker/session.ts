import type { Cue } from "../audio/messages.ts";
import type { Recording } from "../files/mix.ts";
import type { Label } from "../files/tags.ts";
import { explain } from "../refusal.ts";
import type { OpenSong } from "../separation/opening.ts";
import { attempt, inSlices, nextTurn, type Pause, Pending, type Task } from "../turns.ts";
import { Feeder } from "./feeder.ts";
import type { SaveOrder, WorkerReport } from "./messages.ts";
import { saving } from "./saving.ts";
import { drawingWaveform } from "./waveform.ts";

/** Shares the worker's time among a song's jobs. Sound comes first: the others go on only while its lead is full. */
export class Session {
    private readonly report: (report: WorkerReport) => void;
    private readonly feeder: Feeder;
    private feeding: Promise<void> | undefined;
    private untilNextCue = new AbortController();
    private onCue: (() => void) | undefined;
    private readonly firstCue = new Promise<void>(resolve => this.onCue = resolve);
    private rosterRevision = NaN;
    private saveNumber = 0;

    constructor(opened: OpenSong, feed: MessagePort, report: (report: WorkerReport) => void) {
        this.report = report;
        this.feeder = new Feeder(opened.decoder, feed, () => {
            this.startFeeding();
        });
        this.take(opened);
    }

    /** How a job other than the sound waits. It takes bytes as they come, and asks for none out of turn. */
    readonly giveWay: Pause = async pending => {
        await this.firstCue;
        await (pending?.wait(false) ?? nextTurn());
        await this.feeding;
    };

    /** Goes on with another reading of the same song. */
    take({ decoder, source, warnings, whyNoData, sidecarFault }: OpenSong): void {
        const { sampleRate, length } = decoder.mix;
        this.feeder.decoder = decoder;
        this.rosterRevision = NaN;
        this.reportRoster();
        this.report({ kind: "summary", summary: { sampleRate, length, source, warnings, whyNoData, sidecarFault } });
    }

    follow(cue: Cue): void {
        this.untilNextCue.abort();
        this.untilNextCue = new AbortController();
        this.feeder.follow(cue);
        this.startFeeding();
        this.onCue?.();
    }

    async drawWaveform(recording: Recording): Promise<void> {
        await this.giveWay(undefined);
        await inSlices(drawingWaveform(recording, powers => {
            this.report({ kind: "waveform", powers });
        }), this.giveWay);
    }

    async save(whole: Promise<OpenSong & { label: Label }>, order: SaveOrder): Promise<void> {
        const number = ++this.saveNumber;
        const reportUnlessCancelled = (report: WorkerReport): void => {
            if (number === this.saveNumber) this.report(report);
        };
        try {
            const { song, label } = await whole;
            const task = saving(song, label, order, share => {
                reportUnlessCancelled({ kind: "saving", share });
            });
            const made = await inSlices(task, async pending => {
                await this.giveWay(pending);
                if (number !== this.saveNumber) throw new Error("The saving was cancelled.");
            });
            reportUnlessCancelled({ kind: "saved", ...made });
        } catch (error) {
            reportUnlessCancelled({ kind: "not saved", message: explain(error) });
        }
    }

    cancelSaving(): void {
        this.saveNumber++;
    }

    private startFeeding(): void {
        this.feeding ??= inSlices(this.feedingUntilFull(), pending =>
            pending?.wait(true, this.untilNextCue.signal) ?? nextTurn()).finally(() => {
            this.feeding = undefined;
        });
    }

    private* feedingUntilFull(): Task<void> {
        for (let fed; (fed = attempt(() => this.feeder.feed()));) {
            this.reportRoster();
            yield fed instanceof Pending ? fed : undefined;
        }
    }

    private reportRoster(): void {
        const { roster } = this.feeder.decoder;
        if (roster.revision !== this.rosterRevision)
            this.report({ kind: "members", members: roster.members, notes: roster.notes });
        this.rosterRevision = roster.revision;
    }
}
