import type { Carrier } from "../carriers/carrier.ts";
import { MixFrames } from "../carriers/mix-frames.ts";
import { SidecarFollower } from "../carriers/sidecar-follower.ts";
import { Watermark } from "../carriers/watermark.ts";
import { Mix, type Recording } from "../files/mix.ts";
import { HOP } from "../format/constants.ts";
import { FrameParser } from "../format/frame.ts";
import type { Records } from "../format/sidecar.ts";
import { modulo } from "../numbers.ts";
import { patiently, type Task } from "../turns.ts";
import { type Block, BLOCK_SAMPLES, fadeFrom, hasBit, HOMES_AT, MIX_TRACK, newBlock, trackOf, worse } from "./block.ts";
import { HopDecoder } from "./hop-decoder.ts";
import type { Separator } from "./renderer.ts";
import type { Roster } from "./roster.ts";
import { type Survey, Surveyor } from "./survey.ts";

/** A mix, and the records that go with it unless its data is a watermark. */
export interface Song {
    readonly recording: Recording;
    readonly records?: { readonly sidecar: Records; readonly source: "sidecar" | "embedded data" } | undefined;
}

/** Gives a song's objects from any place in it. Its memory does not depend on the song's length. */
export class Decoder {
    readonly roster: Roster;
    readonly mix: Mix;
    private readonly carrier: Carrier;
    private readonly frames: MixFrames;
    private readonly parser: FrameParser;
    private readonly hops: HopDecoder;
    private readonly onOldGrid = newBlock();
    private nextPosition = NaN;

    constructor({ recording, records }: Song, separator: Separator = "pcmv") {
        this.mix = new Mix(recording);
        const frames = this.frames = new MixFrames(this.mix);
        const parser = this.parser = new FrameParser(recording.sampleRate);
        this.carrier = records ? new SidecarFollower(frames, records.sidecar, records.source) : new Watermark(frames);
        this.hops = new HopDecoder(frames, this.carrier, parser, separator);
        this.roster = this.hops.roster;
    }

    /** One of these two comes before any decoding. */
    survey(): Task<Survey> {
        return new Surveyor(this.frames, this.carrier, this.parser, this.roster).survey();
    }

    glance(): Task<Survey> {
        return new Surveyor(this.frames, this.carrier, this.parser, this.roster).glance();
    }

    /** Fills a block from a position on, but not past `end`. It may be `Pending`. */
    decode(position: number, block: Block, end = this.mix.length): void {
        const length = Math.min(BLOCK_SAMPLES, end - position);
        this.fill(position, length, block);
        if ((block.health !== "intact" || this.carrier.isInDoubt) && this.carrier.search(position)) {
            this.onOldGrid.samples.set(block.samples);
            this.onOldGrid.audible = block.audible;
            this.hops.forget();
            this.fill(position, length, block);
            if (position === this.nextPosition) fadeFrom(this.onOldGrid, block, length);
        }
        this.nextPosition = position + length;
    }

    /** The whole song in order, through one block. */
    * decodeAll(take: (block: Block) => void): Task<void> {
        const block = newBlock();
        for (let position = 0; position < this.mix.length; position += BLOCK_SAMPLES) {
            yield* patiently(() => { this.decode(position, block); });
            take(block);
            yield;
        }
    }

    private fill(position: number, length: number, block: Block): void {
        Object.assign(block, { position, length, isLast: position + length === this.mix.length, audible: 0 });
        block.samples.fill(0);
        block.health = this.mix.read(position, trackOf(block, MIX_TRACK)) ? "intact" : "unreadable";
        for (let done = 0; done < length;) {
            const offset = modulo(position + done - this.carrier.origin, HOP);
            const count = Math.min(HOP - offset, length - done);
            const hop = this.hops.moveTo(position + done - offset);
            this.hops.objects.forEach(({ left, right }, index) => {
                if (!hasBit(hop.audible, index)) return;
                const track = trackOf(block, index);
                track.left.set(left.subarray(offset, offset + count), done);
                track.right.set(right.subarray(offset, offset + count), done);
            });
            block.health = worse(block.health, hop.health);
            block.present = done > 0 && block.present === 0 ? 0 : hop.present;
            block.audible |= hop.audible;
            done += count;
        }
        block.samples.set(this.hops.homes, HOMES_AT);
    }
}
