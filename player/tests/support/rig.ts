import type { Cue, Delivery, PlayheadReport } from "../../src/audio/messages.ts";
import { Limiter } from "../../src/audio/limiter.ts";
import { SoundPath } from "../../src/audio/sound-path.ts";
import { recordingOf } from "../../src/files/mix.ts";
import { AS_RECORDED, type Pace } from "../../src/remix/pace.ts";
import { controlsOf, NEUTRAL } from "../../src/remix/settings.ts";
import { Decoder } from "../../src/separation/decoder.ts";
import { singles, type Stereo } from "../../src/stereo.ts";
import { Feeder } from "../../src/worker/feeder.ts";
import { stretchBase64 } from "../../tools/stretch-code.ts";
import { part } from "./signals.ts";

export const RATE = 48_000;
export const QUANTUM = 128;
export const STRETCH_CODE = new Uint8Array(Buffer.from(stretchBase64(), "base64"));

/** The feeder and the audio thread's work, stepped by hand. */
export class Rig {
    readonly reports: PlayheadReport[] = [];
    readonly blocksSeen = new Set<unknown>();
    private readonly path = new SoundPath(RATE, STRETCH_CODE, report => this.reports.push(report));
    private readonly feeder: Feeder;
    private cues = 0;

    constructor(song: Stereo) {
        const port = (other: () => MessagePort): MessagePort => ({
            postMessage: (data: unknown) => {
                if (other() === playheadEnd) this.blocksSeen.add((data as Delivery).block);
                other().onmessage?.({ data } as MessageEvent);
            },
        }) as MessagePort;
        const feederEnd: MessagePort = port(() => playheadEnd);
        const playheadEnd: MessagePort = port(() => feederEnd);
        this.feeder = new Feeder(new Decoder({ recording: recordingOf(song, RATE) }), feederEnd, () => undefined);
        this.path.obey({ kind: "feed", port: playheadEnd });
        this.cue({ position: 0 });
        this.run(true);
    }

    cue(cue: Pick<Cue, "position"> & Partial<Cue>): void {
        this.path.obey({ kind: "expect", cueNumber: this.cues });
        this.feeder.follow({ number: this.cues++, loop: undefined, continues: false, ...cue });
    }

    run(isRunning: boolean): void {
        this.path.obey({ kind: "run", isRunning });
    }

    set(pace: Partial<Pace>, outputDb = 0): void {
        const controls = controlsOf({ ...NEUTRAL, outputDb });
        this.path.obey({ kind: "controls", controls, pace: { ...AS_RECORDED, ...pace } });
    }

    /**
     * Plays so many quanta, and gives them without the limiter's delay. Before each, `act` is called, and the decoder
     * makes up to `blocks` blocks.
     */
    play(quanta: number, act?: (quantum: number) => void, blocks: (quantum: number) => number = () => 100): Stereo {
        const output = singles(quanta * QUANTUM);
        for (let quantum = 0; quantum < quanta; quantum++) {
            act?.(quantum);
            for (let left = blocks(quantum); left > 0 && this.feeder.feed();) left--;
            this.path.render(part(output, quantum * QUANTUM, (quantum + 1) * QUANTUM));
        }
        return part(output, new Limiter(RATE).delaySamples);
    }
}
