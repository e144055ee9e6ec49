import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Notice } from "../model/notices.ts";
import type { Playback } from "../model/playback.ts";
import type { Player } from "../model/player.ts";
import type { Saver } from "../model/saver.ts";
import { IconButton } from "./buttons.tsx";

const STALLED = "The download has stalled. The player goes on when the server does.";

/** If it goes while it has the focus, that returns to where it came from. */
function Banner({ notice, children }: { notice: Notice; children?: ComponentChildren }): JSX.Element {
    const { tone, text, link } = notice;
    const element = useRef<HTMLDivElement>(null);
    const cameFrom = useRef(document.activeElement as HTMLElement | null);
    useLayoutEffect(() => {
        const { current: banner } = element;
        return () => { if (banner?.contains(document.activeElement)) cameFrom.current?.focus(); };
    }, []);
    return (
        <div class="notice" data-tone={tone} ref={element}>
            <p>{text}</p>
            {link && (
                <input readOnly value={link} aria-label="Link" onFocus={event => { event.currentTarget.select(); }} />
            )}
            {children}
        </div>
    );
}

function Saving({ saver: { job: { value: job } } }: { saver: Saver }): JSX.Element | null {
    if (!job) return null;
    return (
        <Banner notice={{ tone: "caution", text: `Saving ${job.name}` }}>
            <progress aria-label="Saving" value={job.worker.savedShare} />
            <button onClick={() => { job.worker.cancelSaving(); }}>Cancel saving</button>
        </Banner>
    );
}

function troublesOf({ summary, worker: { failure } }: Playback): Notice[] {
    const warnings = summary.value.warnings.map(text => ({ tone: "caution", text } as const));
    return failure.value ? [...warnings, { tone: "fault", text: failure.value }] : warnings;
}

/** They lie over the page, so that nothing moves when one comes or goes. */
export function Banners({ player: { playback, candidate, notices, saver } }: { player: Player }): JSX.Element {
    const [open, latest] = [playback.value, notices.latest.value];
    const isStalled = [open, candidate.value].some(song => song?.worker.fetching.value?.isStalled);
    const dismissible = (notice: Notice, dismiss: () => void): JSX.Element => (
        <Banner key={notice.text} notice={notice}><IconButton icon="cross" name="Dismiss" act={dismiss} /></Banner>
    );
    return (
        <div class="notices" role="alert" aria-atomic="false">
            <div>
                {open && troublesOf(open).filter(({ text }) => !open.dismissed.value.includes(text)).map(notice =>
                    dismissible(notice, () => open.dismissed.value = [...open.dismissed.value, notice.text]))}
                {isStalled && <Banner notice={{ tone: "caution", text: STALLED }} />}
                <Saving saver={saver} />
                {latest && dismissible(latest, () => { notices.show(undefined); })}
            </div>
        </div>
    );
}
