import { Refusal } from "../refusal.ts";
import type { Sink } from "../separation/splitter.ts";
import type { Stereo } from "../stereo.ts";

const IEEE_FLOAT = 3;
const BYTES_PER_PAIR = 8;
const HEADER_BYTES = 58;

/** Samples are handed over to the browser in blobs of this many, which it may keep on disk. */
const PART_SAMPLES = 1 << 17;

function headerOf(sampleRate: number, length: number, tagBytes: number): Uint8Array<ArrayBuffer> {
    const id = (text: string): number[] => Array.from(text, letter => letter.charCodeAt(0));
    const u16 = (value: number): number[] => [value & 0xff, value >>> 8 & 0xff];
    const u32 = (value: number): number[] => [...u16(value), ...u16(value >>> 16)];
    const dataBytes = length * BYTES_PER_PAIR;
    return Uint8Array.from([
        id("RIFF"), u32(HEADER_BYTES - 8 + dataBytes + tagBytes), id("WAVE"),
        id("fmt "), u32(18), u16(IEEE_FLOAT), u16(2), u32(sampleRate), u32(sampleRate * BYTES_PER_PAIR),
        u16(BYTES_PER_PAIR), u16(32), u16(0),
        id("fact"), u32(4), u32(length),
        id("data"), u32(dataBytes),
    ].flat());
}

/** A stereo WAV file of floats, which cannot clip however far an object is turned up. It is written in order. */
export class WavWriter implements Sink {
    private readonly length: number;
    private readonly parts: Blob[];
    private readonly pairs = new Float32Array(2 * PART_SAMPLES);
    private readonly tags: Blob;
    private partStart = 0;

    /** `tags` are whole chunks. Samples that are written outside the length are left out. */
    constructor(sampleRate: number, length: number, tags = new Blob()) {
        if (HEADER_BYTES + length * BYTES_PER_PAIR + tags.size >= 2 ** 32)
            throw new Refusal("The song is too long to save: a WAV file holds 4 GB at most.");
        this.length = length;
        this.parts = [new Blob([headerOf(sampleRate, length, tags.size)])];
        this.tags = tags;
    }

    write(position: number, { left, right }: Stereo): void {
        for (let n = Math.max(-position, 0); n < left.length && position + n < this.length; n++) {
            while (position + n >= this.partStart + PART_SAMPLES) this.endPart();
            const at = 2 * (position + n - this.partStart);
            this.pairs[at] = left[n];
            this.pairs[at + 1] = right[n];
        }
    }

    finish(): Blob {
        while (this.partStart < this.length) this.endPart();
        return new Blob([...this.parts, this.tags], { type: "audio/wav" });
    }

    private endPart(): void {
        this.parts.push(new Blob([this.pairs.subarray(0, 2 * (this.length - this.partStart))]));
        this.pairs.fill(0);
        this.partStart += PART_SAMPLES;
    }
}
