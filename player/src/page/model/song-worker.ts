import { signal } from "@preact/signals";
import { NO_NOTES } from "../../format/notes.ts";
import { Refusal } from "../../refusal.ts";
import type { Member } from "../../separation/roster.ts";
import type { SaveOrder, Summary, WorkerOrder, WorkerReport } from "../../worker/messages.ts";
import { decodeLossy } from "./lossy-decoding.ts";

/** The build puts the worker's program here. */
declare const WORKER_SOURCE: string;

/** A page that was opened from disk may start a worker from a blob, but not from a file. */
const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export interface Saved {
    readonly file: Blob;
    readonly warnings: readonly string[];
}

interface Waiting<T> {
    resolve(value: T): void;
    reject(error: unknown): void;
}

/** The page's end of the worker that holds one song. */
export class SongWorker {
    readonly members = signal<readonly Member[]>([]);
    readonly notes = signal(NO_NOTES);
    readonly waveform = signal<Float32Array>(new Float32Array());

    /** How far a saving has come, from 0 to 1, while there is one. */
    readonly savedShare = signal<number | undefined>(undefined);

    /** Why the worker has stopped since the song was opened, if it has. */
    readonly failure = signal<string | undefined>(undefined);
    private readonly worker = new Worker(WORKER_URL);
    private opening: Waiting<Summary> | undefined;
    private saving: Waiting<Saved | undefined> | undefined;

    /** The worker ends with the signal. */
    constructor(lifetime: AbortSignal) {
        this.worker.onmessage = ({ data }: MessageEvent<WorkerReport>) => {
            this.hear(data);
        };
        this.worker.onerror = () => {
            this.hear({ kind: "failed", message: "The decoder has stopped, perhaps for lack of memory." });
        };
        lifetime.addEventListener("abort", () => {
            this.worker.terminate();
            this.opening?.reject(lifetime.reason);
            this.saving?.resolve(undefined);
        });
    }

    send(order: WorkerOrder, transfer: Transferable[] = []): void {
        this.worker.postMessage(order, transfer);
    }

    /** Blocks go out through `feed`. */
    open(song: Blob, sidecar: Blob | undefined, feed: MessagePort): Promise<Summary> {
        this.send({ kind: "open", song, sidecar, feed }, [feed]);
        return new Promise((resolve, reject) => this.opening = { resolve, reject });
    }

    /** Gives undefined if it is cancelled. */
    save(order: SaveOrder): Promise<Saved | undefined> {
        this.send(order);
        this.savedShare.value = 0;
        return new Promise<Saved | undefined>((resolve, reject) => this.saving = { resolve, reject }).finally(() => {
            this.saving = this.savedShare.value = undefined;
        });
    }

    cancelSaving(): void {
        this.send({ kind: "cancel saving" });
        this.saving?.resolve(undefined);
    }

    private hear(report: WorkerReport): void {
        switch (report.kind) {
            case "decode":
                decodeLossy(report.bytes, report.sampleRate).then(samples => {
                    this.send({ kind: "decoded", samples }, [samples.left.buffer, samples.right.buffer]);
                }, (error: unknown) => this.opening?.reject(error));
                break;
            case "opened":
                this.members.value = report.summary.members;
                this.notes.value = report.summary.notes;
                this.opening?.resolve(report.summary);
                break;
            case "members":
                this.members.value = report.members;
                this.notes.value = report.notes;
                break;
            case "waveform":
                this.waveform.value = report.levels;
                break;
            case "saving":
                if (this.saving) this.savedShare.value = report.share;
                break;
            case "saved":
                this.saving?.resolve(report);
                break;
            case "not saved":
                this.saving?.reject(new Refusal(report.message));
                break;
            case "failed":
                this.failure.value = report.message;
                this.opening?.reject(new Refusal(report.message));
                break;
        }
    }
}
