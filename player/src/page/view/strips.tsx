import type { JSX } from "preact";
import { isSilenced } from "../../remix/settings.ts";
import type { Member } from "../../separation/roster.ts";
import type { Playback } from "../model/playback.ts";
import { Fader } from "./fader.tsx";
import { accentOf } from "./palette.ts";
import { PanKnob } from "./pan-knob.tsx";

function Strip({ playback: { mixer, meters }, member }: { playback: Playback; member: Member }): JSX.Element {
    const { index, name } = member;
    const { gainDb, pan, isMuted, isSoloed } = mixer.settings.value.strips[index];
    return (
        <div
            class="strip" role="group" aria-label={name} style={accentOf(member)}
            data-lit={mixer.pointedAt.value === index} data-silenced={isSilenced(mixer.settings.value, index)}
            onPointerEnter={() => mixer.pointedAt.value = index}
            onPointerLeave={() => mixer.pointedAt.value = undefined}
        >
            <div class="name" title={name}>{name}</div>
            <div class="controls">
                <PanKnob name={name} pan={pan} set={value => { mixer.change(index, { pan: value }); }} />
                <Fader
                    name={name} decibels={gainDb} levels={[meters.objects[index]]}
                    set={value => { mixer.change(index, { gainDb: value }); }}
                />
                <div class="switches">
                    <button
                        class="small mute" aria-label={`${name} mute`} aria-pressed={isMuted} title="Mute"
                        onClick={() => { mixer.change(index, { isMuted: !isMuted }); }}
                    >M</button>
                    <button
                        class="small solo" aria-label={`${name} solo`} aria-pressed={isSoloed} title="Solo"
                        onClick={() => { mixer.change(index, { isSoloed: !isSoloed }); }}
                    >S</button>
                </div>
            </div>
        </div>
    );
}

export function Strips({ playback }: { playback: Playback }): JSX.Element {
    return (
        <section class="strips" aria-label="Strips">
            {playback.mixer.members.value.map(member => (
                <Strip key={member.index} playback={playback} member={member} />
            ))}
        </section>
    );
}

export function OutputStrip({ playback: { mixer, meters } }: { playback: Playback }): JSX.Element {
    const { hasClipped } = meters;
    return (
        <section class="output" aria-label="Output">
            <div class="caption">Output</div>
            <Fader
                name="Output" decibels={mixer.settings.value.outputDb} levels={meters.output}
                set={value => { mixer.setOutput(value); }}
            />
            <button
                class="small clip" data-lit={hasClipped.value}
                aria-label={hasClipped.value ? "Clip: lit, clear it" : "Clip: not lit"}
                title="Lights when the remix passes full scale. Turn the output down, and click to clear."
                onClick={() => hasClipped.value = false}
            >CLIP</button>
        </section>
    );
}
