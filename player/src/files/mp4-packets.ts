// The sample tables of ISO/IEC 14496-12, for plain AAC.
import type { Bytes } from "../bytes.ts";
import { LOWEST_RATE } from "../format/constants.ts";
import { listOf } from "../numbers.ts";
import { type Box, boxAt, boxesIn } from "./mp4.ts";
import type { Layout } from "./packets.ts";

const AAC_SAMPLES = 1024;
const LOW_COMPLEXITY = 2;
const RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000];

/** From an `mp4a` entry's content to its boxes. */
const SOUND_FIELD_BYTES = 28;

/** The descriptors that lead to the decoder's own, and the bytes of fields that each starts with. */
const DESCRIPTORS = [[3, 3], [4, 13], [5, 0]];

/** High-efficiency AAC may call itself plain, at half its rate. So low rates are left to the browser to work out. */
function configOf(file: Bytes, table: Box): AudioDecoderConfig | undefined {
    const entries = boxAt(file, "stsd", table);
    const entry = entries && boxAt(file, "mp4a", { ...entries, content: entries.content + 8 });
    const descriptors = entry && boxAt(file, "esds", { ...entry, content: entry.content + SOUND_FIELD_BYTES });
    if (!descriptors) return undefined;
    const bytes = file.slice(descriptors.content + 4, descriptors.end);
    let at = 0;
    for (const [tag, fieldBytes] of DESCRIPTORS) {
        if (bytes[at++] !== tag) return undefined;
        while (bytes[at] >= 0x80) at++;
        at += 1 + fieldBytes;
    }
    const description = bytes.slice(at, at + bytes[at - 1]);
    const [first, second] = description;
    const sampleRate = RATES[(first & 7) << 1 | second >> 7];
    const numberOfChannels = second >> 3 & 15;
    const isPlain = first >> 3 === LOW_COMPLEXITY && (second & 4) === 0 && sampleRate >= LOWEST_RATE;
    if (!isPlain || numberOfChannels === 0) return undefined;
    return { codec: "mp4a.40.2", sampleRate, numberOfChannels, description };
}

/** Where each packet starts and ends, as far as the file has them. */
function extentsOf(file: Bytes, table: Box): { starts: number[]; ends: number[] } {
    const [sizes, runs, narrow, wide] = ["stsz", "stsc", "stco", "co64"].map(type => boxAt(file, type, table));
    const chunks = narrow ?? wide;
    const extents = { starts: new Array<number>(), ends: new Array<number>() };
    if (!sizes || !runs || !chunks || file.u32be(sizes.content + 4) !== 0) return extents;
    file.need(table.start, table.end);
    const field = ({ content }: Box, index: number): number => file.u32be(content + 4 + 4 * index);
    const count = Math.min(field(sizes, 1), (sizes.end - sizes.content) / 4);
    for (let chunk = 0, run = 0; chunk < field(chunks, 0); chunk++) {
        if (run + 1 < field(runs, 0) && field(runs, 4 + 3 * run) === chunk + 1) run++;
        let at = narrow ? field(chunks, 1 + chunk) : file.u64be(chunks.content + 8 + 8 * chunk);
        for (let left = field(runs, 2 + 3 * run); left > 0 && extents.ends.length < count; left--) {
            const end = at + field(sizes, 2 + extents.ends.length);
            if (end > file.length) return extents;
            extents.starts.push(at);
            extents.ends.push(at = end);
        }
    }
    return extents;
}

/** The part of the track that its edit list plays, in samples. */
function editOf(file: Bytes, movie: Box, track: Box, sampleRate: number): { skipped: number; length: number } {
    const list = boxAt(file, "edts/elst", track);
    const [header, media] = [boxAt(file, "mvhd", movie), boxAt(file, "mdia/mdhd", track)];
    if (!list || !header || !media || file.u32be(list.content) !== 0 || file.u32be(list.content + 4) !== 1)
        return { skipped: 0, length: Infinity };
    const samples = (ticks: number, { content }: Box): number =>
        Math.round(ticks * sampleRate / file.u32be(content + (file.u32be(content) >> 24 === 1 ? 20 : 12)));
    return {
        skipped: Math.max(samples(file.u32be(list.content + 12) | 0, media), 0),
        length: samples(file.u32be(list.content + 8), header) || Infinity,
    };
}

export function layoutOfMp4(file: Bytes): Layout {
    const isCutShort = [...boxesIn(file)].some(({ start, end }) =>
        end > file.length && ["moov", "moof", "mdat"].some(type => file.has(type, start + 4)));
    const movie = boxAt(file, "moov");
    if (!movie || movie.end > file.length || boxAt(file, "mvex", movie)) return { isCutShort };
    for (const track of boxesIn(file, movie)) {
        const table = file.has("trak", track.start + 4) ? boxAt(file, "mdia/minf/stbl", track) : undefined;
        const config = table && configOf(file, table);
        if (!config) continue;
        const { starts, ends } = extentsOf(file, table);
        const edit = editOf(file, movie, track, config.sampleRate);
        const packets = {
            config,
            ends: listOf(ends.length, index => (index + 1) * AAC_SAMPLES),
            skipped: edit.skipped,
            length: Math.min(edit.length, ends.length * AAC_SAMPLES - edit.skipped),
            settlingSamples: 2 * AAC_SAMPLES,
            at: (index: number) => file.slice(starts[index], ends[index]),
        };
        return { isCutShort, packets };
    }
    return { isCutShort };
}
