import { type Pace, speedOf } from "../remix/pace.ts";
import { PACED_SAMPLES, type Pacer } from "../remix/pacer.ts";
import type { Sink } from "../separation/splitter.ts";
import { singles, type Stereo } from "../stereo.ts";

/** Passes a whole song on at another speed or in another key, with the pacer's lag taken out. */
export class Stretching implements Sink {
    private readonly pacer: Pacer;
    private readonly speed: number;
    private readonly semitones: number;
    private readonly sink: Sink;
    private position: number;

    /** The sink is also given samples before the song and after it. */
    constructor(pacer: Pacer, pace: Pace, sink: Sink) {
        this.pacer = pacer;
        this.speed = speedOf(pace);
        this.semitones = pace.semitones;
        this.sink = sink;
        this.position = -Math.round(pacer.lagAt(this.speed, this.semitones) / this.speed);
    }

    /** In order, and a block at most. */
    write(_position: number, samples: Stereo): void {
        const { pacer, speed } = this;
        pacer.add(samples, samples.left.length);
        for (; pacer.neededFor(PACED_SAMPLES, speed) <= pacer.added; this.position += PACED_SAMPLES) {
            pacer.render(PACED_SAMPLES, speed, this.semitones);
            const { left, right } = pacer.output;
            const rendered = { left: left.subarray(0, PACED_SAMPLES), right: right.subarray(0, PACED_SAMPLES) };
            this.sink.write(this.position, rendered);
        }
    }

    flush(): void {
        for (const end = this.pacer.added / this.speed; this.position < end;)
            this.write(this.pacer.added, singles(PACED_SAMPLES));
    }
}
