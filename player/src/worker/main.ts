// The worker's program. It serves one song, and the page ends it to open another.
import { explain } from "../refusal.ts";
import { openSong } from "../separation/opening.ts";
import type { Stereo } from "../stereo.ts";
import type { WorkerOrder, WorkerReport } from "./messages.ts";
import { bytesOf, type LossyDecoder, readSong } from "./reading.ts";
import { Session } from "./session.ts";

let session: Session | undefined;
let onDecoded: ((samples: Stereo) => void) | undefined;

function report(message: WorkerReport): void {
    postMessage(message, { transfer: message.kind === "decode" ? [message.bytes] : [] });
}

const decodeOnPage: LossyDecoder = (bytes, sampleRate) => new Promise(resolve => {
    onDecoded = resolve;
    report({ kind: "decode", bytes, sampleRate });
});

async function open(song: Blob, sidecar: Blob | undefined, feed: MessagePort): Promise<void> {
    const { file, label } = await readSong(song, decodeOnPage);
    const opened = openSong(file, sidecar && await bytesOf(sidecar));
    const { decoder, warnings, whyNoData } = opened;
    const { mix: { sampleRate, length }, survey: { source }, roster: { members, notes } } = decoder;
    report({ kind: "opened", summary: { ...label, sampleRate, length, source, members, notes, warnings, whyNoData } });
    session = new Session(opened, feed, report);
    session.follow({ number: 0, position: 0, loop: undefined, continues: false });
    await session.drawWaveform(file);
}

onmessage = ({ data: order }: MessageEvent<WorkerOrder>) => {
    if (order.kind === "open") void open(order.song, order.sidecar, order.feed);
    else if (order.kind === "decoded") onDecoded?.(order.samples);
    else if (order.kind === "cue") session?.follow(order.cue);
    else if (order.kind === "cancel saving") session?.cancelSaving();
    else void session?.save(order);
};

onunhandledrejection = event => {
    event.preventDefault();
    report({ kind: "failed", message: explain(event.reason) });
};
