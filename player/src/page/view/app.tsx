import type { JSX } from "preact";
import type { Playback } from "../model/playback.ts";
import type { Player } from "../model/player.ts";
import { ChooseButton, HoldButton } from "./buttons.tsx";
import { Offer } from "./offer.tsx";
import { SongBar } from "./song-bar.tsx";
import { Stage } from "./stage.tsx";
import { Notices, StatusLine } from "./status.tsx";
import { OutputStrip, Strips } from "./strips.tsx";

function Welcome({ player }: { player: Player }): JSX.Element {
    return (
        <section class="empty" aria-label="Welcome">
            <h2>{player.activity.value ?? "Remix a song as you listen"}</h2>
            <p>
                Drop a WAV, FLAC, M4A, MP3 or Opus file here, with its sidecar if it has one. It stays on your device.
            </p>
            <ChooseButton player={player} isPrimary>Choose a song…</ChooseButton>
        </section>
    );
}

function NoData({ player, playback }: { player: Player; playback: Playback }): JSX.Element {
    return (
        <section class="empty" aria-label="No data">
            <h2>This song plays as it is</h2>
            <p>{playback.summary.whyNoData}</p>
            <ChooseButton player={player}>Add a sidecar…</ChooseButton>
        </section>
    );
}

function Desk({ playback }: { playback: Playback }): JSX.Element {
    return (
        <div class="desk">
            <Stage playback={playback} />
            <Strips playback={playback} />
            <OutputStrip playback={playback} />
        </div>
    );
}

function SaveButtons({ player, playback: { worker } }: { player: Player; playback: Playback }): JSX.Element {
    const share = worker.savedShare.value;
    if (worker.notes.value.asksNotToExport)
        return <p class="request">The artist asks that this song is not exported.</p>;
    return (
        <>
            {share === undefined
                ? <button onClick={() => void player.save("remix")}>Save remix</button>
                : <button onClick={() => { worker.cancelSaving(); }}>Cancel saving</button>}
            {share === undefined
                ? <button onClick={() => void player.save("objects")}>Save objects</button>
                : <progress aria-label="Saving" value={share} />}
        </>
    );
}

function Footer({ player, playback }: { player: Player; playback: Playback }): JSX.Element {
    return (
        <footer>
            <HoldButton mixer={playback.mixer} />
            <button onClick={() => { playback.mixer.reset(); }}>Reset all</button>
            <span class="gap" />
            <SaveButtons player={player} playback={playback} />
            <button onClick={() => void player.copyLink()}>Copy link</button>
        </footer>
    );
}

export function App({ player }: { player: Player }): JSX.Element {
    const playback = player.playback.value;
    const hasObjects = playback !== undefined && playback.mixer.members.value.length > 0;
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
                <Notices player={player} />
                {playback ? <SongBar playback={playback} title={player.title} /> : <Welcome player={player} />}
                {hasObjects && <Offer playback={playback} />}
                {hasObjects && <Desk playback={playback} />}
                {playback && !hasObjects && <NoData player={player} playback={playback} />}
            </main>
            {hasObjects && <Footer player={player} playback={playback} />}
        </>
    );
}
