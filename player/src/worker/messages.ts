import type { Cue } from "../audio/messages.ts";
import type { DataSource } from "../carriers/carrier.ts";
import type { Label } from "../files/tags.ts";
import type { Notes } from "../format/notes.ts";
import type { Controls } from "../remix/settings.ts";
import type { Member } from "../separation/roster.ts";
import type { Stereo } from "../stereo.ts";

/** What is known of a song once it can be played. */
export interface Summary extends Label {
    readonly sampleRate: number;
    readonly length: number;
    readonly source: DataSource | undefined;
    readonly members: readonly Member[];
    readonly notes: Notes;
    readonly warnings: readonly string[];
    readonly whyNoData: string;
}

export type SaveOrder =
    | { readonly kind: "save remix"; readonly controls: Controls }
    | { readonly kind: "save objects" };

export type WorkerOrder =
    | { readonly kind: "open"; readonly song: Blob; readonly sidecar: Blob | undefined; readonly feed: MessagePort }
    | { readonly kind: "decoded"; readonly samples: Stereo }
    | { readonly kind: "cue"; readonly cue: Cue }
    | SaveOrder
    | { readonly kind: "cancel saving" };

export type WorkerReport =
    // Only a page can have the browser decode a lossy file.
    | { readonly kind: "decode"; readonly bytes: ArrayBuffer; readonly sampleRate: number }
    | { readonly kind: "opened"; readonly summary: Summary }
    | { readonly kind: "members"; readonly members: readonly Member[]; readonly notes: Notes }
    | { readonly kind: "waveform"; readonly levels: Float32Array }
    | { readonly kind: "saving"; readonly share: number }
    | { readonly kind: "saved"; readonly file: Blob; readonly warnings: readonly string[] }
    | { readonly kind: "not saved" | "failed"; readonly message: string };
