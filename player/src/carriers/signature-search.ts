// The signs of the signature's bins are taken at every offset of a few hops, and looked up among the sidecar's. Even
// after MP3 many frames keep 16 signs intact, and each hit is then judged on all the signs of those hops.
import type { Mix } from "../files/mix.ts";
import { HOP } from "../format/constants.ts";
import type { Records } from "../format/sidecar.ts";
import { LEFT_WEIGHT, RIGHT_WEIGHT, signatureBins, SIGNS, wrongSigns } from "../format/signature.ts";
import { modulo } from "../numbers.ts";
import { SlidingMdct } from "./sliding-mdct.ts";

const HOPS = 6;
const KEY_MASK = 0xffff;

/** These bound the time of a search, whatever the sidecar's length or content. */
const MOST_HITS = 16384;
const MOST_HITS_PER_KEY = 64;

/** The low bins that make a hit change slowly, so the best offset may be a few samples away. */
const NEIGHBOUR_SAMPLES = 16;

/** Unrelated audio gets half of its signs wrong. */
const MOST_WRONG_SHARE = 0.2;

/** An alignment gives way only to one with this share of its wrong signs, or less. */
const CLEARLY_BETTER = 0.75;

/** Where a sidecar lies against the audio. */
export interface Alignment {
    /** The position at which the frame of record 0 starts. */
    readonly origin: number;
    readonly isInverted: boolean;
}

export class SignatureSearch {
    private readonly mix: Mix;
    private readonly sidecar: Records;
    private readonly sliding: SlidingMdct;
    private readonly heardSigns = new Int32Array(HOPS * HOP);

    /** The records with the same lower 16 signs form a chain, which ends in -1. */
    private readonly firstWithKey = new Int32Array(KEY_MASK + 1);
    private readonly nextWithKey: Int32Array;
    private chainedRevision = NaN;

    constructor(mix: Mix, sidecar: Records) {
        this.mix = mix;
        this.sidecar = sidecar;
        this.sliding = new SlidingMdct(signatureBins(sidecar.sampleRate));
        this.nextWithKey = new Int32Array(sidecar.records);
    }

    /** The alignment that fits the audio after a position: `inUse` itself, unless another is clearly better. */
    find(position: number, inUse: Alignment, isSwapped: boolean): Alignment | undefined {
        this.listen(position, isSwapped);
        if (this.chainedRevision !== this.sidecar.revision) this.chain();
        const wrongInUse = this.wrongShare(position, inUse);
        let best = { alignment: inUse, wrong: wrongInUse };
        const distance = (alignment: Alignment): number => Math.abs(alignment.origin - inUse.origin);
        const consider = (alignment: Alignment): void => {
            // Of a loop's exact repeats, the one nearest to where the audio is thought to be.
            const wrong = this.wrongShare(position, alignment);
            if (wrong < best.wrong || (wrong === best.wrong && distance(alignment) < distance(best.alignment)))
                best = { alignment, wrong };
        };
        for (const alignment of this.hits(position)) consider(alignment);
        const hit = best.alignment;
        for (let shift = -NEIGHBOUR_SAMPLES; shift <= NEIGHBOUR_SAMPLES; shift++)
            consider({ ...hit, origin: hit.origin + shift });

        if (best.wrong >= MOST_WRONG_SHARE) return undefined;
        return best.wrong < CLEARLY_BETTER * wrongInUse ? best.alignment : inUse;
    }

    private chain(): void {
        this.chainedRevision = this.sidecar.revision;
        this.firstWithKey.fill(-1);
        for (let record = this.sidecar.records - 1; record >= 0; record--) {
            const { signs, level } = this.sidecar.signature(record);
            if (level === 0) continue;
            this.nextWithKey[record] = this.firstWithKey[signs & KEY_MASK];
            this.firstWithKey[signs & KEY_MASK] = record;
        }
    }

    private listen(position: number, isSwapped: boolean): void {
        const [left, right] = isSwapped ? [RIGHT_WEIGHT, LEFT_WEIGHT] : [LEFT_WEIGHT, RIGHT_WEIGHT];
        this.heardSigns.fill(0);
        for (let first = 0; first < this.heardSigns.length; first += HOP) {
            this.sliding.at(this.mix, position + first, left, right).forEach((values, sign) => {
                for (let n = 0; n < HOP; n++) this.heardSigns[first + n] |= (values[n] < 0 ? 1 : 0) << sign;
            });
        }
    }

    private hits(position: number): Alignment[] {
        const hits: Alignment[] = [];
        for (let n = 0; n < this.heardSigns.length && hits.length < MOST_HITS; n++) {
            for (const isInverted of [false, true]) {
                let record = this.firstWithKey[(isInverted ? ~this.heardSigns[n] : this.heardSigns[n]) & KEY_MASK];
                for (let i = 0; record >= 0 && i < MOST_HITS_PER_KEY; i++, record = this.nextWithKey[record])
                    hits.push({ origin: position + n - record * HOP, isInverted });
            }
        }
        return hits;
    }

    private wrongShare(position: number, { origin, isInverted }: Alignment): number {
        let wrong = 0;
        for (let n = modulo(origin - position, HOP); n < this.heardSigns.length; n += HOP) {
            const { signs, level } = this.sidecar.signature((position + n - origin) / HOP);
            wrong += level === 0 ? SIGNS / 2 : wrongSigns(this.heardSigns[n], isInverted ? ~signs : signs);
        }
        return wrong / (HOPS * SIGNS);
    }
}
