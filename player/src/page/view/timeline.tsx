import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Span } from "../../audio/messages.ts";
import { clock } from "../../numbers.ts";
import type { Playback } from "../model/playback.ts";
import { type Editing, sliderOf, type Travel } from "./gestures.ts";
import { percent } from "./scales.ts";
import { Waveform } from "./waveform.tsx";

const SEEK_STEP_SECONDS = 5;
const LOOP_STEP_SECONDS = 0.5;

/** A press that moves less than this is a seek, and one that moves further marks a loop. */
const TAP_PIXELS = 8;

/** A turn of the wheel by this much comes twice as close. */
const WHEEL_PIXELS = 200;
const PIXELS_PER_LINE = 30;

const ordered = (one: number, other: number): Span => ({ start: Math.min(one, other), end: Math.max(one, other) });

function Position({ playback, editing }: { playback: Playback; editing: Editing }): JSX.Element {
    const { position: { value: position }, length, sampleRate } = playback.transport;
    const share = playback.zoom.shareOf(position);
    return (
        <div
            class="position" {...sliderOf(editing)} aria-label="Position" aria-valuemin={0}
            aria-valuemax={Math.floor(length / sampleRate)} aria-valuenow={Math.floor(position / sampleRate)}
            aria-valuetext={`${clock(position / sampleRate)} of ${clock(length / sampleRate)}`}
            title="Click to seek, drag to loop, and turn the wheel to zoom."
        >
            <div class="to-come" style={{ translate: share < 0 ? "-2px" : percent(Math.min(share, 1)) }} />
        </div>
    );
}

/** Shows which part of the song is in view, and moves it. */
function Overview({ playback: { zoom, transport: { length, sampleRate } } }: { playback: Playback }): JSX.Element {
    const { start, end } = zoom.shown.value;
    const slider = sliderOf({
        startDrag: ({ clientWidth }) => ({ move: ({ x }) => { zoom.moveTo(start + x / clientWidth * length); } }),
        step: steps => { zoom.moveTo(start + steps * zoom.samples / 4); },
    });
    return (
        <div
            class="overview" {...slider} aria-label="Part in view" aria-valuemin={0}
            aria-valuemax={Math.floor(length / sampleRate)} aria-valuenow={Math.floor(start / sampleRate)}
            aria-valuetext={`${clock(start / sampleRate)} to ${clock(end / sampleRate)}`}
        >
            <div style={{ left: percent(start / length), width: percent(zoom.samples / length) }} />
        </div>
    );
}

/** The waveform, to seek and loop in. */
export function Timeline({ playback }: { playback: Playback }): JSX.Element {
    const { transport, zoom } = playback;
    const { length, sampleRate } = transport;

    /** The loop as a drag has it, before it is let go. */
    const draft = useSignal<Span | undefined>(undefined);
    const cancel = (): void => { draft.value = undefined; };
    const commit = (): void => {
        if (draft.value) transport.setLoop(draft.value);
        cancel();
    };
    const shifted = (position: number, pixels: number, width: number): number =>
        zoom.positionAt(zoom.shareOf(position) + pixels / width);

    const seeking: Editing = {
        startDrag(element, { clientX }) {
            const { left, width } = element.getBoundingClientRect();
            const pressed = zoom.positionAt((clientX - left) / width);
            return {
                move({ x }) {
                    draft.value = Math.abs(x) < TAP_PIXELS ? undefined : ordered(pressed, shifted(pressed, x, width));
                },
                end() {
                    if (draft.value) commit();
                    else transport.seek(pressed);
                },
                cancel,
            };
        },
        step(steps) {
            transport.seek(transport.position.value + steps * SEEK_STEP_SECONDS * sampleRate);
            zoom.reveal(transport.position.value);
        },
    };

    const onWheel = (event: WheelEvent): void => {
        const { left, width } = (event.currentTarget as HTMLElement).getBoundingClientRect();
        const [x, y] = [event.deltaX, event.deltaY].map(turn => event.deltaMode ? turn * PIXELS_PER_LINE : turn);
        const share = (event.clientX - left) / width;
        event.preventDefault();
        if (Math.abs(x) > Math.abs(y)) zoom.moveTo(zoom.shown.value.start + x / width * zoom.samples);
        else zoom.about(zoom.positionAt(share), share, 2 ** (-y / WHEEL_PIXELS));
    };

    const handle = (loop: Span, edge: keyof Span): JSX.Element | null => {
        const other = loop[edge === "start" ? "end" : "start"];
        const share = zoom.shareOf(loop[edge]);
        const slider = sliderOf({
            startDrag({ parentElement }) {
                const width = parentElement?.clientWidth ?? 1;
                const move = ({ x }: Travel): Span => draft.value = ordered(other, shifted(loop[edge], x, width));
                return { move, end: commit, cancel };
            },
            step(steps) {
                transport.setLoop({ ...loop, [edge]: loop[edge] + steps * LOOP_STEP_SECONDS * sampleRate });
                zoom.reveal(transport.loop.value?.[edge] ?? 0);
            },
        });
        const seconds = Number((loop[edge] / sampleRate).toFixed(2));
        if (share < 0 || share > 1) return null;
        return (
            <div
                class={`handle ${edge}`} {...slider} style={{ left: percent(share) }} aria-label={`Loop ${edge}`}
                aria-valuemin={0} aria-valuemax={Math.ceil(length / sampleRate)} aria-valuenow={seconds}
                aria-valuetext={`${seconds} seconds`}
            />
        );
    };

    const loop = draft.value ?? transport.loop.value;
    return (
        <div class="timeline" onWheel={onWheel}>
            <div class="waveform" aria-hidden="true"><Waveform playback={playback} /></div>
            <Position playback={playback} editing={seeking} />
            {loop && (
                <>
                    <div class="looped">
                        <div
                            style={{
                                left: percent(zoom.shareOf(loop.start)), right: percent(1 - zoom.shareOf(loop.end)),
                            }}
                        />
                    </div>
                    {handle(loop, "start")}
                    {handle(loop, "end")}
                </>
            )}
            {!zoom.isWhole.value && <Overview playback={playback} />}
        </div>
    );
}
