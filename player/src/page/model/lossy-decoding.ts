import type { FileKind } from "../../files/kind.ts";
import { checkLayout, checkLossyLength } from "../../files/limits.ts";
import { Refusal } from "../../refusal.ts";
import { singles, type Stereo } from "../../stereo.ts";

/** The browser resamples to its context's rate, so that is set to the file's own. */
export async function decodeLossy(
    bytes: ArrayBuffer, sampleRate: number, kind: FileKind,
): Promise<Stereo<Float32Array<ArrayBuffer>>> {
    const audio = await new OfflineAudioContext(2, 1, sampleRate).decodeAudioData(bytes).catch(() => {
        if (kind === "ogg" && !new Audio().canPlayType("audio/ogg"))
            throw new Refusal("This browser cannot read Ogg files, such as Opus and Vorbis. Safari can from 18.4 on.");
        throw new Refusal("The browser cannot decode this file. It is damaged, or of a kind that this browser lacks.");
    });
    checkLayout(audio.numberOfChannels, sampleRate);
    checkLossyLength(audio.duration, sampleRate);
    const samples = singles(audio.length);
    audio.copyFromChannel(samples.left, 0);
    audio.copyFromChannel(samples.right, audio.numberOfChannels - 1);
    return samples;
}
