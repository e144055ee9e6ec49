import type { JSX } from "preact";
import { fineClock } from "../../numbers.ts";
import { AS_RECORDED, LEAST_SPEED_PERCENT, MOST_SEMITONES, MOST_SPEED_PERCENT } from "../../remix/pace.ts";
import type { Playback } from "../model/playback.ts";
import { STRETCH_CODE } from "../model/stretch-code.ts";
import type { Transport } from "../model/transport.ts";
import { IconButton } from "./buttons.tsx";
import { sliderOf } from "./gestures.ts";
import { Icon } from "./icon.tsx";
import { signed } from "./scales.ts";

const FIRST_LOOP_SECONDS = 8;
const SPEED_STEP_PERCENT = 5;
const PIXELS_PER_STEP = 16;

interface StepperProps {
    readonly name: string;
    readonly buttons: readonly [less: string, more: string];
    readonly range: readonly [least: number, usual: number, most: number];
    readonly step: number;
    readonly value: number;
    readonly text: string;
    readonly spoken: string;
    readonly set: (value: number) => void;
}

function Stepper({ name, buttons, range, step, value, text, spoken, set }: StepperProps): JSX.Element {
    const [least, usual, most] = range;
    const slider = sliderOf({
        startDrag: () => ({ move: ({ x }) => { set(value + step * x / PIXELS_PER_STEP); } }),
        step: steps => { set(value + Math.sign(steps) * Math.max(Math.abs(steps) * step, 1)); },
        reset: () => { set(usual); },
    });
    return (
        <div class="stepper" data-changed={value !== usual}>
            <IconButton icon="minus" name={buttons[0]} isSpent={value <= least} act={() => { set(value - step); }} />
            <div
                {...slider} aria-label={name} aria-valuemin={least} aria-valuemax={most} aria-valuenow={value}
                aria-valuetext={spoken} title={`${name}. Double-click to reset.`}
            >
                <span class="caption">{name}</span> <b>{text}</b>
            </div>
            <IconButton icon="plus" name={buttons[1]} isSpent={value >= most} act={() => { set(value + step); }} />
        </div>
    );
}

function Loop({ transport }: { transport: Transport }): JSX.Element {
    const { loop: { value: loop }, position, sampleRate } = transport;
    const firstSamples = FIRST_LOOP_SECONDS * sampleRate;
    const fromHere = (end = 0): void => {
        const start = position.peek();
        transport.setLoop({ start, end: end > start ? end : start + firstSamples });
    };
    const toHere = (start: number): void => {
        const end = position.peek();
        transport.setLoop({ start: start < end ? start : Math.max(end - firstSamples, 0), end });
    };
    const edge = (name: string, at: number, move: () => void): JSX.Element => (
        <button
            class="edge" aria-label={`${fineClock(at / sampleRate)}, ${name} the loop here`} onClick={move}
            title={`Click to ${name} the loop where the song is now.`}
        >{fineClock(at / sampleRate)}</button>
    );
    return (
        <div class="loop">
            <button
                class="square" aria-label="Loop" title="Loop" aria-pressed={!!loop}
                onClick={() => { if (loop) transport.setLoop(undefined); else fromHere(); }}
            >
                <Icon name="loop" />
            </button>
            {!loop && <span class="hint">Drag across the waveform to loop</span>}
            {loop && edge("start", loop.start, () => { fromHere(loop.end); })}
            {loop && edge("end", loop.end, () => { toHere(loop.start); })}
        </div>
    );
}

/** Speed, key, loop and zoom. */
export function PracticeBar({ playback: { mixer, transport, zoom } }: { playback: Playback }): JSX.Element {
    const { speedPercent, semitones } = mixer.pace.value;
    return (
        <section class="practice" aria-label="Practice">
            <div class="pace">
                {!STRETCH_CODE && <span class="hint">Speed and key need WebAssembly, which this browser lacks.</span>}
                {STRETCH_CODE && (
                    <>
                        <Stepper
                            name="Speed" buttons={["Slower", "Faster"]} step={SPEED_STEP_PERCENT} value={speedPercent}
                            range={[LEAST_SPEED_PERCENT, AS_RECORDED.speedPercent, MOST_SPEED_PERCENT]}
                            text={`${speedPercent}%`} spoken={`${speedPercent}%`}
                            set={value => { mixer.changePace({ speedPercent: value }); }}
                        />
                        <Stepper
                            name="Key" buttons={["Lower key", "Higher key"]} step={1} value={semitones}
                            range={[-MOST_SEMITONES, 0, MOST_SEMITONES]} text={signed(semitones, 0)}
                            spoken={`${signed(semitones, 0)} ${Math.abs(semitones) === 1 ? "semitone" : "semitones"}`}
                            set={value => { mixer.changePace({ semitones: value }); }}
                        />
                    </>
                )}
            </div>
            <Loop transport={transport} />
            <div class="zoom">
                <IconButton icon="zoomOut" name="Zoom out" isSpent={zoom.isWhole.value} act={() => { zoom.by(0.5); }} />
                <IconButton icon="zoomIn" name="Zoom in" isSpent={zoom.isClosest.value} act={() => { zoom.by(2); }} />
            </div>
        </section>
    );
}
