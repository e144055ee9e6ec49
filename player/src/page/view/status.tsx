import type { JSX } from "preact";
import type { Fetching } from "../../fetching/download.ts";
import type { Health } from "../../separation/block.ts";
import type { Notice } from "../model/notices.ts";
import type { Player } from "../model/player.ts";
import type { SongWorker } from "../model/song-worker.ts";

interface Status {
    readonly tone?: Notice["tone"];
    readonly text: string;
    readonly detail?: string | undefined;
}

const FAULTS: Partial<Record<Health, Status>> = {
    damaged: { tone: "caution", text: "Damaged data", detail: "the objects are rough or missing here" },
    newer: { tone: "caution", text: "Newer data", detail: "this part plays as it is" },
    unreadable: { tone: "fault", text: "Damaged audio", detail: "this part is silent" },
};

const progressOf = ({ bytes, total }: Fetching): string =>
    total > 0 ? `${Math.floor(100 * Math.min(bytes / total, 1))}%` : `${Math.floor(bytes / 1e6)} MB`;

/** What a song that is being opened waits for. */
export const activityOf = ({ fetching: { value: fetching } }: SongWorker): string =>
    fetching ? `Fetching ${progressOf(fetching)}` : "Opening";

function statusOf({ candidate, playback }: Player): Status {
    if (candidate.value) return { text: activityOf(candidate.value.worker) };
    if (!playback.value) return { text: "No song" };
    const { summary, mixer, transport, worker } = playback.value;
    const health = transport.health.value;
    if (worker.failure.value) return { tone: "fault", text: "Stopped" };
    if (worker.fetching.value && transport.isWaiting.value) return { text: activityOf(worker) };
    if (mixer.members.value.length === 0 && health !== "unreadable") return { tone: "caution", text: "No data" };
    if (mixer.isOriginalHeld.value) return { tone: "caution", text: "Original" };
    return FAULTS[health] ?? { tone: "good", text: "Remixing", detail: summary.value.source };
}

export function StatusLine({ player }: { player: Player }): JSX.Element {
    const { tone, text, detail } = statusOf(player);
    return <div class="status" role="status" data-tone={tone}><b>{text}</b> {detail && <span>{detail}</span>}</div>;
}
