import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Mixer } from "../model/mixer.ts";
import type { Player } from "../model/player.ts";
import { Icon, type IconName } from "./icon.tsx";

/** It takes files of any kind: a phone's chooser greys out those whose kind it does not know, as a sidecar's. */
export function ChooseButton(
    { player, isPrimary = false, children }: { player: Player; isPrimary?: boolean; children: ComponentChildren },
): JSX.Element {
    const input = useRef<HTMLInputElement>(null);
    const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
        void player.choose([...currentTarget.files ?? []]);
        currentTarget.value = "";
    };
    return (
        <>
            <button class={isPrimary ? "primary" : ""} onClick={() => input.current?.click()}>{children}</button>
            <input type="file" multiple hidden ref={input} onChange={onChange} />
        </>
    );
}

interface IconButtonProps {
    readonly icon: IconName;
    readonly name: string;

    /** It is then dimmed, but keeps the focus, which a disabled button would lose. */
    readonly isSpent?: boolean;
    readonly act: () => void;
}

export function IconButton({ icon, name, isSpent = false, act }: IconButtonProps): JSX.Element {
    return (
        <button
            class="square" aria-label={name} title={name} aria-disabled={isSpent}
            onClick={() => { if (!isSpent) act(); }}
        >
            <Icon name={icon} />
        </button>
    );
}

export function HoldButton({ mixer: { isOriginalHeld } }: { mixer: Mixer }): JSX.Element {
    /** The key, or the pointer's id. Only that one lets go. */
    const holder = useRef<string | number | undefined>(undefined);
    const hold = (by: string | number | undefined): void => {
        isOriginalHeld.value = (holder.current = by) !== undefined;
    };
    const release = (by: string | number): void => { if (by === holder.current) hold(undefined); };
    return (
        <button
            class="hold" aria-pressed={isOriginalHeld.value} onBlur={() => { hold(undefined); }}
            onKeyDown={({ key }) => { if (key === " " || key === "Enter") hold(key); }}
            onKeyUp={({ key }) => { release(key); }}
            onPointerDown={({ currentTarget, pointerId, button }) => {
                currentTarget.setPointerCapture(pointerId);
                if (button === 0) hold(pointerId);
            }}
            onPointerUp={({ pointerId }) => { release(pointerId); }}
            onPointerCancel={({ pointerId }) => { release(pointerId); }}
            onContextMenu={event => { event.preventDefault(); }}
        >
            <Icon name="headphones" />Hold for original
        </button>
    );
}
