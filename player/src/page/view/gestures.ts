// Controls are edited as in the plugin: a drag is relative, Shift or Ctrl makes it fine, a double-click or Delete
// resets, and the arrow keys step.
const FINE_RATIO = 0.1;
const STEPS_PER_PAGE = 6;

/** More steps than any control has. */
const ALL_STEPS = 1e6;

const KEY_STEPS: Partial<Record<string, { across?: number; up?: number }>> = {
    ArrowUp: { up: 1 }, ArrowDown: { up: -1 }, ArrowRight: { across: 1 }, ArrowLeft: { across: -1 },
    PageUp: { up: STEPS_PER_PAGE }, PageDown: { up: -STEPS_PER_PAGE }, Home: { up: -ALL_STEPS }, End: { up: ALL_STEPS },
};

/** The whole way that a pointer has come, in pixels. */
export interface Travel {
    readonly x: number;
    readonly y: number;
}

export interface Dragging {
    move(travel: Travel): void;

    /** Not called if the browser takes the gesture over, as it does to scroll. */
    end?(travel: Travel): void;
    cancel?(): void;
}

export interface Editing {
    /** Undefined leaves the gesture to the browser. */
    startDrag(element: HTMLElement, event: PointerEvent): Dragging | undefined;
    step(steps: number): void;

    /** What the left and right keys do, if not the same. */
    stepAcross?(steps: number): void;
    reset?(): void;
}

const fineness = (event: MouseEvent | KeyboardEvent): number => event.shiftKey || event.ctrlKey ? FINE_RATIO : 1;

/** Each finger is followed on its own, so several controls can be moved at once. */
function follow(element: HTMLElement, first: PointerEvent, dragging: Dragging): void {
    const listening = new AbortController();
    const on = (type: "pointermove" | "pointerup" | "pointercancel", act: (event: PointerEvent) => void): void => {
        addEventListener(type, event => {
            if (event.pointerId === first.pointerId) act(event);
        }, { signal: listening.signal });
    };
    let last = first;
    let travel = { x: 0, y: 0 };
    element.setPointerCapture(first.pointerId);
    on("pointermove", event => {
        const ratio = fineness(event);
        travel = {
            x: travel.x + ratio * (event.clientX - last.clientX),
            y: travel.y + ratio * (event.clientY - last.clientY),
        };
        last = event;
        dragging.move(travel);
    });
    on("pointerup", () => {
        listening.abort();
        dragging.end?.(travel);
    });
    on("pointercancel", () => {
        listening.abort();
        dragging.cancel?.();
    });
}

/** The attributes that make an element a slider. */
export const sliderOf = (editing: Editing) => ({
    role: "slider",
    tabIndex: 0,
    onPointerDown(event: PointerEvent): void {
        const element = event.currentTarget as HTMLElement;
        const dragging = event.button === 0 && editing.startDrag(element, event);
        if (dragging) follow(element, event, dragging);
    },
    onDblClick(): void {
        editing.reset?.();
    },
    onKeyDown(event: KeyboardEvent): void {
        const { up = 0, across = 0 } = KEY_STEPS[event.key] ?? {};
        if (event.altKey || event.metaKey) return;
        if (across !== 0 && editing.stepAcross) editing.stepAcross(across * fineness(event));
        else if (up + across !== 0) editing.step((up + across) * fineness(event));
        else if (event.key === "Delete" || event.key === "Backspace") editing.reset?.();
        else return;
        event.preventDefault();
    },
} as const);
