import type { JSX } from "preact";

const OUTLINES = {
    play: "M5 2.5v11l9-5.5z",
    pause: "M4 3h2v10H4zM10 3h2v10h-2z",
    previous: "M3.5 3.5v9M12.5 3.5v9L6 8z",
    next: "M12.5 3.5v9M3.5 3.5v9L10 8z",
    minus: "M4 8h8",
    plus: "M4 8h8M8 4v8",
    zoomOut: "M7 2a5 5 0 1 0 .01 0M10.6 10.6L14 14M4.8 7h4.4",
    zoomIn: "M7 2a5 5 0 1 0 .01 0M10.6 10.6L14 14M4.8 7h4.4M7 4.8v4.4",
    loop: "M2.5 8V7a3 3 0 0 1 3-3h8l-2-2M13.5 8v1a3 3 0 0 1-3 3h-8l2 2",
    headphones: "M2.5 10V8a5.5 5.5 0 0 1 11 0v2M2.5 9.5H5V14H2.5zM11 9.5h2.5V14H11z",
    cross: "M4 4l8 8M12 4l-8 8",
    note: "M6 12V3.5l7-1.5v8.5M6 12a1.75 1.75 0 1 1 0-.01M13 10.5a1.75 1.75 0 1 1 0-.01",
};

export type IconName = keyof typeof OUTLINES;

export function Icon({ name }: { name: IconName }): JSX.Element {
    return <svg class="icon" data-icon={name} viewBox="0 0 16 16" aria-hidden="true"><path d={OUTLINES[name]} /></svg>;
}
