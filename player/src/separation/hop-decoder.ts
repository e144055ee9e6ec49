import type { Carrier } from "../carriers/carrier.ts";
import type { MixFrames } from "../carriers/mix-frames.ts";
import { FRAME, HOP, OBJECTS } from "../format/constants.ts";
import type { FrameParser } from "../format/frame.ts";
import { NO_ATTACK } from "../format/residual.ts";
import { listOf } from "../numbers.ts";
import { homeOf } from "../remix/pan-law.ts";
import { CHANNELS, silence, singles } from "../stereo.ts";
import { AttackGate } from "./attack-gate.ts";
import { bitsOf, type Health, worse } from "./block.ts";
import { type Guide, GuideFinder } from "./guide-finder.ts";
import { guess, separate, type Separator } from "./renderer.ts";
import { Roster } from "./roster.ts";

/** A hop needs the frame before its own, and its attack gates need the hop before it. */
const PRIMING_FRAMES = 2;

/** What a frame, or the two that overlap in a hop, came to. See `Block`. */
interface Outcome {
    readonly health: Health;
    readonly present: number;
    readonly audible: number;
}

const NOTHING: Outcome = { health: "unmarked", present: 0, audible: 0 };

/** The signal path, a hop at a time on the carrier's grid: receive, parse, separate, overlap, gate. */
export class HopDecoder {
    /** For each object, the hop in hand, and after it the half that waits for the next frame. */
    readonly objects = listOf(OBJECTS, () => singles(FRAME));
    readonly homes = new Float32Array(OBJECTS).fill(45);
    readonly roster = new Roster();
    private readonly frames: MixFrames;
    private readonly carrier: Carrier;
    private readonly parser: FrameParser;
    private readonly separator: Separator;
    private readonly guides: GuideFinder;
    private readonly gates = listOf(OBJECTS, () => new AttackGate());
    private start = NaN;
    private earlier = NOTHING;
    private later = NOTHING;

    constructor(frames: MixFrames, carrier: Carrier, parser: FrameParser, separator: Separator) {
        this.frames = frames;
        this.carrier = carrier;
        this.parser = parser;
        this.separator = separator;
        this.guides = new GuideFinder(carrier, parser, frames.mix.sampleRate);
    }

    /** Makes the next hop start afresh. */
    forget(): void {
        this.start = NaN;
    }

    /** Puts the hop that starts here in hand. The one before it need not have been. */
    moveTo(start: number): Outcome {
        if (start !== this.start && start !== this.start + HOP) {
            this.objects.forEach(silence);
            for (const gate of this.gates) gate.reset();
            this.guides.reset();
            this.start = start - (PRIMING_FRAMES + 1) * HOP;
        }
        while (this.start < start) {
            const outcome = this.addFrame(this.start + HOP);
            this.start += HOP;
            this.earlier = this.later;
            this.later = outcome;
        }
        const { earlier, later } = this;
        return {
            health: worse(earlier.health, later.health),
            present: earlier.present === 0 ? 0 : later.present,
            audible: earlier.audible | later.audible,
        };
    }

    /** All reading comes before any change, since a read may be `Pending`. */
    private addFrame(start: number): Outcome {
        const received = this.carrier.read(start);
        if (typeof received === "string") return this.addGuess(start, received);
        const frame = this.parser.frame(received.payload);
        if (typeof frame === "string") return this.addGuess(start, frame);

        const { header, residuals } = frame;
        const { spectrum } = this.frames.at(start);
        this.makeRoom();
        separate(frame, received, this.separator, spectrum, this.objects);
        const attacks = new Map(header.sounding.map(({ index }, i) => [index, residuals?.[i].attack]));
        this.gates.forEach((gate, index) => {
            gate.apply(attacks.get(index) ?? NO_ATTACK, received.gain, this.objects[index]);
        });

        const guide = { start, header, isSwapped: received.isSwapped };
        this.guides.remember(guide);
        this.roster.take(header, received.isSwapped);
        return this.place(guide, "intact");
    }

    private addGuess(start: number, health: Health): Outcome {
        const guide = health === "newer" ? undefined : this.guides.nearest(start);
        const { spectrum } = this.frames.at(start);
        this.makeRoom();
        if (guide) guess(guide.header, guide.isSwapped, spectrum, this.objects);
        this.gates.forEach((gate, index) => {
            gate.apply(NO_ATTACK, 1, this.objects[index]);
        });
        return guide ? this.place(guide, health) : { ...NOTHING, health };
    }

    private makeRoom(): void {
        for (const object of this.objects) {
            for (const channel of CHANNELS) object[channel].copyWithin(0, HOP).fill(0, HOP);
        }
    }

    private place({ header, isSwapped }: Guide, health: Health): Outcome {
        for (const { index, homeDegrees } of header.sounding) this.homes[index] = homeOf(homeDegrees, isSwapped);
        return { health, present: bitsOf(header.present), audible: bitsOf(header.sounding.map(({ index }) => index)) };
    }
}
