// A lossy song is decoded a piece at a time by the browser's WebCodecs, and only the latest pieces are kept.
import { singles, type Stereo } from "../stereo.ts";
import { attempt, Pending, whenThere } from "../turns.ts";
import type { Chunk, Recording } from "./mix.ts";
import type { Packets } from "./packets.ts";

const PIECE_SAMPLES = 1 << 15;

/** Enough for playing, saving and drawing at once, each in its own place. */
const KEPT_PIECES = 24;

/** It asks for the layout that the samples do not have: WebKitGTK on Debian 12 crashes if it need not convert them. */
function samplesIn(audio: AudioData): Stereo {
    const samples = singles(audio.numberOfFrames);
    if (audio.format === "f32-planar") {
        const pairs = new Float32Array(2 * audio.numberOfFrames);
        audio.copyTo(pairs, { planeIndex: 0, format: "f32" });
        for (let n = 0; n < samples.left.length; n++) {
            samples.left[n] = pairs[2 * n];
            samples.right[n] = pairs[2 * n + 1];
        }
    } else {
        audio.copyTo(samples.left, { planeIndex: 0, format: "f32-planar" });
        audio.copyTo(samples.right, { planeIndex: 1, format: "f32-planar" });
    }
    return samples;
}

/** Decodes from scratch, and gives what came out. A decoder may drop some of the first samples. */
async function decodeRun(config: AudioDecoderConfig, run: readonly EncodedAudioChunk[]): Promise<Stereo[]> {
    const parts: AudioData[] = [];
    // An error also rejects the flush.
    const decoder = new AudioDecoder({ output: audio => parts.push(audio), error: () => undefined });
    try {
        decoder.configure(config);
        for (const packet of run) decoder.decode(packet);
        await decoder.flush();
        return parts.filter(({ sampleRate, numberOfChannels, numberOfFrames }) =>
            sampleRate === config.sampleRate && numberOfChannels === 2 && numberOfFrames > 0).map(samplesIn);
    } finally {
        for (const audio of parts) audio.close();
        if (decoder.state !== "closed") decoder.close();
    }
}

export class Pieces implements Recording {
    readonly sampleRate: number;
    readonly length: number;
    private readonly packets: Packets;

    /** By number, with the one that was used longest ago first. */
    private readonly kept = new Map<number, Chunk | Promise<void>>();

    private constructor(packets: Packets) {
        this.packets = packets;
        this.sampleRate = packets.config.sampleRate;
        this.length = packets.length;
    }

    /** Undefined if this browser cannot do it, and for mono, which has only one layout. */
    static async open(packets: Packets): Promise<Pieces | undefined> {
        if (!("AudioDecoder" in globalThis)) return undefined;
        const pieces = new Pieces(packets);
        return (await whenThere(() => pieces.chunkAt(0))).samples && pieces;
    }

    chunkAt(position: number): Chunk {
        const number = Math.floor(position / PIECE_SAMPLES);
        const piece = this.piece(number);
        if (piece instanceof Promise) throw new Pending(() => piece);
        if (piece.end < this.length) void attempt(() => this.piece(number + 1));
        return piece;
    }

    private piece(number: number): Chunk | Promise<void> {
        const piece = this.kept.get(number) ?? this.decode(number);
        this.kept.delete(number);
        this.kept.set(number, piece);
        for (const [oldest] of this.kept) if (this.kept.size > KEPT_PIECES) this.kept.delete(oldest);
        return piece;
    }

    private packetAt(sample: number): number {
        const { ends } = this.packets;
        let low = 0;
        for (let high = ends.length - 1; low < high;) {
            const middle = low + high >> 1;
            if (ends[middle] > sample) high = middle;
            else low = middle + 1;
        }
        return low;
    }

    private decode(number: number): Promise<void> {
        const { config, ends, skipped, settlingSamples } = this.packets;
        const start = number * PIECE_SAMPLES;
        const end = Math.min(start + PIECE_SAMPLES, this.length);
        const [first, last] = [start - settlingSamples, end - 1].map(position => this.packetAt(skipped + position));
        const contents: Uint8Array[] = [];
        for (let index = first; index <= last; index++) contents.push(this.packets.at(index));
        const run = contents.map((data, i) => new EncodedAudioChunk(
            { type: "key", timestamp: Math.round(1e6 * (ends[first + i - 1] ?? 0) / this.sampleRate), data }));

        // What came out is placed by its end, which is the last packet's.
        const place = (parts: Stereo[]): Stereo | undefined => {
            const samples = singles(end - start);
            let at = ends[last] - skipped - start;
            for (const { left, right } of parts.toReversed()) {
                at -= left.length;
                const [from, to] = [Math.max(-at, 0), Math.min(left.length, end - start - at)];
                if (from >= to) continue;
                samples.left.set(left.subarray(from, to), at + from);
                samples.right.set(right.subarray(from, to), at + from);
            }
            return at <= 0 ? samples : undefined;
        };
        return decodeRun(config, run).then(place, () => undefined).then(samples => {
            this.kept.set(number, { start, end, samples });
        });
    }
}
