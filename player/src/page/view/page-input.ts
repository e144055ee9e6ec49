// What the whole page answers to, whichever control has the focus.

export function followDrops(take: (files: File[]) => void): void {
    // A picture that is dragged within the page would come back to it as a file.
    for (const type of ["dragstart", "dragover"]) addEventListener(type, event => { event.preventDefault(); });
    addEventListener("drop", event => {
        event.preventDefault();
        take([...event.dataTransfer?.files ?? []]);
    });
}

/** Space plays and pauses. Only a button that the keyboard has reached keeps it for itself. */
export function followKeys(togglePlay: () => void): void {
    let clicked: Element | null = null;
    const isForPlaying = ({ key, target }: KeyboardEvent): boolean => key === " "
        && (target === clicked || !(target instanceof HTMLButtonElement || target instanceof HTMLInputElement));

    addEventListener("pointerdown", ({ target }) => {
        clicked = target instanceof Element ? target.closest("button") : null;
    }, true);
    addEventListener("focusin", ({ target }) => {
        if (target !== clicked) clicked = null;
    });
    addEventListener("keydown", event => {
        // A switch would flicker.
        if (event.repeat && event.key === "Enter") event.preventDefault();
        if (!isForPlaying(event)) return;
        event.preventDefault();
        event.stopPropagation();
        if (!event.repeat) togglePlay();
    }, true);
    addEventListener("keyup", event => {
        if (isForPlaying(event)) event.preventDefault();
    }, true);
}
