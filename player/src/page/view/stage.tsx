import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isSilenced, MOST_GAIN_DB, OFF_DB } from "../../remix/settings.ts";
import type { Mixer } from "../model/mixer.ts";
import type { Playback } from "../model/playback.ts";
import { accentOf } from "./palette.ts";
import { Puck, puckSlider } from "./puck.tsx";
import { GAIN_MARKS, gainText } from "./scales.ts";
import { layOutStage, type Place, type StageLayout } from "./stage-layout.ts";
import { StageMap } from "./stage-map.ts";

const FEW_MARKS = [MOST_GAIN_DB, 0, -12, OFF_DB];
const RING_RADIUS = 4.5;

/** A finger gets more to hit than the disc that it sees. */
const REACH = 24;

function Floor({ map }: { map: StageMap }): JSX.Element {
    const { left, right, top, bottom, overhang } = map;
    const crisp = (pixels: number): number => Math.round(pixels) + 0.5;
    return (
        <g class="floor">
            {GAIN_MARKS.map(mark => (
                <g key={mark} data-major={mark === 0}>
                    <path d={`M${left - overhang} ${crisp(map.y(mark))}H${right + overhang}`} />
                    {(bottom - top >= 120 || FEW_MARKS.includes(mark)) && (
                        <text x={left - overhang - 8} y={crisp(map.y(mark))}>
                            {mark === 0 ? "0 dB" : gainText(mark, 0)}
                        </text>
                    )}
                </g>
            ))}
            {[-1, -0.5, 0, 0.5, 1].map(at => (
                <g key={at} data-major={at === 0}><path d={`M${crisp(map.x(at))} ${top}V${bottom}`} /></g>
            ))}
            {["LEFT", "CENTRE", "RIGHT"].map((side, i) => (
                <text key={side} class="side" x={map.x(i - 1)} y={bottom + 16}>{side}</text>
            ))}
        </g>
    );
}

/** What lies under a puck: a hill of its colour, and a ring where the object was in the original mix. */
function Hill({ playback, layout, place }: { playback: Playback; layout: StageLayout; place: Place }): JSX.Element {
    const { member: { index }, homeX, x, y } = place;
    const { mixer } = playback;
    const ground = layout.map.bottom;
    const homeY = layout.map.y(0);
    const reach = 3.2 * layout.spacing;
    const [foot, shoulder] = [0.34 * reach, 0.3 * reach];
    const bell = `M${x - reach} ${ground}C${x - foot} ${ground} ${x - shoulder} ${y} ${x} ${y}`
        + `S${x + foot} ${ground} ${x + reach} ${ground}`;
    return (
        <g style={accentOf(place.member)} data-lit={mixer.pointedAt.value === index}>
            {!isSilenced(mixer.settings.value, index) && <path class="hill" d={bell} clip-path="url(#ground)" />}
            {Math.hypot(x - homeX, y - homeY) > RING_RADIUS && (
                <>
                    <path class="tether" d={`M${homeX} ${homeY}L${x} ${y}`} />
                    <circle class="home" cx={homeX} cy={homeY} r={RING_RADIUS} />
                </>
            )}
        </g>
    );
}

/** Pucks stand closer than a finger is wide, so a pointer means the nearest, whichever element it has hit. */
function pointing(mixer: Mixer, { map, places }: StageLayout): JSX.IntrinsicElements["section"] {
    const nearest = ({ currentTarget, clientX, clientY }: MouseEvent): Place | undefined => {
        const { left, top } = (currentTarget as HTMLElement).getBoundingClientRect();
        const distance = ({ x, y }: Place): number => Math.hypot(left + x - clientX, top + y - clientY);
        return places.filter(place => distance(place) <= REACH).reverse()
            .sort((one, other) => distance(one) - distance(other)).at(0);
    };
    return {
        onPointerDown(event) {
            const place = nearest(event);
            if (!place) return;
            mixer.pointedAt.value = place.member.index;
            event.currentTarget.querySelector<HTMLElement>(`[data-index="${place.member.index}"]`)?.focus();
            puckSlider(mixer, map, place).onPointerDown(event);
        },
        // It would move the focus again.
        onMouseDown(event) { event.preventDefault(); },
        onDblClick(event) {
            const place = nearest(event);
            if (place) puckSlider(mixer, map, place).onDblClick();
        },
        onPointerMove(event) { if (event.buttons === 0) mixer.pointedAt.value = nearest(event)?.member.index; },
        onPointerLeave() { mixer.pointedAt.value = undefined; },
    };
}

/** The mix seen from the front: pan runs across, and gain runs up. */
export function Stage({ playback }: { playback: Playback }): JSX.Element {
    const element = useRef<HTMLElement>(null);
    const [map, setMap] = useState(() => new StageMap(0, 0));
    useLayoutEffect(() => {
        const observer = new ResizeObserver(([{ contentRect }]) => {
            setMap(new StageMap(contentRect.width, contentRect.height));
        });
        if (element.current) observer.observe(element.current);
        return () => { observer.disconnect(); };
    }, []);

    const layout = layOutStage(map, playback.mixer.members.value, playback.mixer.settings.value);
    const style = { "--radius": `${layout.radius}px` };
    const places = map.width > 0 ? layout.places : [];
    return (
        <section
            {...pointing(playback.mixer, layout)} class="stage" aria-label="Stage" ref={element} style={style}
            data-crowded={layout.isCrowded}
        >
            {map.width > 0 && (
                <svg aria-hidden="true">
                    <clipPath id="ground">
                        <rect x={map.left - map.overhang} width={map.width + 2 * map.overhang} height={map.bottom} />
                    </clipPath>
                    <Floor map={map} />
                    {places.map(place => (
                        <Hill key={place.member.index} playback={playback} layout={layout} place={place} />
                    ))}
                </svg>
            )}
            {places.map(place => <Puck key={place.member.index} playback={playback} map={map} place={place} />)}
        </section>
    );
}
