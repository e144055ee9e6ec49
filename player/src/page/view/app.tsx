import type { JSX } from "preact";
import type { Playback } from "../model/playback.ts";
import type { Player } from "../model/player.ts";
import { copyLink } from "../model/sharing.ts";
import { Banners } from "./banners.tsx";
import { ChooseButton, HoldButton } from "./buttons.tsx";
import { Desk } from "./desk.tsx";
import { Offer } from "./offer.tsx";
import { PracticeBar } from "./practice-bar.tsx";
import { SongBar } from "./song-bar.tsx";
import { activityOf, StatusLine } from "./status.tsx";

function Welcome({ player }: { player: Player }): JSX.Element {
    const candidate = player.candidate.value;
    return (
        <section class="empty" aria-label="Welcome">
            <h2>{candidate ? activityOf(candidate.worker) : "Remix a song as you listen"}</h2>
            <p>
                {candidate?.album.tracks[candidate.index].title
                    ?? "Drop WAV, FLAC, M4A, MP3 or Opus files here, with any sidecars and lyrics. "
                    + "They stay on your device."}
            </p>
            <ChooseButton player={player} isPrimary>Choose a song…</ChooseButton>
        </section>
    );
}

function Footer({ player: { saver, notices }, playback }: { player: Player; playback: Playback }): JSX.Element {
    const { mixer, worker } = playback;
    const hasObjects = mixer.members.value.length > 0;
    const { asksNotToExport } = worker.notes.value;
    const saveButton = (what: "remix" | "objects"): JSX.Element => (
        <button aria-disabled={saver.job.value !== undefined} onClick={() => void saver.save(playback, what)}>
            Save {what}
        </button>
    );
    return (
        <footer>
            {hasObjects && <HoldButton mixer={mixer} />}
            <button onClick={() => { mixer.reset(); }}>Reset all</button>
            <span class="gap" />
            {asksNotToExport && <p class="request">The artist asks that this song is not exported.</p>}
            {!asksNotToExport && saveButton("remix")}
            {!asksNotToExport && hasObjects && saveButton("objects")}
            <button onClick={() => void copyLink(playback, notices)}>Copy link</button>
        </footer>
    );
}

export function App({ player }: { player: Player }): JSX.Element {
    const playback = player.playback.value;
    return (
        <>
            <header>
                <svg class="logo" viewBox="0 0 21 19" aria-hidden="true">
                    <circle cx="5" cy="14" r="5" fill="#ff8a5c" />
                    <circle cx="12.5" cy="4.5" r="4.5" fill="#5ca8ff" />
                    <circle cx="17.5" cy="13.5" r="3.5" fill="#5fdba0" />
                </svg>
                <h1>USSR <span>Player</span></h1>
                <StatusLine player={player} />
                <ChooseButton player={player}>Open…</ChooseButton>
            </header>
            <main>
                {playback && <SongBar player={player} playback={playback} />}
                {playback && <PracticeBar playback={playback} />}
                {playback && <Offer playback={playback} />}
                <Banners player={player} />
                {playback ? <Desk player={player} playback={playback} /> : <Welcome player={player} />}
            </main>
            {playback && <Footer player={player} playback={playback} />}
        </>
    );
}
