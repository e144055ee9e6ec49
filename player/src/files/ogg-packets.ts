// Ogg's pages are RFC 3533, and Opus in them RFC 7845.
import { Bytes, joined } from "../bytes.ts";
import type { Layout } from "./packets.ts";

/** Opus is decoded at this rate, whatever its header says of its source. */
export const OPUS_RATE = 48_000;

const PAGE_HEADER_BYTES = 27;
const CONTINUES_PACKET = 1;
const ENDS_STREAM = 4;
const FULL_SEGMENT = 255;
const OPUS_HEADER_PACKETS = 2;
const PRE_SKIP_AT = 10;

/** A decoder's error halves with each 20 ms. */
const OPUS_SETTLING_SAMPLES = 16 * 960;

interface Stream {
    /** Each in the parts that its pages hold. */
    readonly packets: Uint8Array[][];
    granule: number;
    hasEnded: boolean;
    isAlone: boolean;

    /** The end of the last whole page. */
    end: number;
}

function firstStreamOf(file: Bytes): Stream {
    const stream: Stream = { packets: [], granule: 0, hasEnded: false, isAlone: true, end: 0 };
    let parts: Uint8Array[] = [];
    for (let at = 0; at >= 0 && at + PAGE_HEADER_BYTES <= file.length;) {
        const lacing = file.slice(at + PAGE_HEADER_BYTES, at + PAGE_HEADER_BYTES + file.all[at + 26]);
        const content = at + PAGE_HEADER_BYTES + file.all[at + 26];
        const end = lacing.reduce((sum, bytes) => sum + bytes, content);
        if (!file.has("OggS\0", at) || end > file.length) {
            at = file.all.indexOf("O".charCodeAt(0), at + 1);
            continue;
        }
        const isOurs = file.u32le(at + 14) === file.u32le(14);
        if ((file.all[at + 5] & CONTINUES_PACKET) === 0 && isOurs) parts = [];
        for (let i = 0, start = content, next = content; isOurs && i < lacing.length; i++) {
            next += lacing[i];
            if (lacing[i] === FULL_SEGMENT && i < lacing.length - 1) continue;
            parts.push(file.slice(start, next));
            start = next;
            if (lacing[i] < FULL_SEGMENT) stream.packets.push(parts.splice(0));
        }
        const granule = Number(file.view.getBigInt64(at + 6, true));
        if (isOurs && granule >= 0) stream.granule = granule;
        stream.isAlone &&= isOurs;
        stream.hasEnded = (file.all[at + 5] & ENDS_STREAM) !== 0;
        at = stream.end = end;
    }
    return stream;
}

/** By its first bytes: RFC 6716, section 3.1. */
function opusSamples([first, second]: Uint8Array): number {
    const mode = first >> 3;
    const each = mode < 12 ? [480, 960, 1920, 2880][mode & 3] : mode < 16 ? 480 << (mode & 1) : 120 << (mode & 3);
    return each * [1, 2, 2, second & 0x3f][first & 3];
}

export function layoutOfOgg(file: Bytes): Layout {
    const { packets, granule, hasEnded, isAlone, end } = firstStreamOf(file);
    const layout = { isCutShort: !hasEnded, wholeBytes: end };
    const head = new Bytes(joined(packets.at(0) ?? []));
    if (granule === 0) return { ...layout, seconds: 0 };
    if (head.has("\x01vorbis", 0)) return { ...layout, seconds: granule / head.u32le(12) };
    if (!head.has("OpusHead", 0)) return layout;

    const audio = packets.slice(OPUS_HEADER_PACKETS).filter(([part]) => part.length > 0);
    let samples = 0;
    const ends = audio.map(parts => samples += opusSamples(joined(parts)));
    const skipped = head.u16le(PRE_SKIP_AT);
    const length = Math.min(granule, samples) - skipped;
    // Else the decoder would trim each piece that it is given.
    const description = new Uint8Array(head.all).fill(0, PRE_SKIP_AT, PRE_SKIP_AT + 2);
    const config = { codec: "opus", sampleRate: OPUS_RATE, numberOfChannels: head.all[9], description };
    const at = (index: number): Uint8Array => joined(audio[index]);
    return {
        ...layout,
        seconds: length / OPUS_RATE,
        packets: isAlone ? { config, ends, skipped, length, settlingSamples: OPUS_SETTLING_SAMPLES, at } : undefined,
    };
}
