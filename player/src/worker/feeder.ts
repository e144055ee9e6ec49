import type { Cue, Delivery } from "../audio/messages.ts";
import { listOf } from "../numbers.ts";
import { type Block, BLOCK_SAMPLES, fadeFrom, newBlock } from "../separation/block.ts";
import type { Decoder } from "../separation/decoder.ts";

/** How far decoding runs ahead of the sound. It rides out a stall, and is all the memory that playing takes. */
const LEAD_SECONDS = 1.5;

const LOOP_FADE_SAMPLES = 256;

/** Keeps a playhead supplied with a song's blocks, from the latest cue on. */
export class Feeder {
    /** It may be exchanged for another of the same song. */
    decoder: Decoder;
    private readonly port: MessagePort;
    private readonly leadBlocks: number;

    /** There are twice as many as the lead takes, since an old cue's still play while a new one's are made. */
    private readonly spare: Block[];
    private readonly pastLoop = newBlock();
    private cue: Cue | undefined;
    private position = 0;

    /** Where playing stops, or turns back to a loop's start. From beyond a loop, that is the song's end. */
    private end = 0;
    private newCueBlocks = 0;

    constructor(decoder: Decoder, port: MessagePort, onRoom: () => void) {
        this.decoder = decoder;
        this.port = port;
        this.leadBlocks = Math.ceil(LEAD_SECONDS * decoder.mix.sampleRate / BLOCK_SAMPLES);
        this.spare = listOf(2 * this.leadBlocks, newBlock);
        port.onmessage = ({ data }: MessageEvent<Block>) => {
            this.spare.push(data);
            onRoom();
        };
    }

    follow(cue: Cue): void {
        this.cue = cue;
        this.position = cue.position;
        this.end = cue.loop && cue.position < cue.loop.end ? cue.loop.end : this.decoder.mix.length;
        this.newCueBlocks = this.leadBlocks;
    }

    /** Sends one block, unless the playhead has enough or the song is over. Returns whether it did, or is `Pending`. */
    feed(): boolean {
        const { cue, decoder } = this;
        const hasRoom = this.newCueBlocks > 0 || this.spare.length > this.leadBlocks;
        if (!cue || !hasRoom || (!cue.loop && this.position >= this.end)) return false;
        const block = this.spare.at(-1);
        if (!block) return false;

        const { loop } = cue;
        if (loop && this.position >= this.end) {
            decoder.decode(this.end, this.pastLoop);
            decoder.decode(loop.start, block, loop.end);
            fadeFrom(this.pastLoop, block, Math.min(LOOP_FADE_SAMPLES, block.length));
            this.end = loop.end;
        } else {
            decoder.decode(this.position, block, this.end);
        }
        this.spare.pop();
        block.isLast &&= !loop;
        this.position = block.position + block.length;
        this.newCueBlocks--;
        this.port.postMessage({ cue, block } satisfies Delivery, [block.samples.buffer]);
        return true;
    }
}
