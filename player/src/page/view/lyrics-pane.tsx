import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Playback } from "../model/playback.ts";

/** After the listener has scrolled, the words stay where they were put for so long. */
const READING_MILLISECONDS = 4000;

const KEY_STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

/** The line being sung is lit, and a click goes to a line. Tab stops at one line, and the arrows reach the others. */
export function LyricsPane({ playback }: { playback: Playback }): JSX.Element {
    const { transport, zoom, lyrics: { value: lines } } = playback;
    const pane = useRef<HTMLElement>(null);
    const scrolledAt = useRef(-Infinity);
    const startOf = (seconds: number): number => Math.round(seconds * transport.sampleRate);

    // Lines with the same time, such as a translation, are lit together.
    const litSeconds = useMemo(() => computed(() =>
        lines.findLast(({ seconds = Infinity }) => startOf(seconds) <= transport.position.value)?.seconds,
    ), [lines, transport]).value;

    useEffect(() => {
        const { current: box } = pane;
        if (!box || performance.now() - scrolledAt.current < READING_MILLISECONDS) return;
        const lit = box.querySelector<HTMLElement>("[aria-current=true]");
        box.scrollTo({ top: lit ? lit.offsetTop + lit.offsetHeight / 2 - 0.4 * box.clientHeight : 0 });
    }, [litSeconds, lines]);

    const onKeyDown = (event: KeyboardEvent): void => {
        const buttons = [...pane.current?.querySelectorAll("button") ?? []];
        const step = KEY_STEPS[event.key];
        if (!step || buttons.length === 0) return;
        event.preventDefault();
        buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
    };
    const onScrolling = (): void => { scrolledAt.current = performance.now(); };
    const goTo = (seconds: number): void => {
        scrolledAt.current = -Infinity;
        transport.seek(startOf(seconds));
        zoom.reveal(transport.position.value);
    };
    const isTimed = lines[0].seconds !== undefined;
    const tabStop = lines.find(({ text, seconds = 0 }) => text && seconds >= (litSeconds ?? 0))
        ?? lines.findLast(({ text }) => text);
    return (
        <section
            class="pane lyrics" aria-label="Lyrics" ref={pane} tabIndex={isTimed ? -1 : 0}
            onKeyDown={onKeyDown} onWheel={onScrolling} onPointerCancel={onScrolling}
        >
            {lines.map((line, i) => {
                const { text, seconds } = line;
                const isLit = isTimed && seconds === litSeconds;
                if (seconds === undefined || !text) return <p key={i} dir="auto" aria-current={isLit}>{text}</p>;
                return (
                    <button
                        key={i} dir="auto" aria-current={isLit} tabIndex={line === tabStop ? 0 : -1}
                        onClick={() => { goTo(seconds); }}
                    >{text}</button>
                );
            })}
        </section>
    );
}
