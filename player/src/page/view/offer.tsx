import type { JSX } from "preact";
import type { Playback } from "../model/playback.ts";

/** What the artist sends with the song: its presets and its terms. */
export function Offer({ playback: { worker, mixer } }: { playback: Playback }): JSX.Element | null {
    const { presets, terms } = worker.notes.value;
    if (presets.length === 0 && !terms) return null;
    return (
        <section class="offer" aria-label="From the artist">
            {presets.length > 0 && (
                <div class="presets" role="group" aria-label="Presets">
                    <span class="caption">Presets</span>
                    {presets.map(preset => (
                        <button
                            key={preset.title} title={preset.title} aria-pressed={mixer.isAt(preset)}
                            onClick={() => { mixer.toggle(preset); }}
                        ><span class="name">{preset.title}</span></button>
                    ))}
                </div>
            )}
            {terms && <p class="terms" dir="auto">{terms}</p>}
        </section>
    );
}
