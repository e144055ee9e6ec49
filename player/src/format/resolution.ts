import { type Band, bandsAt } from "./bands.ts";
import { Masking } from "./masking.ts";

/** How finely a frame describes its objects. */
export interface Resolution {
    readonly bands: readonly Band[];
    readonly masking: Masking;

    /** The levels in one step, and the steps by which a band is expected to lie under the one before. */
    readonly step: number;
    readonly droop: number;
    readonly bandsPerGroup: number;
}

const BANDS_PER_ERB = [1 / 8, 1 / 4, 1 / 2, 1, 1, 2, 3, 4, 5];
const STEPS = [3, 2, 2, 2, 1, 1, 1, 1, 1];
const DROOPS = [1, 1, 1, 0, 1, 0, 0, 0, 0];
const BANDS_PER_GROUP = [4, 4, 4, 4, 4, 8, 12, 16, 20];

/** The nine resolutions, from the coarsest. */
export const resolutionsAt = (sampleRate: number): Resolution[] => BANDS_PER_ERB.map((perErb, i) => {
    const bands = bandsAt(sampleRate, perErb);
    return { bands, masking: new Masking(bands), step: STEPS[i], droop: DROOPS[i], bandsPerGroup: BANDS_PER_GROUP[i] };
});
