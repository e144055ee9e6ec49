import type { Bytes } from "../bytes.ts";
import { listOf } from "../numbers.ts";
import { afterId3Tag } from "./kind.ts";
import type { Layout } from "./packets.ts";

const MPEG_1 = 3;
const RATES = [44_100, 48_000, 32_000];
const RATE_DIVISORS = [4, NaN, 2, 1];
const KBPS = [NaN, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const LOW_RATE_KBPS = [NaN, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** Every decoder's own delay, which a LAME header leaves out of the one that it states. */
const DECODER_DELAY_SAMPLES = 529;

/** A frame may begin 511 bytes before its header, which is this many frames at the lowest rates. */
const SETTLING_FRAMES = 12;

/** The bytes of a Xing header's fields, each of which is there if its flag is set. */
const XING_FIELD_BYTES = [4, 4, 100, 4];

interface Frame {
    readonly start: number;
    readonly end: number;
    readonly sampleRate: number;
    readonly samples: number;
    readonly channels: number;
}

/** A frame of layer III, if the header of one stands here. */
function frameAt({ all }: Bytes, start: number): Frame | undefined {
    if (all[start] !== 0xff || (all[start + 1] & 0xe6) !== 0xe2) return undefined;
    const version = all[start + 1] >> 3 & 3;
    const sampleRate = RATES[all[start + 2] >> 2 & 3] / RATE_DIVISORS[version];
    const samples = version === MPEG_1 ? 1152 : 576;
    const kbps = (version === MPEG_1 ? KBPS : LOW_RATE_KBPS)[all[start + 2] >> 4];
    const end = start + Math.floor(125 * samples * kbps / sampleRate) + (all[start + 2] >> 1 & 1);
    return end > start ? { start, end, sampleRate, samples, channels: all[start + 3] >> 6 === 3 ? 1 : 2 } : undefined;
}

/** After bytes that are no frame, a header counts only if another follows its frame. */
function framesOf(file: Bytes): Frame[] {
    const frames: Frame[] = [];
    for (let at = afterId3Tag(file); at < file.length;) {
        const frame = frameAt(file, at);
        const rate = (frames.at(0) ?? frame)?.sampleRate;
        const isFrame = frame && frame.sampleRate === rate
            && (frames.at(-1)?.end === at || frameAt(file, frame.end)?.sampleRate === rate);
        if (isFrame) frames.push(frame);
        at = isFrame ? frame.end : at + 1;
    }
    return frames;
}

/** What a first frame that holds no audio says of the others. */
function xingIn(file: Bytes, { start, samples, channels }: Frame): { frames: number; trims?: number[] } | undefined {
    const at = start + 4 + (samples === 1152 ? [17, 32] : [9, 17])[channels - 1];
    if (!file.has("Xing", at) && !file.has("Info", at)) return undefined;
    const flags = file.u32be(at + 4);
    const lameAt = XING_FIELD_BYTES.reduce((end, bytes, i) => end + bytes * (flags >> i & 1), at + 8);
    const frames = flags & 1 ? file.u32be(at + 8) : 0;
    if (!["LAME", "Lavf", "Lavc"].some(coder => file.has(coder, lameAt))) return { frames };
    const trims = file.u32be(lameAt + 20);
    return { frames, trims: [trims >> 12 & 0xfff, trims & 0xfff] };
}

export function layoutOfMp3(file: Bytes): Layout {
    const all = framesOf(file);
    const first = all.at(0);
    if (!first) return { isCutShort: afterId3Tag(file) > file.length };
    const { sampleRate, samples, channels } = first;
    const xing = xingIn(file, first);
    const frames = all.slice(xing ? 1 : 0).filter(({ end }) => end <= file.length);
    // Writers differ on whether the first frame counts.
    const isCutShort = xing?.frames ? frames.length < xing.frames - 1 : all.some(({ end }) => end > file.length);
    const [delay = -DECODER_DELAY_SAMPLES, padding = 0] = xing?.trims ?? [];
    const skipped = delay + DECODER_DELAY_SAMPLES;
    const packets = {
        config: { codec: "mp3", sampleRate, numberOfChannels: channels },
        ends: listOf(frames.length, index => (index + 1) * samples),
        skipped,
        length: frames.length * samples - Math.max(skipped, isCutShort ? 0 : delay + padding),
        settlingSamples: SETTLING_FRAMES * samples,
        at: (index: number) => file.slice(frames[index].start, frames[index].end),
    };
    // A few false headers turn up in any other kind of audio, such as layer II.
    const frameBytes = frames.reduce((sum, { start, end }) => sum + end - start, 0);
    const isLayerIII = 2 * frameBytes > all[all.length - 1].end - first.start;
    return { isCutShort: isCutShort && isLayerIII, packets: isLayerIII ? packets : undefined };
}
