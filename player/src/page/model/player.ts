import { batch, signal } from "@preact/signals";
import { openOutput, type Output } from "../../audio/output.ts";
import type { Source } from "../../fetching/request.ts";
import { about } from "../../refusal.ts";
import { plainText } from "../../text.ts";
import { type Album, type Choice, chosenAlbum, linkedAlbum, namesake, sortOut } from "./album.ts";
import { type Linked, readLink } from "./link.ts";
import { lyricsIn } from "./lyrics-file.ts";
import { Notices } from "./notices.ts";
import { type Place, Playback } from "./playback.ts";
import { Saver } from "./saver.ts";
import { SongWorker } from "./song-worker.ts";
import { STRETCH_CODE } from "./stretch-code.ts";

/** What came before its song, and waits for it. */
interface Waiting {
    sidecars: readonly File[];
    lyrics: readonly File[];
    settings: Linked | undefined;
}

interface Opening {
    readonly plays: boolean;

    /** Where to go on in the album if this song cannot be opened. */
    readonly onwards?: 1 | -1;
    readonly needsItsSidecar?: boolean;
    readonly prepare?: (playback: Playback) => void;
}

/** What the page does with files and links. A song stays open, and unchanged, until the next is known to be good. */
export class Player {
    readonly playback = signal<Playback | undefined>(undefined);

    /** The song that is being opened. */
    readonly candidate = signal<Place & { readonly worker: SongWorker } | undefined>(undefined);
    readonly notices = new Notices();
    readonly saver = new Saver(this.notices);
    private readonly waiting: Waiting = { sidecars: [], lyrics: [], settings: undefined };
    private output: Output | undefined;

    /** The song that the listener has asked for last. */
    get place(): Place | undefined {
        const [candidate, playback] = [this.candidate.value, this.playback.value];
        return candidate && (!playback || candidate.album === playback.album) ? candidate : playback;
    }

    /** Opens what the page's address names. It waits to be played, as a page should. */
    async followLink(): Promise<void> {
        const linked = readLink(location.hash);
        const playback = this.playback.value;
        try {
            const album = playback?.album.isLinked
                ? playback.album
                : linkedAlbum(new URL(location.href), document.getElementById("album")?.textContent);
            const index = Math.min(linked.track, (album?.tracks.length ?? 1) - 1);
            if (album && (album !== playback?.album || index !== playback.index)) {
                await this.open({ album, index }, {
                    plays: false, onwards: 1, prepare: opened => { if (opened.index === index) opened.take(linked); },
                });
            } else if (playback) {
                playback.take(linked);
            } else {
                this.waiting.settings = linked;
            }
        } catch (error) {
            this.notices.fail(error);
        }
    }

    /** Songs, sidecars and lyrics, together or one after another. */
    async choose(files: readonly File[]): Promise<void> {
        const choice = sortOut(files);
        try {
            await (choice.songs.length > 0 ? this.chooseSongs(choice) : this.addToSong(choice));
        } catch (error) {
            this.notices.fail(error);
        }
    }

    async goTo(index: number, opening: Opening = { plays: true }): Promise<void> {
        const album = this.place?.album;
        if (!album?.tracks[index]) return;
        const before = this.playback.value;
        await this.open({ album, index }, {
            ...opening, prepare: ({ mixer }) => { if (before) mixer.follow(before.mixer); },
        });
    }

    /** Before the first song comes its own start. */
    skip(onwards: 1 | -1): void {
        const transport = this.playback.value?.transport;
        const index = (this.place?.index ?? 0) + onwards;
        if (index < 0) transport?.seek(0);
        else void this.goTo(index, { plays: transport?.isPlaying.value ?? false, onwards });
    }

    private async chooseSongs(choice: Choice): Promise<void> {
        const { waiting } = this;
        const album = chosenAlbum({
            songs: choice.songs,
            sidecars: choice.sidecars.length > 0 ? choice.sidecars : waiting.sidecars,
            lyrics: choice.lyrics.length > 0 ? choice.lyrics : waiting.lyrics,
        });
        await this.open({ album, index: 0 }, {
            plays: true,
            onwards: 1,
            prepare: playback => {
                if (waiting.settings) playback.take(waiting.settings);
                waiting.settings = undefined;
                waiting.lyrics = [];
                // The address no longer names what is open, and a link to that must be followed afresh.
                history.replaceState(null, "", location.pathname);
            },
        });
    }

