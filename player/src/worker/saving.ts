import type { Label } from "../files/tags.ts";
import { peakOf } from "../numbers.ts";
import { isAsRecorded, speedOf } from "../remix/pace.ts";
import { Pacer } from "../remix/pacer.ts";
import { Remixer } from "../remix/remixer.ts";
import { isNeutral } from "../remix/settings.ts";
import { type Block, BLOCK_SAMPLES } from "../separation/block.ts";
import { Decoder, type Song } from "../separation/decoder.ts";
import { type Sink, Splitter } from "../separation/splitter.ts";
import { Tally } from "../separation/tally.ts";
import { singles } from "../stereo.ts";
import { distinct, fileName } from "../text.ts";
import type { Task } from "../turns.ts";
import type { Made, RemixOrder, SaveOrder } from "./messages.ts";
import { Stretching } from "./stretching.ts";
import { wavTags } from "./wav-tags.ts";
import { WavWriter } from "./wav-writer.ts";

const BLOCKS_PER_SHOWING = 64;

/** Turns a song's blocks into what is saved. */
interface Maker {
    take(block: Block): void;
    finish(): Made;
}

function loudnessWarning(peak: number): string {
    const decibels = Math.ceil(200 * Math.log10(peak)) / 10;
    return `It peaks ${decibels} dB over full scale. The file keeps those peaks, but other players may clip them: `
        + "to avoid that, turn the output down by as much and save again.";
}

function remixMaker({ mix: { sampleRate, length } }: Decoder, label: Label, order: RemixOrder): Maker {
    const { controls, pace, lyrics, code } = order;
    const wav = new WavWriter(sampleRate, Math.round(length / speedOf(pace)), wavTags(label, lyrics, pace));
    let peak = 0;
    const metered: Sink = {
        write(position, samples) {
            peak = Math.max(peak, peakOf(samples.left), peakOf(samples.right));
            wav.write(position, samples);
        },
    };
    const stretching = code && !isAsRecorded(pace)
        ? new Stretching(new Pacer(code, sampleRate), pace, metered)
        : undefined;
    const remixer = new Remixer(sampleRate);
    const { left, right } = singles(BLOCK_SAMPLES);
    remixer.controls = controls;
    return {
        take(block) {
            remixer.render(block, 0, block.length, left, right, 0);
            const samples = { left: left.subarray(0, block.length), right: right.subarray(0, block.length) };
            (stretching ?? metered).write(block.position, samples);
        },
        finish() {
            stretching?.flush();
            const isOriginal = !stretching && isNeutral(controls);
            return { content: wav.finish(), warnings: peak > 1 && !isOriginal ? [loudnessWarning(peak)] : [] };
        },
    };
}

function objectsMaker({ mix: { sampleRate, length }, roster }: Decoder): Maker {
    const splitter = new Splitter(() => new WavWriter(sampleRate, length));
    return {
        take(block) {
            splitter.take(block, roster);
        },
        finish() {
            const { objects } = splitter;
            const names = distinct(objects.map(({ name }) => fileName(name)));
            const content = objects.map(({ sink }, i) => ({ name: `${names[i]}.wav`, input: sink.finish() }));
            return { content, warnings: [] };
        },
    };
}

/** It has a decoder of its own, so the song can go on playing. */
export function* saving(song: Song, label: Label, order: SaveOrder, show: (share: number) => void): Task<Made> {
    const decoder = new Decoder(song);
    const { source } = yield* decoder.survey();
    const maker = order.kind === "save remix" ? remixMaker(decoder, label, order) : objectsMaker(decoder);
    const tally = new Tally(decoder.mix.sampleRate);
    yield* decoder.decodeAll(block => {
        if (block.position % (BLOCKS_PER_SHOWING * BLOCK_SAMPLES) === 0) show(block.position / decoder.mix.length);
        if (source ?? block.health === "unreadable") tally.count(block);
        maker.take(block);
    });
    const { content, warnings } = maker.finish();
    return { content, warnings: [...tally.warnings, ...warnings] };
}
