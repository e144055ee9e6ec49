import { signal } from "@preact/signals";
import { about } from "../../refusal.ts";
import { controlsOf } from "../../remix/settings.ts";
import { fileName } from "../../text.ts";
import type { Notices } from "./notices.ts";
import type { Playback } from "./playback.ts";
import type { SongWorker } from "./song-worker.ts";
import { STRETCH_CODE } from "./stretch-code.ts";

/** A browser starts to read a download soon after the click, and needs its address no longer then. */
const DOWNLOAD_MILLISECONDS = 60_000;

function download(file: Blob, name: string): void {
    const href = URL.createObjectURL(file);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => {
        URL.revokeObjectURL(href);
    }, DOWNLOAD_MILLISECONDS);
}

/** Saves one file at a time, and goes on if another song is opened meanwhile. It ends in a file or in a message. */
export class Saver {
    readonly job = signal<{ readonly name: string; readonly worker: SongWorker } | undefined>(undefined);
    private readonly notices: Notices;

    constructor(notices: Notices) {
        this.notices = notices;
    }

    async save({ worker, mixer, title, lyrics }: Playback, what: "remix" | "objects"): Promise<void> {
        if (this.job.value) return;
        const name = fileName(`${title.value} (${what}).${what === "remix" ? "wav" : "zip"}`);
        const remix = { controls: controlsOf(mixer.settings.value), pace: mixer.pace.value, lyrics: lyrics.value };
        this.job.value = { name, worker };
        this.notices.show(undefined);
        try {
            const saved = await worker.save(
                what === "remix" ? { kind: "save remix", ...remix, code: STRETCH_CODE } : { kind: "save objects" });
            if (saved) download(saved.file, name);
            this.notices.show({
                tone: saved?.warnings.length ? "caution" : "good",
                text: saved ? [`Saved as ${name}.`, ...saved.warnings].join(" ") : "The saving was cancelled.",
            });
        } catch (error) {
            this.notices.fail(about(`${name} was not saved`, error));
        } finally {
            this.job.value = undefined;
        }
    }
}