    private async addToSong({ sidecars, lyrics }: Choice): Promise<void> {
        const playback = this.playback.value;
        if (!playback) {
            if (sidecars.length > 0) this.waiting.sidecars = sidecars;
            if (lyrics.length > 0) this.waiting.lyrics = lyrics;
            const what = sidecars.length > 0 ? "is a sidecar" : lyrics.length > 0 && "is a file of lyrics";
            if (what) this.notices.warn(`That ${what}. Now choose the song that goes with it.`);
            return;
        }
        const { album, index, track } = playback;
        const [sidecar, words] = [sidecars, lyrics].map(files => namesake(files, track.song) ?? files.at(0));
        if (words) await this.showLyrics(playback, words);
        if (!sidecar) return;
        const withSidecar: Album = { ...album, tracks: album.tracks.with(index, { ...track, sidecar }) };
        await this.open({ album: withSidecar, index }, {
            plays: true,
            needsItsSidecar: true,
            prepare: opened => {
                opened.transport.seek(playback.transport.position.value
                    * opened.transport.sampleRate / playback.transport.sampleRate);
                opened.take(playback.linked);
                opened.fileLyrics.value = playback.fileLyrics.value;
            },
        });
    }

    private async open({ album, index }: Place, opening: Opening): Promise<void> {
        this.notices.show(undefined);
        for (let at = index; album.tracks[at]; at += opening.onwards ?? NaN) {
            const { song, sidecar } = album.tracks[at];
            this.candidate.value?.worker.close();
            const candidate = this.candidate.value = { album, index: at, worker: new SongWorker(song, sidecar) };
            try {
                await this.admit(candidate, opening);
                return;
            } catch (error) {
                if (this.candidate.value !== candidate) return;
                this.dropCandidate();
                this.notices.fail(about(plainText(song.name), error));
            }
        }
    }

    private dropCandidate(): void {
        this.candidate.value?.worker.close();
        this.candidate.value = undefined;
    }

    /** The only place where one song takes another's place. */
    private async admit(candidate: Place & { worker: SongWorker }, opening: Opening): Promise<void> {
        const summary = await candidate.worker.opened;
        const { sidecar, lyrics } = candidate.album.tracks[candidate.index];
        const { sidecarFault, source } = summary;
        const hasWaited = this.waiting.sidecars.some(file => file === sidecar);
        if (sidecar instanceof File) this.waiting.sidecars = sidecarFault ? [sidecar] : [];
        if (sidecarFault && opening.needsItsSidecar) {
            this.dropCandidate();
            this.notices.warn(`${sidecarFault} It waits for the next song that you open.`);
            return;
        }
        if (sidecarFault && source && !hasWaited) this.notices.warn(`${sidecarFault} This song's own data is read.`);

        // A phone lets a page go on playing without a tap only through the output that it has.
        const output = this.output?.context.sampleRate === summary.sampleRate
            ? this.output
            : await openOutput(summary.sampleRate, STRETCH_CODE);
        const unused = this.candidate.value === candidate ? this.output : output;
        if (output !== this.output) void unused?.context.close();
        if (this.candidate.value !== candidate) return;

        this.output = output;
        this.playback.value?.close();
        const playback = new Playback(candidate, candidate.worker, summary, output, () => {
            if (!this.candidate.value) void this.goTo(candidate.index + 1, { plays: true, onwards: 1 });
        });
        batch(() => {
            opening.prepare?.(playback);
            this.playback.value = playback;
            this.candidate.value = undefined;
        });
        if (opening.plays) void playback.transport.play();
        if (lyrics && !playback.fileLyrics.value) void this.showLyrics(playback, lyrics);
    }

    private async showLyrics({ fileLyrics, lifetime }: Playback, source: Source): Promise<void> {
        try {
            fileLyrics.value = { lyrics: await lyricsIn(source, lifetime), isLinked: !(source instanceof File) };
        } catch (error) {
            if (!lifetime.aborted) this.notices.fail(error);
        }
    }
}
