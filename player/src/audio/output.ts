import type { StretchCode } from "../remix/stretch-engine.ts";
import { type PlayheadOrder, type PlayheadReport, PROCESSOR_NAME } from "./messages.ts";
import { QUANTUM_SAMPLES, SoundPath } from "./sound-path.ts";

/** The build puts the worklet's program here. */
declare const WORKLET_SOURCE: string;

/** Long enough to ride out the page's own drawing. */
const PAGE_THREAD_SAMPLES = 2048;

type Listener = (report: PlayheadReport) => void;
type Sender = (order: PlayheadOrder) => void;

/** A playhead that is wired to the loudspeakers. It serves one song after another, while their rate is the same. */
export interface Output {
    readonly context: AudioContext;
    readonly send: Sender;
    onReport: Listener;
}

async function onAudioThread(context: AudioContext, code: StretchCode | undefined, listen: Listener): Promise<Sender> {
    // A page that was opened from disk may load a worklet from a data URL, but not from a blob.
    await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(WORKLET_SOURCE)}`);
    const node = new AudioWorkletNode(
        context, PROCESSOR_NAME, { numberOfInputs: 0, outputChannelCount: [2], processorOptions: { code } });
    node.port.onmessage = ({ data }: MessageEvent<PlayheadReport>) => {
        listen(data);
    };
    node.connect(context.destination);
    return order => {
        node.port.postMessage(order, order.kind === "feed" ? [order.port] : []);
    };
}

/* eslint-disable @typescript-eslint/no-deprecated -- Browsers give no worklet to a page that came over plain HTTP. */
function onPageThread(context: AudioContext, code: StretchCode | undefined, listen: Listener): Sender {
    const path = new SoundPath(context.sampleRate, code, listen);
    const node = context.createScriptProcessor(PAGE_THREAD_SAMPLES, 0, 2);
    node.onaudioprocess = ({ outputBuffer }) => {
        for (let at = 0; at < outputBuffer.length; at += QUANTUM_SAMPLES) {
            const [left, right] = [0, 1].map(channel =>
                outputBuffer.getChannelData(channel).subarray(at, at + QUANTUM_SAMPLES));
            path.render({ left, right });
        }
    };
    node.connect(context.destination);
    return order => {
        path.obey(order);
    };
}
/* eslint-enable @typescript-eslint/no-deprecated */

/** It runs at the song's own rate, and the browser converts that to the device's. */
export async function openOutput(sampleRate: number, code: StretchCode | undefined): Promise<Output> {
    // Otherwise the silent switch of an iPhone mutes the page.
    const { audioSession } = navigator as { audioSession?: { type: string } };
    if (audioSession) audioSession.type = "playback";

    const context = new AudioContext({ sampleRate, latencyHint: "interactive" });
    const listening = { onReport: (() => undefined) as Listener };
    const listen: Listener = report => { listening.onReport(report); };
    const send = isSecureContext ? await onAudioThread(context, code, listen) : onPageThread(context, code, listen);
    return Object.assign(listening, { context, send });
}
