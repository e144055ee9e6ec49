import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Span } from "../../audio/messages.ts";
import { clamp } from "../../numbers.ts";
import type { Transport } from "./transport.ts";

/** No closer than the waveform was measured. */
const MOST_TIMES = 128;
const FEWEST_SECONDS = 2;

/** The stretch of a song that the waveform shows. */
export class Zoom {
    readonly shown;
    readonly isWhole: ReadonlySignal<boolean>;
    readonly isClosest: ReadonlySignal<boolean>;
    private readonly transport: Transport;
    private readonly fewestSamples: number;

    constructor(transport: Transport) {
        const { length, sampleRate } = this.transport = transport;
        this.shown = signal<Span>({ start: 0, end: length });
        this.fewestSamples = Math.min(Math.ceil(Math.max(length / MOST_TIMES, FEWEST_SECONDS * sampleRate)), length);
        this.isWhole = computed(() => this.samples === length);
        this.isClosest = computed(() => this.samples === this.fewestSamples);
    }

    get samples(): number {
        return this.shown.value.end - this.shown.value.start;
    }

    /** From 0 at the left edge to 1 at the right, and beyond those out of view. */
    shareOf(position: number): number {
        return (position - this.shown.value.start) / this.samples;
    }

    positionAt(share: number): number {
        return clamp(this.shown.value.start + share * this.samples, 0, this.transport.length);
    }

    /** Comes so many times closer, with the loop in the middle, or else the place that is playing. */
    by(times: number): void {
        const { loop: { value: loop }, position } = this.transport;
        this.about(loop ? (loop.start + loop.end) / 2 : position.value, 0.5, times);
    }

    /** The same, with a position at some share of the width. */
    about(position: number, share: number, times: number): void {
        const { length } = this.transport;
        const samples = clamp(Math.round(this.samples / times), this.fewestSamples, length);
        const start = clamp(Math.round(position - share * samples), 0, length - samples);
        this.shown.value = { start, end: start + samples };
    }

    moveTo(start: number): void {
        this.about(start, 0, 1);
    }

    /** Turns the page when playing has left the view, but not while the listener looks elsewhere. */
    follow(before: number): void {
        const { value: position } = this.transport.position;
        const isShown = (at: number): boolean => this.shareOf(at) >= 0 && this.shareOf(at) <= 1;
        if (isShown(before) && !isShown(position)) this.about(position, 0.05, 1);
    }

    reveal(position: number): void {
        if (this.shareOf(position) < 0 || this.shareOf(position) > 1) this.about(position, 0.5, 1);
    }
}
