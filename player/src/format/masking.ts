import type { Band } from "./bands.ts";
import { BINS } from "./constants.ts";
import { db, erb, exp2, log2 } from "./exact.ts";

/** Lets each band's value spread to its neighbours, losing `rise` for each band upwards and `fall` downwards. */
function smear(values: Float64Array, rise: Float64Array, fall: Float64Array): Float64Array {
    const smeared = new Float64Array(values.length);
    for (let band = 0, carried = 0; band < values.length; band++) {
        carried = carried * rise[band] + values[band];
        smeared[band] = carried;
    }
    for (let band = values.length - 1, carried = 0; band >= 1; band--) {
        carried = (carried + values[band]) * fall[band];
        smeared[band - 1] += carried;
    }
    return smeared;
}

function invert(values: Float64Array): Float64Array {
    for (let band = 0; band < values.length; band++) values[band] = 1 / values[band];
    return values;
}

/** An object's masking threshold, which its quantiser follows. Both ends derive it from the description. */
export class Masking {
    private readonly widths: Float64Array;
    private readonly hearing: Float64Array;
    private readonly up: Float64Array;
    private readonly down: Float64Array;
    private readonly tilt: Float64Array;

    constructor(bands: readonly Band[]) {
        const centres = Float64Array.from(bands, band => band.centreHertz);
        const erbSteps = centres.map((centre, band) => band === 0 ? 0 : erb(centre) - erb(centres[band - 1]));
        this.widths = Float64Array.from(bands, band => band.end - band.start);
        this.hearing = centres.map(centre => {
            const t = centre / 10_000;
            return db(-Math.min(4000 / (centre + 40) + 7 * t * t * t, 70));
        });
        this.up = erbSteps.map(step => db(-9 * step));
        this.down = erbSteps.map(step => db(-18 * step));
        const ofFlat = this.detect(centres.map(() => 1));
        this.tilt = centres.map((centre, band) => exp2(0.5 * log2(1 + centre / 230)) / ofFlat[band]);
    }

    /** `powers` and the result have a power per bin for each band. */
    threshold(powers: Float64Array): Float64Array {
        let heard = 0;
        for (let band = 0; band < powers.length; band++) heard += powers[band] * this.hearing[band] * this.widths[band];
        const quiet = db(-95) + db(-62) * heard / BINS;
        const detected = this.detect(powers.map((power, band) => power + quiet / this.hearing[band]));
        return detected.map((power, band) => power * this.tilt[band]);
    }

    private detect(powers: Float64Array): Float64Array {
        return invert(smear(invert(smear(powers, this.up, this.down)), this.down, this.up));
    }
}
