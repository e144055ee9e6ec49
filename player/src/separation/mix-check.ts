// A signature is made to survive lossy coding, and so survives edits that spoil the objects too. They show when the
// audio's covariance in each band is set against the one that the frame's description adds up to.
import type { Received } from "../carriers/carrier.ts";
import type { Band } from "../format/bands.ts";
import { BINS } from "../format/constants.ts";
import { add, type Covariance, NO_COVARIANCE, scale, trace } from "../format/covariance.ts";
import type { Header } from "../format/header.ts";
import { modelOf } from "../format/model.ts";
import { energyOf, type Spectrum } from "../format/transform.ts";
import { clamp, listOf } from "../numbers.ts";
import { swappedIf } from "../stereo.ts";

/** Lossy coding keeps the level and the stereo image up to here. */
const HIGHEST_HERTZ = 8000;
const BASS_HERTZ = 150;
const TREBLE_HERTZ = 2500;

/** A band this far under the frame's mean is more coding noise than music. */
const FAINT_SHARE = 1e-4;

/** A description is coarse, and stems that share a sound do not add up as it assumes. */
const MOST_BALANCE_DB = 1.5;
const MOST_NARROWING_DB = 3.5;
const MOST_WIDENING_DB = 4.5;
const MOST_TONE_DB = 3;

/** Lossy coding at a low rate gives a narrow mix up to this much side of its own. */
const CODING_WIDTH_DB = -13;
const MONO_WIDTH_DB = -25;

const FEWEST_FRAMES = 24;

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

/** No further from 0 dB than mono is. Rounding may have left a power negative. */
const ratioDb = (power: number, other: number): number =>
    clamp(decibels(Math.max(power, 0) / Math.max(other, 0)), MONO_WIDTH_DB, -MONO_WIDTH_DB);

/** The side's power against the middle's. */
const widthDb = (mix: Covariance): number => ratioDb(trace(mix) - 2 * mix.x, trace(mix) + 2 * mix.x);

function measure(spectrum: Spectrum, { start, end }: Band, isSwapped: boolean): Covariance {
    let sum = NO_COVARIANCE;
    for (const { left, right } of [swappedIf(isSwapped, spectrum.real), swappedIf(isSwapped, spectrum.imaginary)]) {
        for (let bin = start; bin < end; bin++)
            sum = add(sum, { l: left[bin] ** 2, r: right[bin] ** 2, x: left[bin] * right[bin] });
    }
    return scale(sum, 0.5 / (end - start));
}

export class MixCheck {
    private heard = NO_COVARIANCE;
    private described = NO_COVARIANCE;
    private readonly tones = listOf(3, () => ({ sumDb: 0, count: 0 }));
    private frames = 0;

    /** What has been done to the mix since it was encoded, as a noun phrase, if it spoils the objects. */
    get change(): string | undefined {
        if (this.frames < FEWEST_FRAMES) return undefined;
        const { heard, described } = this;
        const width = widthDb(heard);
        const wanted = widthDb(described);
        const isNarrower = wanted - width > MOST_NARROWING_DB;
        const isWider = width - Math.max(wanted, CODING_WIDTH_DB) > MOST_WIDENING_DB;
        const tones = this.tones.filter(tone => tone.count >= 2 * FEWEST_FRAMES).map(tone => tone.sumDb / tone.count);

        if (isNarrower && width === MONO_WIDTH_DB) return "a fold to mono";
        if (Math.abs(ratioDb(heard.r, heard.l) - ratioDb(described.r, described.l)) > MOST_BALANCE_DB)
            return "a change of balance between left and right";
        if (isWider && Math.abs(width + wanted) < MOST_WIDENING_DB) return "one channel's polarity inverted";
        if (isNarrower || isWider) return "a change of stereo width";
        return Math.max(...tones) - Math.min(...tones) > MOST_TONE_DB ? "EQ or a filter" : undefined;
    }

    compare(header: Header, { gain, isSwapped, isOriginal }: Received, spectrum: Spectrum): void {
        const { mix } = modelOf(header);
        const faintPower = FAINT_SHARE * energyOf(spectrum) / (4 * BINS);
        this.frames++;
        header.resolution.bands.forEach((band, b) => {
            const heard = measure(spectrum, band, isSwapped);
            const described = isOriginal ? heard : scale(mix[b], gain * gain);
            if (band.centreHertz >= HIGHEST_HERTZ || !(trace(heard) > 0 && trace(described) > faintPower)) return;
            this.heard = add(this.heard, scale(heard, 1 / trace(heard)));
            this.described = add(this.described, scale(described, 1 / trace(described)));
            const tone = this.tones[band.centreHertz < BASS_HERTZ ? 0 : band.centreHertz < TREBLE_HERTZ ? 1 : 2];
            tone.sumDb += decibels(trace(heard) / trace(described));
            tone.count++;
        });
    }
}
