import type { JSX } from "preact";
import { FULL_PAN } from "../../remix/settings.ts";
import { sliderOf } from "./gestures.ts";
import { asPan, panText, spokenPan, steppedPan } from "./scales.ts";

const SWEEP = 0.75 * Math.PI;
const RADIUS = 16;

const at = (radius: number, angle: number): string => `${radius * Math.sin(angle)} ${-radius * Math.cos(angle)}`;

const arc = (from: number, to: number): string =>
    `M${at(RADIUS, from)}A${RADIUS} ${RADIUS} 0 ${to - from > Math.PI ? 1 : 0} 1 ${at(RADIUS, to)}`;

/** Dragging up or to the right turns it clockwise. A finger that starts sideways scrolls the strips instead. */
export function PanKnob({ name, pan, set }: { name: string; pan: number; set: (pan: number) => void }): JSX.Element {
    const angle = SWEEP * pan / FULL_PAN;
    const slider = sliderOf({
        startDrag: () => ({ move: ({ x, y }) => { set(asPan(pan + x - y)); }, cancel: () => { set(pan); } }),
        step: steps => { set(steppedPan(pan, steps)); },
        reset: () => { set(0); },
    });
    return (
        <div class="pan">
            <div
                class="knob" {...slider} aria-label={`${name} pan`} aria-valuemin={-FULL_PAN} aria-valuemax={FULL_PAN}
                aria-valuenow={pan} aria-valuetext={spokenPan(pan)}
                title="Pan. At 0 the object stays where it was mixed. Double-click to reset."
            >
                <svg viewBox="-18 -18 36 36">
                    <path class="groove" d={arc(-SWEEP, SWEEP)} />
                    {pan !== 0 && <path class="turn" d={arc(Math.min(angle, 0), Math.max(angle, 0))} />}
                    <circle r={RADIUS - 4.5} />
                    <path class="pointer" d={`M${at(2, angle)}L${at(RADIUS - 7, angle)}`} />
                </svg>
            </div>
            <div class="figure" aria-hidden="true">{panText(pan)}</div>
        </div>
    );
}
