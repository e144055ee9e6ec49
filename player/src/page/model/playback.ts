import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Output } from "../../audio/output.ts";
import type { Lyrics } from "../../files/lyrics.ts";
import type { Summary } from "../../worker/messages.ts";
import type { Album, Track } from "./album.ts";
import type { Linked } from "./link.ts";
import { Meters } from "./meters.ts";
import { Mixer } from "./mixer.ts";
import type { SongWorker } from "./song-worker.ts";
import { Transport } from "./transport.ts";
import { Zoom } from "./zoom.ts";

/** A song, by its place in an album. */
export interface Place {
    readonly album: Album;
    readonly index: number;
}

/** A song that is open, and all that a listener has set for it. */
export class Playback implements Place {
    readonly album: Album;
    readonly index: number;
    readonly track: Track;
    readonly worker: SongWorker;
    readonly transport: Transport;
    readonly mixer: Mixer;
    readonly meters = new Meters();
    readonly zoom: Zoom;
    readonly summary: ReadonlySignal<Summary>;
    readonly title: ReadonlySignal<string>;

    /** Those of a file come before those of the tags. */
    readonly fileLyrics = signal<{ readonly lyrics: Lyrics; readonly isLinked: boolean } | undefined>(undefined);
    readonly lyrics: ReadonlySignal<Lyrics>;

    /** The warnings that the listener has put away. */
    readonly dismissed = signal<readonly string[]>([]);
    private readonly end = new AbortController();

    /** It takes the output over. `onEnd` is called when the song has played to its end. */
    constructor({ album, index }: Place, worker: SongWorker, summary: Summary, output: Output, onEnd: () => void) {
        const { signal: lifetime } = this.end;
        this.album = album;
        this.index = index;
        this.track = album.tracks[index];
        this.worker = worker;
        this.summary = computed(() => worker.summary.value ?? summary);
        this.title = computed(() => (worker.label.value?.title ?? "") || this.track.title);
        this.lyrics = computed(() => this.fileLyrics.value?.lyrics ?? worker.label.value?.lyrics ?? []);
        const mixer = this.mixer = new Mixer(worker.members);

        output.send({ kind: "feed", port: worker.feed });
        const transport = this.transport = new Transport(output, summary.length, lifetime, cue => {
            worker.send({ kind: "cue", cue });
        });
        this.zoom = new Zoom(transport);
        output.onReport = report => {
            const before = transport.position.value;
            const hasEnded = transport.hear(report);
            this.zoom.follow(before);
            this.meters.hear(report, mixer.heard.value);
            if (hasEnded) onEnd();
        };
        lifetime.addEventListener("abort", effect(() => {
            output.send({ kind: "controls", controls: mixer.heard.value, pace: mixer.pace.value });
        }));
    }

    get lifetime(): AbortSignal {
        return this.end.signal;
    }

    get linked(): Linked {
        const { mixer, transport: { loop: { value: loop }, sampleRate } } = this;
        return {
            track: this.album.isLinked ? this.index : 0,
            settings: mixer.chosen.value,
            pace: mixer.pace.value,
            loopSeconds: loop && [loop.start / sampleRate, loop.end / sampleRate],
        };
    }

    take({ settings, pace, loopSeconds }: Linked): void {
        const { mixer, transport } = this;
        const loop = loopSeconds?.map(seconds => seconds * transport.sampleRate);
        mixer.set(settings);
        mixer.changePace(pace);
        if (loop ?? transport.loop.value) transport.setLoop(loop && { start: loop[0], end: loop[1] });
    }

    close(): void {
        this.end.abort();
        this.worker.close();
    }
}
