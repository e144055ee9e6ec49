import type { JSX } from "preact";
import { isSilenced } from "../../remix/settings.ts";
import type { Member } from "../../separation/roster.ts";
import type { Playback } from "../model/playback.ts";
import { Fader } from "./fader.tsx";
import { accentOf, badgeOf } from "./palette.ts";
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
            <div class="name" title={name} data-badge={badgeOf(member)}>{name}</div>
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
    return (
        <section class="output" aria-label="Output">
            <div class="caption">Output</div>
            <Fader
                name="Output" decibels={mixer.settings.value.outputDb} levels={meters.output}
                set={value => { mixer.setOutput(value); }}
            />
            <div
                class="limit" data-lit={meters.isLimiting.value}
                title="Lights while the limiter holds the remix within full scale. Turn the output down to spare it."
            >LIMIT</div>
        </section>
    );
}
