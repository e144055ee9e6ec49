import { batch, signal } from "@preact/signals";
import { downloadZip } from "client-zip";
import type { Fetching } from "../../fetching/download.ts";
import { forWorker, type Source } from "../../fetching/request.ts";
import type { Label } from "../../files/tags.ts";
import { NO_NOTES } from "../../format/notes.ts";
import { explain, Refusal } from "../../refusal.ts";
import type { Member } from "../../separation/roster.ts";
import type { Made, SaveOrder, Summary, WorkerOrder, WorkerReport } from "../../worker/messages.ts";
import { decodeLossy } from "./lossy-decoding.ts";

/** The build puts the worker's program here. */
declare const WORKER_SOURCE: string;

/** A page that was opened from disk may start a worker from a blob, but not from a file. */
const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** A browser says nothing when a worker ends. Questions are counted, not seconds, since a page may be put to sleep. */
const ASKING_SECONDS = 0.25;
const MOST_UNANSWERED = 32;

/** Reading a large file's tags is one long step. */
const MOST_UNANSWERED_WHILE_OPENING = 240;

const STOPPED = "The decoder has stopped, perhaps for lack of memory. Open the song again.";

export interface Saved {
    readonly file: Blob;
    readonly warnings: readonly string[];
}

/** Several files go into one archive, because browsers block a run of downloads. */
const packed = async ({ content, warnings }: Made): Promise<Saved> =>
    ({ file: content instanceof Blob ? content : await downloadZip(content).blob(), warnings });

interface Waiting<T> {
    readonly resolve: (value: T) => void;
    readonly reject: (error: unknown) => void;
}

/** The page's end of the worker that holds one song. */
export class SongWorker {
    readonly summary = signal<Summary | undefined>(undefined);
    readonly label = signal<Label | undefined>(undefined);
    readonly members = signal<readonly Member[]>([]);
    readonly notes = signal(NO_NOTES);
    readonly waveform = signal<Float32Array>(new Float32Array());
    readonly fetching = signal<Fetching | undefined>(undefined);

    /** How far the latest saving has come, from 0 to 1. */
    readonly savedShare = signal(0);

    /** Why the worker has stopped, if it has. */
    readonly failure = signal<string | undefined>(undefined);

    /** Where the song's blocks come out. */
    readonly feed: MessagePort;
    readonly opened: Promise<Summary>;
    private readonly worker = new Worker(WORKER_URL);
    private readonly asking = setInterval(() => { this.ask(); }, 1000 * ASKING_SECONDS);
    private unanswered = 0;
    private opening: Waiting<Summary> | undefined;
    private saving: Waiting<Saved | undefined> | undefined;
    private isClosed = false;

    constructor(song: Source, sidecar: Source | undefined) {
        const { port1, port2 } = new MessageChannel();
        this.feed = port2;
        this.opened = new Promise((resolve, reject) => this.opening = { resolve, reject });
        this.worker.onmessage = ({ data }: MessageEvent<WorkerReport>) => {
            batch(() => { this.hear(data); });
        };
        this.worker.onerror = () => { this.fail(STOPPED); };
        Promise.all((sidecar ? [song, sidecar] : [song]).map(forWorker)).then(sources => {
            const contents = sources.filter(source => source instanceof ArrayBuffer);
            this.send({ kind: "open", sources, feed: port1 }, [port1, ...contents]);
        }).catch((error: unknown) => { this.fail(explain(error)); });
    }

    send(order: WorkerOrder, transfer: Transferable[] = []): void {
        this.worker.postMessage(order, transfer);
    }

    /** Gives undefined if it is cancelled. */
    async save(order: SaveOrder): Promise<Saved | undefined> {
        if (this.failure.value) throw new Refusal(this.failure.value);
        this.send(order);
        this.savedShare.value = 0;
        try {
            return await new Promise((resolve, reject) => this.saving = { resolve, reject });
        } finally {
            this.saving = undefined;
            if (this.isClosed) this.close();
        }
    }

    cancelSaving(): void {
        this.send({ kind: "cancel saving" });
        this.saving?.resolve(undefined);
    }

    /** A saving is finished first. */
    close(): void {
        this.isClosed = true;
        if (this.saving) return;
        clearInterval(this.asking);
        this.worker.terminate();
        this.opening?.reject(new Error("The song was closed."));
    }

    private ask(): void {
        if (++this.unanswered === (this.summary.value ? MOST_UNANSWERED : MOST_UNANSWERED_WHILE_OPENING))
            this.fail(STOPPED);
        if (this.unanswered === 1) this.send({ kind: "ask", secondsSinceLast: ASKING_SECONDS });
    }

    private fail(message: string): void {
        this.failure.value = message;
        this.fetching.value = undefined;
        for (const waiting of [this.opening, this.saving]) waiting?.reject(new Refusal(message));
    }

    private hear(report: WorkerReport): void {
        switch (report.kind) {
            case "decode":
                decodeLossy(report.bytes, report.sampleRate, report.of).then(samples => {
                    this.send({ kind: "decoded", samples }, [samples.left.buffer, samples.right.buffer]);
                }, (error: unknown) => { this.send({ kind: "not decoded", message: explain(error) }); });
                break;
            case "pulse":
                if (this.unanswered >= MOST_UNANSWERED && this.failure.value === STOPPED)
                    this.failure.value = undefined;
                this.unanswered = 0;
                this.fetching.value = this.failure.value ? undefined : report.fetching;
                break;
            case "summary":
                this.opening?.resolve(this.summary.value = report.summary);
                break;
            case "label":
                this.label.value = report.label;
                break;
            case "members":
                this.members.value = report.members;
                this.notes.value = report.notes;
                break;
            case "waveform":
                this.waveform.value = report.powers;
                break;
            case "saving":
                this.savedShare.value = report.share;
                break;
            case "saved":
                if (this.saving) packed(report).then(this.saving.resolve, this.saving.reject);
                break;
            case "not saved":
                this.saving?.reject(new Refusal(report.message));
                break;
            case "failed":
                this.fail(report.message);
                break;
        }
    }
}
