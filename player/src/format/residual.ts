// The residual is what the Wiener beams miss. Over all objects it sums to zero, so each source that is read predicts
// those after it: a Kalman filter, whose state is the part of the sum that no source has yet accounted for.
import { listOf } from "../numbers.ts";
import { doubles, silence, type Stereo } from "../stereo.ts";
import type { Band } from "./bands.ts";
import { BINS, OBJECTS } from "./constants.ts";
import {
    across, add, apply, type Covariance, type Direction, dot, inverse, NO_COVARIANCE, ofSources, outer, trace,
    wienerBeam,
} from "./covariance.ts";
import type { Symbols } from "./entropy.ts";
import { exp2, log2 } from "./exact.ts";
import type { Image, Model } from "./model.ts";
import type { Resolution } from "./resolution.ts";

const { fround } = Math;

const MOST_SHAPING = 8;
const FIRST_NEAR = fround(fround(0.55) * 0.75);
const NEAR_PER_INDEX = fround(fround(0.55) * 0.25);
const LEAST_NEAR = fround(1e-20);

/** The blocks of a frame's first half that come before a stroke, and how loud they may be. */
export interface Attack {
    readonly quietBlocks: number;
    readonly ceiling: number;
}

export const NO_ATTACK: Attack = { quietBlocks: 0, ceiling: 0 };

export interface ObjectResidual {
    /** Its MDCT. */
    readonly coefficients: Stereo<Float64Array>;

    /** For each band, the power per bin that neither the beam nor the indices bring back. */
    readonly missing: Float64Array;
    attack: Attack;
}

/** An object in a band once its indices are read. */
interface Remainder {
    readonly residual: ObjectResidual;
    readonly covariance: Covariance;
    readonly zeroShare: number;
}

export class ResidualReader {
    private readonly residuals = listOf<ObjectResidual>(
        OBJECTS, () => ({ coefficients: doubles(BINS), missing: new Float64Array(BINS), attack: NO_ATTACK }));

    /** In the band in hand, what the sources read so far leave for the others, and the covariance of those. */
    private readonly unexplained = doubles(BINS);
    private unread = NO_COVARIANCE;

    /** The share of the last source's indices that were 0. */
    private zeroShare = 1;

    /** The sounding objects' residuals, in the header's order. They last until the next call. */
    read(symbols: Symbols, { bands, masking }: Resolution, model: Model): ObjectResidual[] {
        const stepScale = exp2((symbols.bits(10) - 512) / 32);
        const shaping = Math.min(symbols.bits(4), MOST_SHAPING);
        const objects = model.images.map((images, i) => {
            const residual = this.residuals[i];
            const fineness = symbols.bits(7);
            const hasAttack = symbols.bits(1) === 1;
            residual.attack = hasAttack ? { quietBlocks: symbols.bits(4) + 1, ceiling: symbols.bits(6) } : NO_ATTACK;
            residual.missing.fill(0, 0, bands.length);
            silence(residual.coefficients);
            const grains = masking.threshold(new Float64Array(images.map(image => image.power)))
                .map(threshold => exp2((32 - fineness) / 4 + shaping / 16 * log2(threshold)));
            return { images, residual, grains };
        });

        silence(this.unexplained);
        bands.forEach((band, b) => {
            this.unread = model.mix[b];
            const remainders = objects
                .filter(({ images }) => images[b].power > 0)
                .sort((one, other) => one.grains[b] - other.grains[b])
                .map(({ images, residual, grains }) =>
                    this.readObject(symbols, band, images[b], grains[b] * stepScale, residual));
            const inverseOfUnread = inverse(this.unread);
            for (const remainder of remainders)
                remainder.residual.missing[b] = this.shareOut(band, remainder, inverseOfUnread);
        });
        return objects.map(object => object.residual);
    }

    private readObject(symbols: Symbols, band: Band, image: Image, step: number, residual: ObjectResidual): Remainder {
        const major = this.readSource(symbols, band, image.direction, image.major, step, residual.coefficients);
        const { zeroShare } = this;
        const minor = this.readSource(symbols, band, across(image.direction), image.minor, step, residual.coefficients);
        return { residual, covariance: ofSources(image.direction, major, minor), zeroShare };
    }

    /** Reads one mono source's indices, if it has any, and returns the power of it that is still unknown. */
    private readSource(
        symbols: Symbols, { start, end }: Band, along: Direction, power: number, step: number,
        { left, right }: Stereo<Float64Array>,
    ): number {
        this.zeroShare = 1;
        const threshold = 0.35 * 0.35 * step * step;
        if (!(power > threshold)) return power;
        const weighed = apply(inverse(this.unread), along);
        const predictor = { l: weighed.l * power, r: weighed.r * power };
        const variance = power * (1 - dot(predictor, along));
        if (!(variance > threshold)) return power;

        const noise = 0.1 * step * step;
        const kalmanGain = power / (power + noise);
        const perIndex = step * (1 + noise / variance);
        const spread = fround(Math.sqrt(variance) / step);
        const { left: unexplainedLeft, right: unexplainedRight } = this.unexplained;
        let near = fround(FIRST_NEAR * spread);
        let zeros = 0;
        for (let bin = start; bin < end; bin++) {
            const index = symbols.signed(fround(0.5 * spread + near));
            near = fround(fround(fround(0.75 * near) + fround(NEAR_PER_INDEX * Math.abs(index))) + LEAST_NEAR);
            zeros += index === 0 ? 1 : 0;
            const predicted = predictor.l * unexplainedLeft[bin] + predictor.r * unexplainedRight[bin];
            const value = kalmanGain * (predicted + perIndex * index);
            left[bin] += value * along.l;
            right[bin] += value * along.r;
            unexplainedLeft[bin] -= value * along.l;
            unexplainedRight[bin] -= value * along.r;
        }
        this.unread = add(this.unread, outer(along, -power * kalmanGain));
        this.zeroShare = zeros / (end - start);
        return noise * kalmanGain;
    }

    /** Gives an object its share of what no source accounts for, and returns the power that it then still lacks. */
    private shareOut({ start, end }: Band, remainder: Remainder, inverseOfUnread: Covariance): number {
        const { ll, lr, rl, rr, recovered } = wienerBeam(remainder.covariance, inverseOfUnread);
        const { left, right } = remainder.residual.coefficients;
        const { left: unexplainedLeft, right: unexplainedRight } = this.unexplained;
        for (let bin = start; bin < end; bin++) {
            left[bin] += ll * unexplainedLeft[bin] + lr * unexplainedRight[bin];
            right[bin] += rl * unexplainedLeft[bin] + rr * unexplainedRight[bin];
        }
        return Math.max(trace(remainder.covariance) - recovered, 0) * remainder.zeroShare * remainder.zeroShare;
    }
}
