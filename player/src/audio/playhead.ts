// Objects are decoded ahead and remixed at the last moment, so that a fader is heard at once. Every start, stop and
// jump is a crossfade from a "tail": the little that would have come next.
import { OBJECTS } from "../format/constants.ts";
import { peakOf, toFade } from "../numbers.ts";
import { Remixer } from "../remix/remixer.ts";
import { type Block, BLOCK_SAMPLES, hasBit, type Health, trackAt } from "../separation/block.ts";
import { singles, type Stereo } from "../stereo.ts";
import type { Cue, Delivery, PlayheadOrder } from "./messages.ts";

const FADE_SECONDS = 0.005;

/** Enough to bridge the slow blocks after a seek, and soon enough made for it to feel instant. */
const STARTING_SECONDS = 0.12;

/** A longer lead, rather than a stutter: while the decoder is still being compiled, and after it has fallen behind. */
const RECOVERING_SECONDS = 0.6;

/** The blocks of one cue, in order. */
interface Reel {
    readonly cue: Cue;
    readonly blocks: Block[];

    /** The samples of the first block that have been played. */
    offset: number;
}

const samplesIn = ({ blocks, offset }: Reel): number => blocks.reduce((sum, block) => sum + block.length, -offset);

export class Playhead {
    /** Each object's peak before its gain, since this was last cleared. */
    readonly objectPeaks = new Float32Array(OBJECTS);
    health: Health = "intact";
    isSounding = false;
    hasEnded = false;
    private readonly sampleRate: number;
    private readonly remixer: Remixer;
    private readonly fadeSamples: number;
    private tail;
    private spareTail;
    private faded: number;
    private feed: MessagePort | undefined;
    private reel: Reel | undefined;
    private nextReel: Reel | undefined;
    private latestCueNumber = -1;
    private isRunning = false;
    private hasSounded = false;
    private leadSeconds = RECOVERING_SECONDS;
    private position = 0;

    constructor(sampleRate: number) {
        this.sampleRate = sampleRate;
        this.remixer = new Remixer(sampleRate);
        this.faded = this.fadeSamples = Math.round(FADE_SECONDS * sampleRate);
        this.tail = singles(this.fadeSamples);
        this.spareTail = singles(this.fadeSamples);
    }

    get cueNumber(): number {
        return this.reel?.cue.number ?? -1;
    }

    get isWaiting(): boolean {
        return this.isRunning && !this.isSounding;
    }

    /** Where it was so many samples ago, but not before a seek or a loop's jump. */
    positionBefore(samples: number): number {
        const { position, reel } = this;
        if (!reel || !this.isSounding) return position;
        const jumpedTo = position >= reel.cue.position ? reel.cue.position : 0;
        const loopStart = reel.cue.loop?.start ?? 0;
        return Math.max(position - samples, jumpedTo, position >= loopStart ? loopStart : 0);
    }

    obey(order: PlayheadOrder): void {
        if (order.kind === "controls") this.remixer.controls = order.controls;
        if (order.kind === "expect") this.latestCueNumber = order.cueNumber;
        if (order.kind === "run") this.isRunning = order.isRunning;
        if (order.kind === "feed") this.changeSong(order.port);
    }

    receive({ cue, block }: Delivery): void {
        if (cue.number > ((this.nextReel ?? this.reel)?.cue.number ?? -1)) {
            this.discard(this.nextReel);
            this.nextReel = { cue, blocks: [], offset: 0 };
            if (!this.isSounding) this.changeReel(this.nextReel);
        }
        (this.nextReel ?? this.reel)?.blocks.push(block);
    }

    render(into: Stereo, count: number): void {
        if (this.nextReel) this.changeReel(this.nextReel);
        this.startOrStop(count);
        this.pull(into, count);
    }

    private changeSong(feed: MessagePort): void {
        if (this.isSounding) this.beginFade();
        this.isSounding = this.hasSounded = this.hasEnded = false;
        this.reel = this.nextReel = undefined;
        this.leadSeconds = RECOVERING_SECONDS;
        this.health = "intact";
        if (this.feed) this.feed.onmessage = null;
        this.feed = feed;
        feed.onmessage = ({ data }: MessageEvent<Delivery>) => {
            this.receive(data);
        };
    }

