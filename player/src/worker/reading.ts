import type { Bytes } from "../bytes.ts";
import { type FileKind, kindOf } from "../files/kind.ts";
import { openLossless } from "../files/lossless.ts";
import { openLossy, openMp4Early, type WholeDecoder } from "../files/lossy.ts";
import type { SongFile } from "../files/mix.ts";
import { type Label, labelOf, readTags } from "../files/tags.ts";
import { Refusal } from "../refusal.ts";
import { openEarly, type OpenSong, openWithAnyData } from "../separation/opening.ts";
import { inSlices, patiently, type Pause, whenThere } from "../turns.ts";

export interface Read extends OpenSong {
    readonly file: SongFile;
}

/** A song's file and any sidecar, which may still be arriving. */
export class SongReader {
    private readonly bytes: Bytes;
    private readonly sidecar: Bytes | undefined;
    private readonly kind: FileKind;

    private constructor(bytes: Bytes, sidecar: Bytes | undefined, kind: FileKind) {
        this.bytes = bytes;
        this.sidecar = sidecar;
        this.kind = kind;
    }

    static async of(bytes: Bytes, sidecar: Bytes | undefined): Promise<SongReader> {
        const kind = await whenThere(() => kindOf(bytes));
        if (!kind) throw new Refusal("This is not a WAV, FLAC, M4A, MP3 or Opus file.");
        return new SongReader(bytes, sidecar, kind);
    }

    /** The song from what little has to arrive first. MP3 and Ogg have all their data before their audio. */
    async early(): Promise<Read | undefined> {
        const { bytes, sidecar, kind } = this;
        if (bytes.isWhole && sidecar?.isWhole !== false) return undefined;
        const file = kind === "mp4" ? await openMp4Early(bytes) : await whenThere(() => openLossless(bytes));
        const opened = file && await inSlices(openEarly(file, sidecar));
        return opened && { ...opened, file };
    }

    async earlyLabel({ tagExtents }: SongFile, pause: Pause): Promise<Label> {
        for (const { start, end } of tagExtents)
            await inSlices(patiently(() => { this.bytes.need(start, end); }), pause);
        return labelOf(await readTags(this.bytes, this.kind));
    }

    /** Waits for all of it. `known` is the file that `early` gave. */
    async whole(decode: WholeDecoder, known?: SongFile, pause?: Pause): Promise<Read & { label: Label }> {
        const { bytes, sidecar, kind } = this;
        for (const each of [bytes, sidecar]) await inSlices(patiently(() => each?.need()), pause);
        const lossless = known ?? openLossless(bytes);
        const tags = await readTags(bytes, kind);
        const file = lossless ?? await openLossy(bytes, kind, tags, decode);
        return { ...await inSlices(openWithAnyData(file, sidecar?.all), pause), file, label: labelOf(tags) };
    }
}
