import type { JSX } from "preact";
import { REST } from "../../format/constants.ts";
import { isSilenced, MOST_GAIN_DB, OFF_DB } from "../../remix/settings.ts";
import type { Level } from "../model/meters.ts";
import type { Playback } from "../model/playback.ts";
import { sliderOf, type Travel } from "./gestures.ts";
import { accentOf } from "./palette.ts";
import { gainWithUnit, panText, spokenPan, steppedGain, steppedPan } from "./scales.ts";
import type { Place } from "./stage-layout.ts";
import type { StageMap } from "./stage-map.ts";

/** A hand that means to move only one way strays a few pixels the other. */
const DETENT = 3;

/** One instrument of a mix seldom comes near full scale, so the glow is at its widest from -10 dBFS. */
function Halo({ level }: { level: Level }): JSX.Element {
    const reach = 1.3 * Math.min(1, (level.fraction.value / 0.7) ** 1.5);
    return <>{[reach, reach / 2].map((ring, i) => <i key={i} class="halo" style={{ scale: String(1 + ring) }} />)}</>;
}

/** An object on the stage. Dragging it sets its pan and its gain together. */
export function Puck({ playback, map, place }: { playback: Playback; map: StageMap; place: Place }): JSX.Element {
    const { mixer, meters } = playback;
    const { member: { index, name }, homeX, x, y, isLabelAbove } = place;
    const { gainDb, pan, isMuted, isSoloed } = mixer.settings.value.strips[index];
    const move = (travel: Travel): void => {
        const snaps = (distance: number): boolean =>
            Math.hypot(travel.x, travel.y) > DETENT && Math.abs(distance) <= DETENT;
        mixer.change(index, {
            pan: snaps(x + travel.x - homeX) ? 0 : map.panAt(homeX, x + travel.x),
            gainDb: snaps(y + travel.y - map.y(0)) ? 0 : map.gainAt(y + travel.y),
        });
    };
    const slider = sliderOf({
        startDrag: () => ({ move }),
        step: steps => { mixer.change(index, { gainDb: steppedGain(gainDb, steps) }); },
        stepAcross: steps => { mixer.change(index, { pan: steppedPan(pan, steps) }); },
        reset: () => { mixer.change(index, { gainDb: 0, pan: 0 }); },
    });
    const onKeyDown = (event: KeyboardEvent): void => {
        const key = event.ctrlKey || event.metaKey || event.altKey ? "" : event.key.toLowerCase();
        if (key === "m") mixer.change(index, { isMuted: !isMuted });
        else if (key === "s") mixer.change(index, { isSoloed: !isSoloed });
        else slider.onKeyDown(event);
    };
    const state = [gainWithUnit(gainDb), spokenPan(pan), isMuted && "muted", isSoloed && "soloed"].filter(Boolean);
    return (
        <div
            class="puck" {...slider} onKeyDown={onKeyDown}
            style={{ ...accentOf(place.member), translate: `${x}px ${y}px` }}
            aria-label={`${name} on the stage`}
            aria-valuemin={OFF_DB} aria-valuemax={MOST_GAIN_DB} aria-valuenow={gainDb}
            aria-valuetext={state.join(", ")} data-above={isLabelAbove} data-lit={mixer.pointedAt.value === index}
            data-silenced={isSilenced(mixer.settings.value, index)}
            onPointerEnter={() => mixer.pointedAt.value = index}
            onPointerLeave={() => mixer.pointedAt.value = undefined}
        >
            <Halo level={meters.objects[index]} />
            <span class="disc">{isMuted ? "M" : isSoloed ? "S" : index === REST ? "R" : index + 1}</span>
            <span class="label">{name}</span>
            <span class="reading">{gainWithUnit(gainDb)}{pan !== 0 && ` ${panText(pan)}`}</span>
        </div>
    );
}
