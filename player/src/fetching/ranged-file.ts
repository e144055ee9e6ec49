// A file is fetched in runs: requests that go on from some place until they meet what has come already. A read that
// cannot wait starts a run at its own place, and the gaps are filled when nothing else is wanted.
import type { Arrival } from "../bytes.ts";
import { Refusal } from "../refusal.ts";
import { Pending } from "../turns.ts";
import { type Answer, ask, partsOf } from "./request.ts";

const PAGE_BYTES = 1 << 14;

/** A run that is this near gets there about as soon as a new request would. */
const NEAR_BYTES = 1 << 17;

/** The audio, its data, and a look somewhere else. */
const MOST_RUNS = 3;

/** While a read waits, a run that none has waited on for this long gives up its share of the line. */
const STALE_MILLISECONDS = 1000;

const RETRY_MILLISECONDS = 1000;

interface Run {
    at: number;
    wantedAt: number;
    readonly stop: AbortController;
}

/** Another site shows only the second. */
const versionOf = ({ headers }: Response): string | null => headers.get("ETag") ?? headers.get("Last-Modified");

export class RangedFile implements Arrival {
    readonly bytes: Uint8Array<ArrayBuffer>;
    private readonly name: string;
    private readonly url: string;
    private readonly version: string | null;
    private readonly hasPage: Uint8Array;
    private readonly runs = new Set<Run>();
    private readonly waiting = new Set<() => void>();
    private missingPages: number;
    private lastWantedPage = 0;
    private failure: Refusal | undefined;

    /** `first` is the answer for the range from 0 on, which `stop` ends. */
    constructor(name: string, length: number, first: Answer, stop: AbortController) {
        this.name = name;
        this.url = first.url;
        this.version = versionOf(first.response);
        this.bytes = new Uint8Array(length);
        this.missingPages = Math.ceil(length / PAGE_BYTES);
        this.hasPage = new Uint8Array(this.missingPages);
        void this.follow({ at: 0, wantedAt: performance.now(), stop }, first.body);
    }

    get isWhole(): boolean {
        return this.missingPages === 0;
    }

    get receivedBytes(): number {
        return Math.min((this.hasPage.length - this.missingPages) * PAGE_BYTES, this.bytes.length);
    }

    need(from: number, to: number): void {
        if (this.firstMissing(from, to) === undefined) return;
        throw new Pending(async (isUrgent, signal) => {
            if (signal) signal.onabort = () => { this.wake(); };
            for (let page; (page = this.firstMissing(from, to)) !== undefined && !signal?.aborted;) {
                if (this.failure) throw this.failure;
                if (isUrgent) this.want(page);
                await new Promise<void>(resolve => this.waiting.add(resolve));
            }
        });
    }

    /** For a connection that has gone quiet. */
    reconnect(): void {
        for (const run of this.runs) this.drop(run);
        this.goOn();
    }

    private firstMissing(from: number, to: number): number | undefined {
        for (let page = Math.floor(from / PAGE_BYTES); !this.isWhole && from < to && page * PAGE_BYTES < to; page++)
            if (this.hasPage[page] === 0) return page;
        return undefined;
    }

    private want(page: number): void {
        const now = performance.now();
        this.lastWantedPage = page;
        const run = [...this.runs].find(({ at }) => {
            const between = this.hasPage.subarray(Math.floor(at / PAGE_BYTES), page + 1);
            return between.length > 0 && between.length * PAGE_BYTES <= NEAR_BYTES && !between.includes(1);
        }) ?? this.start(page);
        run.wantedAt = now;
        [...this.runs].sort((one, other) => other.wantedAt - one.wantedAt).forEach((each, rank) => {
            if (each !== run && (rank >= MOST_RUNS || now - each.wantedAt > STALE_MILLISECONDS)) this.drop(each);
        });
    }

    private start(page: number): Run {
        const run = { at: page * PAGE_BYTES, wantedAt: performance.now(), stop: new AbortController() };
        void this.follow(run, this.bodyFor(run));
        return run;
    }

    private drop(run: Run): void {
        this.runs.delete(run);
        run.stop.abort();
    }

    private async* bodyFor({ at, stop: { signal } }: Run): Answer["body"] {
        const nextPresent = this.hasPage.indexOf(1, at / PAGE_BYTES);
        const end = nextPresent < 0 ? this.bytes.length : nextPresent * PAGE_BYTES;
        // A browser's cache lets one request for a file wait for another.
        const headers = { Range: `bytes=${at}-${end - 1}` };
        const response = await ask(this.url, { signal, headers, cache: "no-store" });
        const { ok, status } = response;
        if (status >= 500 || status === 429) throw new Error("The server is busy.");
        if (!ok) throw new Refusal(`The server has stopped giving ${this.name}: it answered ${status}.`);
        if (versionOf(response) !== this.version)
            throw new Refusal(`${this.name} was changed on the server while it was fetched. Load the page again.`);
        let unwanted = status === 206 ? 0 : at;
        for await (const part of partsOf(response)) {
            if (part.length > unwanted) yield part.subarray(unwanted);
            unwanted = Math.max(unwanted - part.length, 0);
        }
    }

    private async follow(run: Run, body: Answer["body"]): Promise<void> {
        const start = run.at;
        this.runs.add(run);
        try {
            for await (const part of body) {
                if (!this.runs.has(run) || !this.take(run, part)) break;
            }
        } catch (error) {
            if (error instanceof Refusal) this.failure = error;
        }
        // A run that brought nothing keeps its place for a while, so that a failing server is not hammered.
        if (run.at - start < PAGE_BYTES && run.at < this.bytes.length && this.runs.has(run) && !this.failure)
            await new Promise(resolve => setTimeout(resolve, RETRY_MILLISECONDS));
        this.drop(run);
        this.goOn();
    }

    /** Returns whether the run should go on. */
    private take(run: Run, part: Uint8Array): boolean {
        const { bytes, hasPage } = this;
        const first = Math.floor(run.at / PAGE_BYTES);
        const taken = part.subarray(0, bytes.length - run.at);
        bytes.set(taken, run.at);
        run.at += taken.length;
        const next = run.at === bytes.length ? hasPage.length : Math.floor(run.at / PAGE_BYTES);
        for (let page = first; page < next; page++) {
            this.missingPages -= 1 - hasPage[page];
            hasPage[page] = 1;
        }
        if (next > first) this.wake();
        return hasPage[next] === 0;
    }

    private goOn(): void {
        const page = this.firstMissing(this.lastWantedPage * PAGE_BYTES, this.bytes.length)
            ?? this.firstMissing(0, this.bytes.length);
        if (this.runs.size === 0 && page !== undefined && !this.failure) this.start(page);
        this.wake();
    }

    private wake(): void {
        for (const resolve of this.waiting) resolve();
        this.waiting.clear();
    }
}
