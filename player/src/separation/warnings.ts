import type { SongFile } from "../files/mix.ts";
import { isCodecRate } from "../format/constants.ts";
import { clock } from "../numbers.ts";
import type { Song } from "./decoder.ts";
import type { Survey } from "./survey.ts";

/** Why a song shows no data, and the cure. */
export function whyNoData(file: SongFile, { records }: Song, { hasNewerData }: Survey): string {
    if (hasNewerData) return "This song was made by a newer USSR, and needs a newer player.";
    if (records?.source === "sidecar") return "The sidecar is from another song, or from another mix of it.";
    if (records) return "The embedded data does not fit this audio: the song has been replaced or heavily processed.";
    if (file.isCutShort && file.wasGivenData) return "Its data was at the end, which is missing. Get the whole file.";
    if (file.isCutShort) return "This part of it has no USSR data. Get the whole file.";
    if (file.wasGivenData) {
        return "This file had USSR data embedded in it, but it has been stripped, as converting or uploading may do. "
            + "Use the file as it was released.";
    }
    if (file.isLossy) {
        return "This file has no USSR data. Lossy coding destroys a watermark, "
            + "so such a file needs embedded data or its sidecar (a .ussr file).";
    }
    return isCodecRate(file.sampleRate)
        ? "This file has no USSR data. If it had a watermark, it has since been resampled, processed or made lossy. "
        + "If it has a sidecar (a .ussr file), add that."
        : "This file has no USSR data: its sample rate is under the 32 kHz that a watermark needs.";
}

export const changeWarning = (change: string): string =>
    `The objects are rough, because the mix has changed since it was encoded: it has had ${change}.`;

export const cutShortWarning = (seconds: number): string => `The file is cut short: it stops at ${clock(seconds)}.`;
