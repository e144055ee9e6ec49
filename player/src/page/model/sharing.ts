import { writeLink } from "./link.ts";
import type { Notices } from "./notices.ts";
import type { Playback } from "./playback.ts";

/** A link cannot hold a file that the listener chose. */
function whatIsLeftOut({ album, track, fileLyrics }: Playback): string[] {
    if (!album.isLinked) return ["It holds your settings but not the song, which must be chosen again."];
    return [
        track.sidecar instanceof File && "The sidecar that you added is not in it, and must be chosen again.",
        fileLyrics.value?.isLinked === false && "The lyrics that you added are not in it.",
    ].filter(caveat => typeof caveat === "string");
}

export async function copyLink(playback: Playback, notices: Notices): Promise<void> {
    const url = new URL(location.href);
    url.hash = writeLink(playback.linked);
    const caveats = whatIsLeftOut(playback);
    const tone = caveats.length > 0 ? "caution" : "good";
    try {
        await navigator.clipboard.writeText(url.href);
        notices.show({ tone, text: ["The link is copied.", ...caveats].join(" ") });
    } catch {
        notices.show({ tone, text: ["Copy this link.", ...caveats].join(" "), link: url.href });
    }
}
