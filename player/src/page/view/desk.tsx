import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Playback } from "../model/playback.ts";
import type { Player } from "../model/player.ts";
import { ChooseButton } from "./buttons.tsx";
import { LyricsPane } from "./lyrics-pane.tsx";
import { Stage } from "./stage.tsx";
import { OutputStrip, Strips } from "./strips.tsx";

type Pane = "Strips" | "Stage" | "Lyrics" | "Songs";
type Room = "wide" | "tall" | "small";

/** The panes that always have a place. The others take turns in one. */
const ALWAYS_SHOWN: Record<Room, readonly Pane[]> = { wide: ["Strips", "Stage"], tall: ["Strips"], small: [] };

function measureRoom(): Room {
    const { clientWidth, clientHeight } = document.documentElement;
    if (clientWidth > 820) return clientHeight >= 540 ? "wide" : "small";
    return clientHeight >= 700 ? "tall" : "small";
}

const room = signal(measureRoom());
addEventListener("resize", () => room.value = measureRoom());

function NoData({ player, playback }: { player: Player; playback: Playback }): JSX.Element {
    const { sidecarFault, whyNoData } = playback.summary.value;
    return (
        <section class="empty" aria-label="No data">
            <h2>This song plays as it is</h2>
            <p>{sidecarFault ?? whyNoData}</p>
            <ChooseButton player={player}>Add a sidecar…</ChooseButton>
        </section>
    );
}

function SongList({ player, playback }: { player: Player; playback: Playback }): JSX.Element {
    const { album: { title, tracks }, index } = playback;
    return (
        <section class="pane songs" aria-label="Songs">
            {title && <h3 dir="auto">{title}</h3>}
            <ol>
                {tracks.map((track, i) => (
                    <li key={i}>
                        <button aria-current={i === index} onClick={() => void player.goTo(i)}>
                            <span class="name" dir="auto">{i === index ? playback.title.value : track.title}</span>
                        </button>
                    </li>
                ))}
            </ol>
        </section>
    );
}

/** The stage, the strips, the lyrics and the list of songs: as many at once as there is room for. */
export function Desk({ player, playback }: { player: Player; playback: Playback }): JSX.Element {
    const wanted = useSignal<Pane | undefined>(undefined);
    const hasObjects = playback.mixer.members.value.length > 0;
    const has: Record<Pane, boolean> = {
        Strips: true, Stage: hasObjects, Lyrics: playback.lyrics.value.length > 0,
        Songs: playback.album.tracks.length > 1,
    };
    const fixed = ALWAYS_SHOWN[room.value];
    const inTurn = (Object.keys(has) as Pane[]).filter(pane => has[pane] && !fixed.includes(pane));
    const chosen = inTurn.find(pane => pane === wanted.value) ?? inTurn.at(0);
    const shows = (pane: Pane): boolean => has[pane] && (pane === chosen || fixed.includes(pane));
    return (
        <div class="desk" data-room={room.value} data-has-side={inTurn.some(pane => pane !== "Stage")}>
            {inTurn.length > 1 && (
                <div class="tabs" role="group" aria-label="Show">
                    {inTurn.map(pane => (
                        <button key={pane} aria-pressed={pane === chosen} onClick={() => wanted.value = pane}>
                            {pane}
                        </button>
                    ))}
                </div>
            )}
            {shows("Lyrics") && <LyricsPane playback={playback} />}
            {shows("Songs") && <SongList player={player} playback={playback} />}
            {shows("Stage") && <Stage playback={playback} />}
            {shows("Strips") && hasObjects && <Strips playback={playback} />}
            {shows("Strips") && hasObjects && <OutputStrip playback={playback} />}
            {shows("Strips") && !hasObjects && <NoData player={player} playback={playback} />}
        </div>
    );
}
