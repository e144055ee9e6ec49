import type { ByteSource, Extent } from "../bytes.ts";
import { CHANNELS, type Stereo } from "../stereo.ts";

type Samples = Float32Array | Float64Array;

/** A stretch of a song. It has no samples where the file is damaged. */
export interface Chunk {
    readonly start: number;
    readonly end: number;
    readonly samples: Stereo<Samples> | undefined;
}

/** Audio that can be decoded from any place, a little at a time. */
export interface Recording {
    readonly sampleRate: number;
    readonly length: number;

    /** The chunk that holds a position, which is within the length. It may be `Pending`. */
    chunkAt(position: number): Chunk;
}

/** A file's audio, and what it holds besides. */
export interface SongFile extends Recording {
    readonly isLossy: boolean;
    readonly isCutShort: boolean;

    /** The data that it holds beside the audio, if any: a sidecar's bytes. */
    readonly embedded: ByteSource | undefined;

    /** Whether its tags say that data was embedded in it, which it may have lost since. */
    readonly wasGivenData: boolean;

    /** What must have arrived before its tags can be read. */
    readonly tagExtents: readonly Extent[];
}

/** Enough for the frames that overlap a hop, and for a sidecar's search. */
const KEPT_SAMPLES = 1 << 15;

/** A song's samples, with silence before and after it and where it is damaged. Only the latest few are kept. */
export class Mix {
    readonly sampleRate: number;
    readonly length: number;
    private readonly recording: Recording;
    private readonly kept: Chunk[] = [];
    private keptSamples = 0;

    constructor(recording: Recording) {
        this.recording = recording;
        this.sampleRate = recording.sampleRate;
        this.length = recording.length;
    }

    /** Fills the buffer from `start` on. Returns false if some of that stretch is damaged. */
    read(start: number, into: Stereo<Samples>): boolean {
        const end = Math.min(start + into.left.length, this.length);
        let isWhole = true;
        for (const channel of CHANNELS) into[channel].fill(0);
        for (let position = Math.max(start, 0); position < end;) {
            const chunk = this.chunkAt(position);
            const stop = Math.min(chunk.end, end);
            for (const channel of CHANNELS) {
                const samples = chunk.samples?.[channel].subarray(position - chunk.start, stop - chunk.start);
                if (samples) into[channel].set(samples, position - start);
                else isWhole = false;
            }
            position = stop;
        }
        return isWhole;
    }

    private chunkAt(position: number): Chunk {
        const known = this.kept.findLast(chunk => chunk.start <= position && position < chunk.end);
        if (known) return known;
        while (this.keptSamples > KEPT_SAMPLES) {
            const [oldest] = this.kept.splice(0, 1);
            this.keptSamples -= oldest.end - oldest.start;
        }
        const chunk = this.recording.chunkAt(position);
        this.kept.push(chunk);
        this.keptSamples += chunk.end - chunk.start;
        return chunk;
    }
}

/** Audio that is already decoded whole. */
export function recordingOf(samples: Stereo<Samples>, sampleRate: number): Recording {
    const whole = { start: 0, end: samples.left.length, samples };
    return { sampleRate, length: whole.end, chunkAt: () => whole };
}