    private has(reel: Reel | undefined, samples: number): reel is Reel {
        return reel !== undefined && (samplesIn(reel) >= samples || reel.blocks.at(-1)?.isLast === true);
    }

    /** The old reel plays on until the new one has a lead. */
    private changeReel(next: Reel): void {
        const lag = this.position - next.cue.position;
        const isCatchingUp = next.cue.continues && lag > 0 && lag < RECOVERING_SECONDS * this.sampleRate;
        const skipped = isCatchingUp ? lag : 0;
        if (this.isSounding && !this.has(next, skipped + STARTING_SECONDS * this.sampleRate)) return;
        if (this.isSounding) this.beginFade();
        this.discard(this.reel);
        this.reel = next;
        this.nextReel = undefined;
        this.position = next.cue.position;
        this.hasEnded = false;
        if (this.hasSounded) this.leadSeconds = STARTING_SECONDS;
        if (this.isSounding) this.advance(next, skipped);
    }

    private startOrStop(count: number): void {
        const { reel, isRunning, sampleRate } = this;
        const isOutdated = this.cueNumber < this.latestCueNumber;
        if (this.isSounding) {
            if (isRunning && this.has(reel, count + 2 * this.fadeSamples)) return;
            if (isRunning) this.leadSeconds = RECOVERING_SECONDS;
            this.beginFade();
            this.isSounding = false;
        } else if (isRunning && !isOutdated && this.has(reel, this.leadSeconds * sampleRate)) {
            // A song's own beginning needs no fade, and its first stroke would be the worse for one.
            if (this.position > 0) this.beginFade();
            this.remixer.jump();
            this.isSounding = this.hasSounded = true;
        }
    }

    private beginFade(): void {
        const tail = this.spareTail;
        this.pull(tail, this.fadeSamples);
        this.spareTail = this.tail;
        this.tail = tail;
        this.faded = 0;
    }

    private pull({ left, right }: Stereo, length: number): void {
        left.fill(0, 0, length);
        right.fill(0, 0, length);
        const { reel, tail, fadeSamples } = this;
        for (let done = 0; this.isSounding && reel && reel.blocks.length > 0 && done < length;) {
            const [block] = reel.blocks;
            const count = Math.min(block.length - reel.offset, length - done);
            this.remixer.render(block, reel.offset, count, left, right, done);
            this.meter(block, reel.offset, count);
            this.advance(reel, count);
            done += count;
        }
        for (let n = 0; n < length && this.faded < fadeSamples; n++, this.faded++) {
            const toGo = toFade(this.faded / fadeSamples);
            left[n] += toGo * (tail.left[this.faded] - left[n]);
            right[n] += toGo * (tail.right[this.faded] - right[n]);
        }
    }

    private advance(reel: Reel, samples: number): void {
        reel.offset += samples;
        while (reel.blocks.length > 0 && reel.offset >= reel.blocks[0].length) {
            const [block] = reel.blocks.splice(0, 1);
            reel.offset -= block.length;
            this.position = block.position + block.length;
            this.hasEnded = block.isLast;
            this.giveBack(block);
        }
        if (reel.blocks.length > 0) this.position = reel.blocks[0].position + reel.offset;
    }

    private meter({ samples, audible, health }: Block, offset: number, count: number): void {
        this.health = health;
        for (let index = 0; index < OBJECTS; index++) {
            if (!hasBit(audible, index)) continue;
            const at = trackAt(index) + offset;
            const right = peakOf(samples, at + BLOCK_SAMPLES, at + BLOCK_SAMPLES + count);
            this.objectPeaks[index] = Math.max(this.objectPeaks[index], peakOf(samples, at, at + count), right);
        }
    }

    private discard(reel: Reel | undefined): void {
        for (const block of reel?.blocks ?? []) this.giveBack(block);
    }

    private giveBack(block: Block): void {
        this.feed?.postMessage(block, [block.samples.buffer]);
    }
}
