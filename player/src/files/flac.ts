// FLAC is read here because the watermark needs its exact integers, and a quick start needs them from any place in the
// file. A browser's own decoder gives neither.
import type { Bytes, ByteSource, Extent } from "../bytes.ts";
import { clamp } from "../numbers.ts";
import { Refusal } from "../refusal.ts";
import { BitReader } from "./bit-reader.ts";
import { hasDataMark } from "./data-mark.ts";
import { type FlacFrame, flacFrameAt, type StreamInfo } from "./flac-frame.ts";
import { afterId3Tag } from "./kind.ts";
import { checkLayout } from "./limits.ts";
import type { Chunk, SongFile } from "./mix.ts";

const STREAMINFO = 0;
const APPLICATION = 2;
const VORBIS_COMMENT = 4;
const PICTURE = 6;
const STREAMINFO_BYTES = 34;

/** A frame this near is reached sooner by decoding up to it than by searching. */
const WALKED_BLOCKS = 2;

/** One landmark is kept for so many samples, so that several readers do not make each other search. */
const LANDMARK_SAMPLES = 8192;

const SCANNED_BYTES = 4096;

/** No real file packs more, even of silence. It bounds the length that a false frame number can claim. */
const MOST_SAMPLES_PER_BYTE = 8192;

/** A place in the file before which all frames end by some sample. */
interface Landmark {
    readonly offset: number;
    readonly sample: number;
}

export class FlacFile implements SongFile {
    readonly sampleRate: number;
    readonly length: number;
    readonly isLossy = false;
    readonly isCutShort: boolean;
    readonly embedded: ByteSource | undefined;
    readonly wasGivenData: boolean = false;
    readonly tagExtents: Extent[] = [];
    private readonly file: Bytes;
    private readonly mostFrameBytes: number;
    private readonly landmarks: Landmark[] = [];
    private readonly stream: StreamInfo;
    private readonly first: Landmark;
    private latest: Landmark;

    constructor(file: Bytes) {
        const infoAt = afterId3Tag(file) + 8;
        const parts: Extent[] = [];
        let at = infoAt - 4;
        for (let isLast = false; !isLast;) {
            if (at + 4 > file.length) throw new Refusal("The FLAC file is cut short before its audio.");
            const end = at + 4 + (file.u32be(at) & 0xffffff);
            const type = file.all[at] & 0x7f;
            if (type === APPLICATION && file.has("USSR", at + 4)) parts.push({ start: at + 8, end });
            if (type === VORBIS_COMMENT || type === PICTURE) this.tagExtents.push({ start: at, end });
            if (type === VORBIS_COMMENT) this.wasGivenData ||= hasDataMark(file.slice(at + 4, end));
            isLast = file.all[at] >= 0x80;
            at = end;
        }
        if ((file.all[infoAt - 4] & 0x7f) !== STREAMINFO || at < infoAt + STREAMINFO_BYTES)
            throw new Refusal("The FLAC file's header is damaged.");

        file.need(infoAt, infoAt + STREAMINFO_BYTES);
        const info = new BitReader(file.all, infoAt + 10);
        this.sampleRate = info.unsigned(20);
        this.stream = {
            blockSamples: file.view.getUint16(infoAt + 2), channels: info.unsigned(3) + 1, bits: info.unsigned(5) + 1,
        };
        const statedLength = info.unsigned(36);
        checkLayout(this.stream.channels, this.sampleRate);

        const { blockSamples, channels, bits } = this.stream;
        this.file = file;
        this.mostFrameBytes = Math.ceil(blockSamples * channels * (bits + 1) / 8) + SCANNED_BYTES;
        this.embedded = parts.length > 0 ? file.excerpt(parts) : undefined;
        this.first = this.latest = { offset: at, sample: 0 };
        this.length = Math.min(this.endOfLastFrame(), statedLength || MOST_SAMPLES_PER_BYTE * file.length);
        this.isCutShort = this.length < statedLength;
    }

    chunkAt(position: number): Chunk {
        let { offset, sample } = this.landmarkBefore(position);
        for (;;) {
            const frame = this.nextFrame(offset, this.file.length);
            if (!frame || frame.start > position)
                return { start: sample, end: frame?.start ?? this.length, samples: undefined };
            offset = frame.nextOffset;
            sample = frame.end;
            this.note(this.latest = { offset, sample });
            if (position < frame.end) return frame;
        }
    }

    private note(landmark: Landmark): Landmark {
        return this.landmarks[Math.floor(landmark.sample / LANDMARK_SAMPLES)] = landmark;
    }

    /** The first intact frame that begins in a range of the file. */
    private nextFrame(from: number, to: number): FlacFrame | undefined {
        const { all } = this.file;
        for (let at = from; at < to; at++) {
            if ((at - from) % SCANNED_BYTES === 0) this.file.need(at, at + SCANNED_BYTES + this.mostFrameBytes);
            const frame = all[at] === 0xff && all[at + 1] >> 1 === 0x7c ? flacFrameAt(all, at, this.stream) : undefined;
            if (frame) return frame;
        }
        return undefined;
    }

    /** The header's length may be absent, or more than the file has. */
    private endOfLastFrame(): number {
        let end = 0;
        for (let to = this.file.length, reach = 4096; end === 0 && to > this.first.offset; to -= reach, reach *= 2) {
            let frame = this.nextFrame(Math.max(to - reach, this.first.offset), to);
            for (; frame; frame = this.nextFrame(frame.nextOffset, to)) end = frame.end;
        }
        return end;
    }

    /** Searches by interpolation, since the bytes in a second vary little. */
    private landmarkBefore(position: number): Landmark {
        const { blockSamples } = this.stream;
        const isNear = ({ sample }: Landmark): boolean => position - sample <= WALKED_BLOCKS * blockSamples;
        if (this.latest.sample <= position && isNear(this.latest)) return this.latest;
        let low = this.first;
        let high: Landmark = { offset: this.file.length, sample: this.length };
        this.landmarks.forEach(landmark => {
            if (landmark.sample <= position) low = landmark;
            else if (landmark.sample < high.sample) high = landmark;
        });
        while (!isNear(low) && high.offset - low.offset > 1) {
            const share = (position - WALKED_BLOCKS * blockSamples - low.sample) / (high.sample - low.sample);
            const offset = low.offset + Math.floor(clamp(share, 0.01, 0.9) * (high.offset - low.offset));
            const frame = this.nextFrame(offset, high.offset);
            if (frame && frame.end <= position) low = this.note({ offset: frame.nextOffset, sample: frame.end });
            else high = { offset, sample: Math.max(frame?.start ?? high.sample, position) };
        }
        return low;
    }
}
