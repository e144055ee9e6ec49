// The system's media keys and its lock screen. Browsers give them only to a page that plays a media element, so one
// plays silence for as long as the song plays.
import { effect } from "@preact/signals";
import { speedOf } from "../../remix/pace.ts";
import type { Player } from "./player.ts";

const SILENCE_RATE = 8000;

/** Chromium takes anything under five seconds for a sound effect. */
const SILENCE_BYTES = 2 * 10 * SILENCE_RATE;

const SKIP_SECONDS = 10;

function silentWav(): Blob {
    const integers = 1;
    const format = [Uint16Array.of(integers, 1), Uint32Array.of(SILENCE_RATE, 2 * SILENCE_RATE), Uint16Array.of(2, 16)];
    return new Blob([
        "RIFF", Uint32Array.of(36 + SILENCE_BYTES), "WAVEfmt ", Uint32Array.of(16), ...format,
        "data", Uint32Array.of(SILENCE_BYTES), new Uint8Array(SILENCE_BYTES),
    ], { type: "audio/wav" });
}

function offerActions(player: Player, session: MediaSession): void {
    const { place, playback: { value: playback } } = player;
    if (!place || !playback) return;
    const { transport } = playback;
    const seek = (seconds: number, from = 0): void => { transport.seek(from + seconds * transport.sampleRate); };
    const actions: Partial<Record<MediaSessionAction, MediaSessionActionHandler | null>> = {
        play: () => void transport.play(),
        pause: () => { transport.pause(); },
        stop: () => { transport.pause(); },
        previoustrack: () => { player.skip(-1); },
        nexttrack: place.index + 1 < place.album.tracks.length ? () => { player.skip(1); } : null,
        seekto: ({ seekTime = 0 }) => { seek(seekTime); },
        seekbackward: ({ seekOffset = SKIP_SECONDS }) => { seek(-seekOffset, transport.position.value); },
        seekforward: ({ seekOffset = SKIP_SECONDS }) => { seek(seekOffset, transport.position.value); },
    };
    for (const [action, handler] of Object.entries(actions))
        session.setActionHandler(action as MediaSessionAction, handler);
}

function describeSong({ playback: { value: playback } }: Player, session: MediaSession): (() => void) | undefined {
    if (!playback) return undefined;
    const { artist = "", cover } = playback.worker.label.value ?? {};
    const src = cover && URL.createObjectURL(cover);
    session.metadata = new MediaMetadata(
        { title: playback.title.value, artist, album: playback.album.title, artwork: src ? [{ src }] : [] });
    return () => { if (src) URL.revokeObjectURL(src); };
}

export function followMediaKeys(player: Player): void {
    if (!("mediaSession" in navigator)) return;
    const session = navigator.mediaSession;
    const silence = Object.assign(new Audio(), { loop: true, preload: "none", src: URL.createObjectURL(silentWav()) });
    let told = "";
    effect(() => { offerActions(player, session); });
    effect(() => describeSong(player, session));
    effect(() => {
        const isPlaying = player.playback.value?.transport.isPlaying.value;
        session.playbackState = isPlaying === undefined ? "none" : isPlaying ? "playing" : "paused";
        // A browser that refuses only withholds its keys.
        if (isPlaying) silence.play().catch(() => undefined);
        else silence.pause();
    });
    effect(() => {
        if (!player.playback.value) return;
        const { mixer, transport: { length, position, sampleRate } } = player.playback.value;
        const state = {
            duration: length / sampleRate,
            position: Math.floor(position.value / sampleRate),
            playbackRate: speedOf(mixer.pace.value),
        };
        if (told !== (told = JSON.stringify(state))) session.setPositionState(state);
    });
}
