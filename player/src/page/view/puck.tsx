import type { JSX } from "preact";
import { isSilenced, MOST_GAIN_DB, OFF_DB } from "../../remix/settings.ts";
import type { Level } from "../model/meters.ts";
import type { Mixer } from "../model/mixer.ts";
import type { Playback } from "../model/playback.ts";
import { sliderOf, type Travel } from "./gestures.ts";
import { accentOf, badgeOf } from "./palette.ts";
import { gainWithUnit, panText, spokenPan, steppedGain, steppedPan } from "./scales.ts";
import type { Place } from "./stage-layout.ts";
import type { StageMap } from "./stage-map.ts";

/** A hand that means to move only one way strays a few pixels the other. */
const DETENT = 3;

/** One instrument of a mix seldom comes near full scale, so the glow is at its widest from here. */
const FULL_GLOW_DB = -10;

function Halo({ level }: { level: Level }): JSX.Element {
    const reach = 1.3 * Math.min(1, ((level.decibels.value - OFF_DB) / (FULL_GLOW_DB - OFF_DB)) ** 3);
    return <>{[reach, reach / 2].map((ring, i) => <i key={i} class="halo" style={{ scale: String(1 + ring) }} />)}</>;
}

/** Dragging a puck sets its pan and its gain together. */
export function puckSlider(mixer: Mixer, map: StageMap, place: Place): ReturnType<typeof sliderOf> {
    const { member: { index }, homeX, x, y } = place;
    const { gainDb, pan } = mixer.settings.value.strips[index];
    const move = (travel: Travel): void => {
        const snaps = (distance: number): boolean =>
            Math.hypot(travel.x, travel.y) > DETENT && Math.abs(distance) <= DETENT;
        mixer.change(index, {
            pan: snaps(x + travel.x - homeX) ? 0 : map.panAt(homeX, x + travel.x),
            gainDb: snaps(y + travel.y - map.y(0)) ? 0 : map.gainAt(y + travel.y),
        });
    };
    return sliderOf({
        startDrag: () => ({ move }),
        step: steps => { mixer.change(index, { gainDb: steppedGain(gainDb, steps) }); },
        stepAcross: steps => { mixer.change(index, { pan: steppedPan(pan, steps) }); },
        reset: () => { mixer.change(index, { gainDb: 0, pan: 0 }); },
    });
}

/** An object on the stage. It takes keys, and the stage decides which puck a pointer means. */
export function Puck({ playback, map, place }: { playback: Playback; map: StageMap; place: Place }): JSX.Element {
    const { mixer, meters } = playback;
    const { member, x, y, label } = place;
    const { index, name } = member;
    const { gainDb, pan, isMuted, isSoloed } = mixer.settings.value.strips[index];
    const onKeyDown = (event: KeyboardEvent): void => {
        const key = event.ctrlKey || event.metaKey || event.altKey || event.repeat ? "" : event.key.toLowerCase();
        if (key === "m") mixer.change(index, { isMuted: !isMuted });
        else if (key === "s") mixer.change(index, { isSoloed: !isSoloed });
        else puckSlider(mixer, map, place).onKeyDown(event);
    };
    const state = [gainWithUnit(gainDb), spokenPan(pan), isMuted && "muted", isSoloed && "soloed"].filter(Boolean);
    return (
        <div
            class="puck" role="slider" tabIndex={0} onKeyDown={onKeyDown} data-index={index}
            style={{ ...accentOf(member), translate: `${x}px ${y}px` }} aria-label={`${name} on the stage`}
            aria-valuemin={OFF_DB} aria-valuemax={MOST_GAIN_DB} aria-valuenow={gainDb}
            aria-valuetext={state.join(", ")} data-lit={mixer.pointedAt.value === index}
            data-silenced={isSilenced(mixer.settings.value, index)} data-above={label !== undefined && label.y < y}
        >
            <Halo level={meters.objects[index]} />
            <span class="disc">{isMuted ? "M" : isSoloed ? "S" : badgeOf(member)}</span>
            {label && (
                <span
                    class="label"
                    style={{ translate: `${label.x - x}px ${label.y - y}px`, width: `${label.width}px` }}
                >{name}</span>
            )}
            <span class="reading">{!label && `${name} `}{gainWithUnit(gainDb)}{pan !== 0 && ` ${panText(pan)}`}</span>
        </div>
    );
}
