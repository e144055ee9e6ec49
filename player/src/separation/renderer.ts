import type { Received } from "../carriers/carrier.ts";
import { newSpectrum } from "../carriers/mix-frames.ts";
import type { Band } from "../format/bands.ts";
import { type Beam, inverse, wienerBeam } from "../format/covariance.ts";
import type { Frame } from "../format/frame.ts";
import type { Header } from "../format/header.ts";
import { modelOf } from "../format/model.ts";
import { energyOf, type Spectrum, synthesiseOnto } from "../format/transform.ts";
import { CHANNELS, type Stereo, swappedIf } from "../stereo.ts";
import { NoiseFill } from "./noise-fill.ts";

/** PCMV gives every object its full power. Wiener has the least error, but leaves objects dull where data is short. */
export type Separator = "pcmv" | "wiener";

// The format fixes these: see "The objects" in docs/format.md.
const NEGLIGIBLE_SHARE = 0.01;
const TRUSTED_SHARE = 0.5;
const NOISE_SHARE = 0.7;
const MOST_ENERGY = 16;

/** A kick and a bass can all but cancel for a frame, so more is allowed as long as that is not loud. */
const MOST_CANCELLED_ENERGY = 1000;
const LOUD_ENERGY = 512;

/** A description that is used for another frame must not steer sharp nulls: they would amplify. */
const GUESS_BLUR = 0.01;
const MOST_GUESSED_ENERGY = 2;

const separated = newSpectrum();

function steer(
    { ll, lr, rl, rr }: Beam, boost: number, { start, end }: Band, from: Stereo<Float64Array>, to: Stereo<Float64Array>,
): void {
    for (let bin = start; bin < end; bin++) {
        to.left[bin] = boost * (ll * from.left[bin] + lr * from.right[bin]);
        to.right[bin] = boost * (rl * from.left[bin] + rr * from.right[bin]);
    }
}

function addResidual(residual: Stereo<Float64Array>, gain: number): void {
    for (const channel of CHANNELS) {
        const from = residual[channel];
        const to = separated.real[channel];
        for (let bin = 0; bin < to.length; bin++) to[bin] += 2 * gain * from[bin];
    }
}

function render(
    { header, model, residuals, noiseSeed }: Frame, { gain, isSwapped }: Pick<Received, "gain" | "isSwapped">,
    separator: Separator, mostEnergy: number, mix: Spectrum, objects: readonly Stereo[],
): void {
    const real = swappedIf(isSwapped, mix.real);
    const imaginary = swappedIf(isSwapped, mix.imaginary);
    const inverses = model.mix.map(inverse);
    const noise = new NoiseFill(noiseSeed);
    let allowance = mostEnergy * energyOf(mix);

    header.sounding.forEach(({ index }, i) => {
        const residual = residuals?.[i];
        header.resolution.bands.forEach((band, b) => {
            const image = model.images[i][b];
            const beam = wienerBeam(image.covariance, inverses[b]);
            let lack = separator === "pcmv" && !residual ? image.power - beam.recovered : 0;
            if (separator === "pcmv" && residual && residual.missing[b] > NEGLIGIBLE_SHARE * image.power) {
                // Turning up a beam that holds mostly other objects would let them in, so noise takes that share.
                const own = Math.min(beam.recovered / (TRUSTED_SHARE * image.power), 1);
                lack = own * residual.missing[b];
                noise.add(image, NOISE_SHARE * (1 - own) * residual.missing[b], band, residual.coefficients);
            }
            const boost = lack > 0 && beam.recovered > 0 ? Math.sqrt(1 + lack / beam.recovered) : 1;
            steer(beam, boost, band, real, separated.real);
            steer(beam, boost, band, imaginary, separated.imaginary);
        });
        if (residual) addResidual(residual.coefficients, gain);

        const energy = energyOf(separated);
        if (!Number.isFinite(energy)) return;
        const trim = energy > allowance ? Math.sqrt(allowance / energy) : 1;
        allowance = Math.max(allowance - energy, 0);
        synthesiseOnto(separated, trim, swappedIf(isSwapped, objects[index]));
    });
}

/** Adds each sounding object's windowed frame to its samples. It uses up the frame's residuals. */
export function separate(
    frame: Frame, received: Received, separator: Separator, mix: Spectrum, objects: readonly Stereo[],
): void {
    const mostEnergy = Math.max(MOST_ENERGY, Math.min(LOUD_ENERGY / energyOf(mix), MOST_CANCELLED_ENERGY));
    render(frame, received, separator, mostEnergy, mix, objects);
}

/** The same for a frame that has no data, roughly, by a neighbour's description. */
export function guess(header: Header, isSwapped: boolean, mix: Spectrum, objects: readonly Stereo[]): void {
    const frame = { header, model: modelOf(header, GUESS_BLUR), residuals: undefined, noiseSeed: 0 };
    render(frame, { gain: 1, isSwapped }, "wiener", MOST_GUESSED_ENERGY, mix, objects);
}
