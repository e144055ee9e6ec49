// The worker's program. It serves one song, and the page ends it when it has no more use for that.
import { Download, together } from "../fetching/download.ts";
import type { WorkerSource } from "../fetching/request.ts";
import type { WholeDecoder } from "../files/lossy.ts";
import { explain, Refusal } from "../refusal.ts";
import type { Stereo } from "../stereo.ts";
import type { WorkerOrder, WorkerReport } from "./messages.ts";
import { SongReader } from "./reading.ts";
import { Session } from "./session.ts";

let downloads: Download[] = [];
let open: { session: Session; whole: ReturnType<SongReader["whole"]> } | undefined;
let decoding: { resolve(samples: Stereo): void; reject(error: Refusal): void } | undefined;

function report(message: WorkerReport): void {
    postMessage(message, { transfer: message.kind === "decode" ? [message.bytes] : [] });
}

function fail(error: unknown): void {
    report({ kind: "failed", message: explain(error) });
}

const decodeOnPage: WholeDecoder = (bytes, sampleRate, of) => new Promise((resolve, reject) => {
    decoding = { resolve, reject };
    report({ kind: "decode", bytes, sampleRate, of });
});

async function serve(sources: readonly WorkerSource[], feed: MessagePort): Promise<void> {
    downloads = sources.map(source => new Download(source));
    const files = await Promise.all(downloads.map(({ bytes }) => bytes));
    const reader = await SongReader.of(files[0], files.at(1));
    const early = await reader.early();
    if (!early) {
        const whole = await reader.whole(decodeOnPage);
        report({ kind: "label", label: whole.label });
        open = { session: new Session(whole, feed, report), whole: Promise.resolve(whole) };
        await open.session.drawWaveform(whole.file);
        return;
    }

    const session = new Session(early, feed, report);
    open = { session, whole: reader.whole(decodeOnPage, early.file, session.giveWay) };
    await Promise.all([
        reader.earlyLabel(early.file, session.giveWay).then(label => { report({ kind: "label", label }); }),
        session.drawWaveform(early.file),
        open.whole.then(whole => {
            if (whole.decoder.mix.sampleRate === early.decoder.mix.sampleRate) session.take(whole);
        }),
    ]);
}

function obey(order: WorkerOrder): void {
    switch (order.kind) {
        case "open":
            serve(order.sources, order.feed).catch(fail);
            break;
        case "decoded":
            decoding?.resolve(order.samples);
            break;
        case "not decoded":
            decoding?.reject(new Refusal(order.message));
            break;
        case "ask":
            report({ kind: "pulse", fetching: together(downloads.map(each => each.look(order.secondsSinceLast))) });
            break;
        case "cue":
            open?.session.follow(order.cue);
            break;
        case "cancel saving":
            open?.session.cancelSaving();
            break;
        default:
            void open?.session.save(open.whole, order);
    }
}

onmessage = ({ data }: MessageEvent<WorkerOrder>) => {
    obey(data);
};

onunhandledrejection = event => {
    event.preventDefault();
    fail(event.reason);
};
