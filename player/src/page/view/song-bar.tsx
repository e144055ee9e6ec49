import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { clock } from "../../numbers.ts";
import type { Playback } from "../model/playback.ts";
import type { Player } from "../model/player.ts";
import type { Transport } from "../model/transport.ts";
import { IconButton } from "./buttons.tsx";
import { Icon } from "./icon.tsx";
import { Timeline } from "./timeline.tsx";

function Cover({ picture }: { picture: Blob | undefined }): JSX.Element {
    const [address, setAddress] = useState<string>();
    useEffect(() => {
        const made = picture && URL.createObjectURL(picture);
        setAddress(made);
        return () => { if (made) URL.revokeObjectURL(made); };
    }, [picture]);
    return (
        <div class="cover">
            {address && <img src={address} alt="Cover" draggable={false} onError={() => { setAddress(undefined); }} />}
            {!address && <Icon name="note" />}
        </div>
    );
}

function Time({ transport: { position, length, sampleRate } }: { transport: Transport }): JSX.Element {
    return <div class="time">{clock(position.value / sampleRate)}<span> / {clock(length / sampleRate)}</span></div>;
}

export function SongBar({ player, playback }: { player: Player; playback: Playback }): JSX.Element {
    const { transport, album: { tracks }, title: { value: title } } = playback;
    const { artist, cover } = playback.worker.label.value ?? {};
    const isPlaying = transport.isPlaying.value;
    const isAlbum = tracks.length > 1;
    const isLast = player.place?.index === tracks.length - 1;
    return (
        <section class="song" aria-label="Song">
            <Cover picture={cover} />
            <div class="credits">
                <h2 title={title} dir="auto">{title}</h2>
                {artist && <p title={artist} dir="auto">{artist}</p>}
            </div>
            <div class="transport">
                {isAlbum && <IconButton icon="previous" name="Previous song" act={() => { player.skip(-1); }} />}
                <button
                    class="primary round" aria-label={isPlaying ? "Pause" : "Play"}
                    onClick={() => { transport.toggle(); }}
                >
                    <Icon name={isPlaying ? "pause" : "play"} />
                </button>
                {isAlbum && (
                    <IconButton icon="next" name="Next song" isSpent={isLast} act={() => { player.skip(1); }} />
                )}
            </div>
            <Time transport={transport} />
            <Timeline playback={playback} />
        </section>
    );
}
