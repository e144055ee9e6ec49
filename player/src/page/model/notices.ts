import { signal } from "@preact/signals";
import { explain } from "../../refusal.ts";

const GOOD_NEWS_MILLISECONDS = 10_000;

export interface Notice {
    readonly tone: "good" | "caution" | "fault";
    readonly text: string;
    readonly link?: string;
}

/** The answer to what the listener did last. Good news goes away by itself. */
export class Notices {
    readonly latest = signal<Notice | undefined>(undefined);
    private timer: ReturnType<typeof setTimeout> | undefined;

    show(notice: Notice | undefined): void {
        clearTimeout(this.timer);
        this.latest.value = notice;
        if (notice?.tone === "good" && !notice.link)
            this.timer = setTimeout(() => { this.show(undefined); }, GOOD_NEWS_MILLISECONDS);
    }

    warn(text: string): void {
        this.show({ tone: "caution", text });
    }

    fail(error: unknown): void {
        this.show({ tone: "fault", text: explain(error) });
    }
}
