import { BINS, HOP } from "../format/constants.ts";
import type { Records } from "../format/sidecar.ts";
import { blend, gainBetween, signatureBins, signatureOf, wrongSigns } from "../format/signature.ts";
import { energyOf } from "../format/transform.ts";
import { type Stereo, swappedIf } from "../stereo.ts";
import type { Carrier, DataSource, Reception } from "./carrier.ts";
import type { MixFrames } from "./mix-frames.ts";
import { type Alignment, SignatureSearch } from "./signature-search.ts";

/** Wrong signs that a frame may have: few when nothing else speaks for it, more beside a frame that fits. */
const MOST_WRONG_ALONE = 4;
const MOST_WRONG_IN_RUN = 11;

/** How far the signs must agree when each counts by its size. The faint bins are the ones that MP3 flips. */
const LEAST_AGREEMENT = 0.7;

/** With more wrong signs than this over about five frames, a like-sounding bar may have been locked on to. */
const DOUBTFUL_WRONG = 2.5;
const WRONG_FOLLOWING = 0.2;

/** A search takes as long as separating ten frames, so it is not repeated within this distance. */
const SEARCH_SPACING_SAMPLES = 16 * HOP;

/** Σ|X|² at -70 dBFS. Under it, a lossy codec's noise decides the signs. */
const QUIET_ENERGY = 1e-7 * 4 * BINS;

/** The standard deviations by which the signs must favour the other order of the channels. */
const SWAP_CONFIDENCE = 4;

/** A lossy codec makes each frame's level a little wrong, so it is smoothed, unless a fader has clearly moved. */
const GAIN_FOLLOWING = 0.25;
const FADER_STEP = 0.05;

/** Keeps a sidecar aligned with the audio, and gives out a frame only when its signature fits what is heard. */
export class SidecarFollower implements Carrier {
    private readonly frames: MixFrames;
    private readonly sidecar: Records;
    private readonly source: DataSource;
    private readonly bins: readonly number[];
    private readonly searcher: SignatureSearch;
    private alignment: Alignment = { origin: -HOP, isInverted: false };
    private isSwapped = false;

    /** Of the signs on which the two orders of the channels differ: how many, and by how many the other order leads. */
    private readonly order = { differing: 0, otherLeads: 0 };
    private gainSize = 1;
    private usuallyWrong = 0;

    /** A grid that is a sample or two off fits nearly as well, and only a search tells the two apart. */
    private isConfirmed = false;
    private lastFit = -Infinity;
    private lastSearch = -Infinity;

    constructor(frames: MixFrames, sidecar: Records, source: DataSource) {
        this.frames = frames;
        this.sidecar = sidecar;
        this.source = source;
        this.bins = signatureBins(sidecar.sampleRate);
        this.searcher = new SignatureSearch(frames.mix, sidecar);
    }

    get origin(): number {
        return this.alignment.origin;
    }

    get isInDoubt(): boolean {
        return !this.isConfirmed || this.usuallyWrong > DOUBTFUL_WRONG;
    }

    read(start: number): Reception {
        const { isSwapped, alignment: { origin, isInverted } } = this;
        const record = (start - origin) / HOP;
        this.reach(record);
        const stored = this.sidecar.signature(record);
        const signs = isInverted ? ~stored.signs : stored.signs;
        const { spectrum } = this.frames.at(start);
        const mdct = swappedIf(isSwapped, spectrum.real);
        const heard = signatureOf(mdct, this.bins);
        const wrong = wrongSigns(heard.signs, signs);
        const mostWrong = Math.abs(start - this.lastFit) <= HOP ? MOST_WRONG_IN_RUN : MOST_WRONG_ALONE;
        const isSilent = stored.level === 0 || heard.level === 0;
        if (isSilent || wrong > mostWrong || this.agreement(mdct, signs) < LEAST_AGREEMENT)
            return this.frames.isCutByEdge(start) || energyOf(spectrum) < QUIET_ENERGY ? "unmarked" : "damaged";

        const gainSize = gainBetween(stored, heard);
        const isSteady = start === this.lastFit + HOP && Math.abs(gainSize / this.gainSize - 1) <= FADER_STEP;
        this.gainSize += (isSteady ? GAIN_FOLLOWING : 1) * (gainSize - this.gainSize);
        this.lastFit = start;
        this.usuallyWrong += WRONG_FOLLOWING * (wrong - this.usuallyWrong);
        this.weighOrder(heard.signs, signatureOf(swappedIf(true, mdct), this.bins).signs, signs);
        const payload = this.sidecar.payload(record);
        if (typeof payload === "string") return payload === "empty" ? "unmarked" : payload;
        return {
            payload,
            source: this.source,
            gain: isInverted ? -this.gainSize : this.gainSize,
            isSwapped,
            isOriginal: wrong <= 1 && Math.abs(heard.level - stored.level) <= 1,
        };
    }

    search(position: number): boolean {
        if (Math.abs(position - this.lastSearch) < SEARCH_SPACING_SAMPLES) return false;
        this.reach(Math.floor((position - this.origin) / HOP));
        const hasMoved = this.realign(position);
        this.lastSearch = position;
        return hasMoved;
    }

    private reach(wanted: number): void {
        this.sidecar.reach?.(wanted, record => {
            const { spectrum } = this.frames.at(this.origin + record * HOP);
            if (energyOf(spectrum) < QUIET_ENERGY) return undefined;
            const { signs } = signatureOf(swappedIf(this.isSwapped, spectrum.real), this.bins);
            return this.alignment.isInverted ? ~signs : signs;
        });
    }

    private realign(position: number): boolean {
        for (const isSwapped of [this.isSwapped, !this.isSwapped]) {
            const found = this.searcher.find(position, this.alignment, isSwapped);
            if (!found) continue;
            const hasMoved = found !== this.alignment || isSwapped !== this.isSwapped;
            this.alignment = found;
            this.isSwapped = isSwapped;
            this.usuallyWrong = 0;
            this.isConfirmed = true;
            this.lastFit = position;
            return hasMoved;
        }
        return false;
    }

    private agreement(mdct: Stereo<Float64Array>, signs: number): number {
        let agreeing = 0;
        let all = 0;
        this.bins.forEach((bin, i) => {
            const value = blend(mdct, bin);
            agreeing += (signs >> i & 1) === 0 ? value : -value;
            all += Math.abs(value);
        });
        return agreeing / all;
    }

    /** A narrow mix fits nearly as well with its channels swapped, so the order is settled over many frames. */
    private weighOrder(heard: number, heardOtherWay: number, stored: number): void {
        const { order } = this;
        order.differing += wrongSigns(heard, heardOtherWay);
        order.otherLeads += wrongSigns(heard, stored) - wrongSigns(heardOtherWay, stored);
        if (order.otherLeads <= SWAP_CONFIDENCE * Math.sqrt(order.differing)) return;
        this.isSwapped = !this.isSwapped;
        order.otherLeads = -order.otherLeads;
    }
}
