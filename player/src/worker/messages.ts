import type { Cue } from "../audio/messages.ts";
import type { DataSource } from "../carriers/carrier.ts";
import type { Fetching } from "../fetching/download.ts";
import type { WorkerSource } from "../fetching/request.ts";
import type { FileKind } from "../files/kind.ts";
import type { Lyrics } from "../files/lyrics.ts";
import type { Label } from "../files/tags.ts";
import type { Notes } from "../format/notes.ts";
import type { Pace } from "../remix/pace.ts";
import type { Controls } from "../remix/settings.ts";
import type { StretchCode } from "../remix/stretch-engine.ts";
import type { Member } from "../separation/roster.ts";
import type { Stereo } from "../stereo.ts";

/** What is known of a song once it can be played. Its rate and its length never change after that. */
export interface Summary {
    readonly sampleRate: number;
    readonly length: number;
    readonly source: DataSource | undefined;
    readonly warnings: readonly string[];
    readonly whyNoData: string;

    /** Why a sidecar that was given is not used. */
    readonly sidecarFault: string | undefined;
}

export interface RemixOrder {
    readonly kind: "save remix";
    readonly controls: Controls;
    readonly pace: Pace;
    readonly lyrics: Lyrics;
    readonly code: StretchCode | undefined;
}

export type SaveOrder = RemixOrder | { readonly kind: "save objects" };

export interface Made {
    /** One file, or several for an archive. The page packs that, since it takes reading them. */
    readonly content: Blob | readonly { readonly name: string; readonly input: Blob }[];
    readonly warnings: readonly string[];
}

export type WorkerOrder =
    // The song, and then any sidecar.
    | { readonly kind: "open"; readonly sources: readonly WorkerSource[]; readonly feed: MessagePort }
    | { readonly kind: "decoded"; readonly samples: Stereo }
    | { readonly kind: "not decoded"; readonly message: string }
    | { readonly kind: "cue"; readonly cue: Cue }
    | SaveOrder
    | { readonly kind: "cancel saving" }
    // It is answered with a pulse, which also shows that the worker is alive.
    | { readonly kind: "ask"; readonly secondsSinceLast: number };

export type WorkerReport =
    // Only a page can have the browser decode a whole lossy file.
    | { readonly kind: "decode"; readonly bytes: ArrayBuffer; readonly sampleRate: number; readonly of: FileKind }
    | { readonly kind: "pulse"; readonly fetching: Fetching | undefined }
    // A song that plays while it arrives gets another when it is whole.
    | { readonly kind: "summary"; readonly summary: Summary }
    | { readonly kind: "label"; readonly label: Label }
    | { readonly kind: "members"; readonly members: readonly Member[]; readonly notes: Notes }
    | { readonly kind: "waveform"; readonly powers: Float32Array }
    | { readonly kind: "saving"; readonly share: number }
    | { readonly kind: "saved" } & Made
    | { readonly kind: "not saved" | "failed"; readonly message: string };
