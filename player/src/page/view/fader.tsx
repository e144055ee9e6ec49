import type { JSX } from "preact";
import { MOST_GAIN_DB, OFF_DB } from "../../remix/settings.ts";
import type { Level } from "../model/meters.ts";
import { sliderOf } from "./gestures.ts";
import { GAIN_MARKS, gainAt, gainText, gainWithUnit, heightOf, percent, steppedGain } from "./scales.ts";

/** A finger takes a fader by its cap, or from this near it. Anywhere else it scrolls. */
const CAP_REACH = 20;

function Meter({ level }: { level: Level }): JSX.Element {
    return <div class="meter"><div style={{ transform: `scaleY(${heightOf(level.decibels.value)})` }} /></div>;
}

interface FaderProps {
    readonly name: string;
    readonly decibels: number;
    readonly levels: readonly Level[];
    readonly set: (decibels: number) => void;
}

/** A gain fader with its meters and its reading. */
export function Fader({ name, decibels, levels, set }: FaderProps): JSX.Element {
    const height = heightOf(decibels);
    const unity = heightOf(0);
    const slider = sliderOf({
        startDrag(element, { pointerType, clientY }) {
            const { bottom, height: pixels } = element.getBoundingClientRect();
            if (pointerType === "touch" && Math.abs(bottom - height * pixels - clientY) > CAP_REACH) return undefined;
            return {
                move: ({ y }) => { set(gainAt(height - y / pixels)); },
                cancel: () => { set(decibels); },
            };
        },
        step: steps => { set(steppedGain(decibels, steps)); },
        reset: () => { set(0); },
    });
    return (
        <div class="gain">
            <div
                class="fader" {...slider} aria-label={`${name} gain`} aria-orientation="vertical"
                aria-valuemin={OFF_DB} aria-valuemax={MOST_GAIN_DB} aria-valuenow={decibels}
                aria-valuetext={gainWithUnit(decibels)}
                title="Gain. Hold Shift for fine control. Double-click to reset."
            >
                {GAIN_MARKS.map(mark => (
                    <div
                        key={mark} class="mark" data-label={gainText(mark, 0)}
                        style={{ bottom: percent(heightOf(mark)) }}
                    />
                ))}
                <div class="slot" />
                <div
                    class="change"
                    style={{ bottom: percent(Math.min(height, unity)), height: percent(Math.abs(height - unity)) }}
                />
                <div class="cap" style={{ bottom: percent(height) }} />
            </div>
            <div class="meters">{levels.map((level, i) => <Meter key={i} level={level} />)}</div>
            <div class="figure" aria-hidden="true">{gainText(decibels)}</div>
        </div>
    );
}
