// WAV is read here because a browser's own decoder scales and resamples, which destroys a watermark.
import { allOf, type Bytes, type Extent } from "../bytes.ts";
import { Refusal } from "../refusal.ts";
import { doubles } from "../stereo.ts";
import { hasDataMark } from "./data-mark.ts";
import { checkLayout } from "./limits.ts";
import type { Chunk, SongFile } from "./mix.ts";

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;

/** The size of a chunk whose true size is in `ds64`, or that was written to a pipe. */
const UNKNOWN_SIZE = 0xffffffff;

const ID3_IDS = ["id3 ", "ID3 "];
const USED_IDS = ["fmt ", "ds64", "data", "ussr", ...ID3_IDS];

/** The fields of `fmt ` and `ds64` that are read lie within this. */
const MOST_FIELD_BYTES = 40;

const CHUNK_SAMPLES = 4096;

/** +24 dBFS. No song is this loud, but most random bits are, when read as a float. */
const LOUDEST_SAMPLE = 16;

interface Span {
    readonly start: number;
    readonly size: number;
}

type SampleReader = (view: DataView, at: number, isLittleEndian: boolean) => number;

const SAMPLE_READERS: Partial<Record<number, Partial<Record<number, SampleReader>>>> = {
    [INTEGER]: {
        1: (view, at) => (view.getUint8(at) - 128) / 2 ** 7,
        2: (view, at, isLittleEndian) => view.getInt16(at, isLittleEndian) / 2 ** 15,
        3: (view, at, isLittleEndian) => (isLittleEndian
            ? view.getInt8(at + 2) << 16 | view.getUint16(at, true)
            : view.getInt8(at) << 16 | view.getUint16(at + 1)) / 2 ** 23,
        4: (view, at, isLittleEndian) => view.getInt32(at, isLittleEndian) / 2 ** 31,
    },
    [FLOAT]: {
        4: (view, at, isLittleEndian) => view.getFloat32(at, isLittleEndian),
        8: (view, at, isLittleEndian) => view.getFloat64(at, isLittleEndian),
    },
};

/** The first chunk with each id that the player has a use for. */
function findChunks(file: Bytes, isLittleEndian: boolean): Map<string, Span> {
    const chunks = new Map<string, Span>();
    for (let at = 12; at + 8 <= file.length;) {
        const start = at + 8;
        file.need(at, start + MOST_FIELD_BYTES);
        const isInfoList = file.has("LIST", at) && file.has("INFO", start);
        const id = isInfoList ? "INFO" : USED_IDS.find(known => file.has(known, at));
        let size = file.view.getUint32(at + 4, isLittleEndian);
        if (id === "data" && size === UNKNOWN_SIZE) {
            const sizes = chunks.get("ds64");
            size = sizes ? Number(file.view.getBigUint64(sizes.start + 8, true)) : file.length - start;
        }
        if (id && !chunks.has(id)) chunks.set(id, { start, size });
        if (file.u32le(at) === 0) break;
        at = start + size + size % 2;
    }
    return chunks;
}

export function openWav(file: Bytes): SongFile {
    const isLittleEndian = !file.has("RIFX", 0);
    const chunks = findChunks(file, isLittleEndian);
    const format = chunks.get("fmt ");
    const data = chunks.get("data");
    if (!format || !data || format.size < 16)
        throw new Refusal("The WAV file is damaged or cut short: it lacks its format or its audio.");

    const field = (at: number): number => file.view.getUint16(format.start + at, isLittleEndian);
    const encoding = field(0) === EXTENSIBLE ? file.view.getUint32(format.start + 24, isLittleEndian) : field(0);
    const channels = field(2);
    const sampleRate = file.view.getUint32(format.start + 4, isLittleEndian);
    const stride = field(12);
    checkLayout(channels, sampleRate);
    const sampleBytes = stride / channels;
    const readSample = SAMPLE_READERS[encoding]?.[sampleBytes];
    if (!readSample) throw new Refusal("The WAV file holds neither plain integers nor floats, so it cannot be played.");

    const length = Math.floor(Math.min(data.size, file.length - data.start) / stride);
    const chunkAt = (position: number): Chunk => {
        const start = position - position % CHUNK_SAMPLES;
        const end = Math.min(start + CHUNK_SAMPLES, length);
        file.need(data.start + start * stride, data.start + end * stride);
        const { left, right } = doubles(end - start);
        for (let n = 0, at = data.start + start * stride; n < left.length; n++, at += stride) {
            left[n] = readSample(file.view, at, isLittleEndian);
            right[n] = readSample(file.view, at + stride - sampleBytes, isLittleEndian);
            if (!(Math.abs(left[n]) <= LOUDEST_SAMPLE && Math.abs(right[n]) <= LOUDEST_SAMPLE))
                return { start, end, samples: undefined };
        }
        return { start, end, samples: { left, right } };
    };

    const extentsOf = (...ids: string[]): Extent[] =>
        ids.flatMap(id => chunks.get(id) ?? []).map(({ start, size }) => ({ start, end: start + size }));
    return {
        sampleRate, length, chunkAt,
        embedded: chunks.has("ussr") ? file.excerpt(extentsOf("ussr")) : undefined,
        isLossy: false,
        isCutShort: data.start + data.size > file.length,
        wasGivenData: hasDataMark(allOf(file.excerpt(extentsOf("INFO")))),
        tagExtents: extentsOf("INFO", ...ID3_IDS),
    };
}
