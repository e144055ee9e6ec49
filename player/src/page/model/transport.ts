import { signal } from "@preact/signals";
import type { Cue, PlayheadReport, Span } from "../../audio/messages.ts";
import type { Output } from "../../audio/output.ts";
import { clamp } from "../../numbers.ts";
import type { Health } from "../../separation/block.ts";

const SHORTEST_LOOP_SECONDS = 0.25;

/** After this the meters have fallen, and the audio device is let go to save a battery. */
const IDLE_MILLISECONDS = 2000;

/** One playhead serves song after song, so no two of their cues have the same number. */
let cues = 0;

const isWithin = ({ start, end }: Span, position: number): boolean => start <= position && position < end;

/** Play, pause, seek and loop. Positions are in samples. */
export class Transport {
    readonly sampleRate: number;
    readonly length: number;
    readonly isPlaying = signal(false);

    /** Whether it is playing, but silent until more of the song has arrived or been decoded. */
    readonly isWaiting = signal(false);
    readonly position = signal(0);
    readonly loop = signal<Span | undefined>(undefined);
    readonly health = signal<Health>("intact");
    private readonly output: Output;
    private readonly lifetime: AbortSignal;
    private readonly sendCue: (cue: Cue) => void;
    private cueNumber = 0;
    private idleTimer: ReturnType<typeof setTimeout> | undefined;

    constructor(output: Output, length: number, lifetime: AbortSignal, sendCue: (cue: Cue) => void) {
        this.output = output;
        this.sampleRate = output.context.sampleRate;
        this.length = length;
        this.lifetime = lifetime;
        this.sendCue = sendCue;
        output.context.onstatechange = () => {
            if (output.context.state !== "running" && this.isPlaying.value) this.pause();
        };
        this.pause();
        this.cue(0, false);
    }

    /** A browser that wants a gesture first leaves the promise waiting, and the song paused. */
    async play(): Promise<void> {
        clearTimeout(this.idleTimer);
        await this.output.context.resume();
        if (this.lifetime.aborted) return;
        this.isPlaying.value = true;
        this.output.send({ kind: "run", isRunning: true });
    }

    pause(): void {
        const { context, send } = this.output;
        this.isPlaying.value = false;
        send({ kind: "run", isRunning: false });
        clearTimeout(this.idleTimer);
        this.idleTimer = setTimeout(() => {
            if (context.state === "running" && !this.lifetime.aborted) void context.suspend();
        }, IDLE_MILLISECONDS);
    }

    toggle(): void {
        if (this.isPlaying.value) this.pause();
        else void this.play();
    }

    /** A loop stays. From outside it, playing goes on until it comes to the loop's end or the song's. */
    seek(wanted: number): void {
        this.cue(clamp(Math.round(wanted), 0, this.length - 1), false);
    }

    setLoop(wanted: Span | undefined): void {
        const loop = this.loop.value = wanted && this.fitted(wanted);
        if (loop && !isWithin(loop, this.position.value)) this.cue(loop.start, false);
        else this.cue(this.position.value, true);
    }

    /** Returns whether the song has just ended. */
    hear({ cueNumber, position, hasEnded, isWaiting, health }: PlayheadReport): boolean {
        this.isWaiting.value = isWaiting;
        if (cueNumber !== this.cueNumber) return false;
        this.position.value = Math.min(position, this.length - 1);
        this.health.value = health;
        if (!hasEnded) return false;
        this.pause();
        this.seek(0);
        return true;
    }

    private fitted(span: Span): Span {
        const shortest = Math.min(Math.round(SHORTEST_LOOP_SECONDS * this.sampleRate), this.length);
        const start = clamp(Math.round(span.start), 0, this.length - shortest);
        return { start, end: clamp(Math.round(span.end), start + shortest, this.length) };
    }

    private cue(position: number, continues: boolean): void {
        this.position.value = position;
        this.cueNumber = ++cues;
        this.output.send({ kind: "expect", cueNumber: this.cueNumber });
        this.sendCue({ number: this.cueNumber, position, loop: this.loop.value, continues });
    }
}
