import { once } from "node:events";
import { createReadStream, statSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { PAGE } from "./paths.ts";

const PIECE_BYTES = 1 << 14;

/** A timer may be late, and the line then makes up for so much. */
const SLACK_MILLISECONDS = 20;

/** How the server behaves. A test may change it at any time. */
export interface Manner {
    givesRanges?: boolean;

    /** As many do, it answers for a missing file with its index page. */
    fallsBackOnIndex?: boolean;

    /** For all requests together. */
    bitsPerSecond?: number;

    /** Before each answer. */
    delayMilliseconds?: number;

    /** Whether it holds back a piece of a file, for as long as this says so. */
    withholds?: ((name: string, from: number) => boolean) | undefined;
}

export interface Site {
    readonly origin: string;
    readonly manner: Manner;

    /** The method and path of each request so far. */
    readonly requests: string[];
    close(): void;
}

/** A web server on this machine, with the page at its root and some files beside it. */
export async function serve(files: Record<string, string>, manner: Manner = {}): Promise<Site> {
    const paths = new Map(Object.entries({ "": PAGE, ...files }));
    const requests: string[] = [];
    let lineFreeAt = 0;

    async function send(name: string, path: string, start: number, end: number, response: ServerResponse) {
        let at = start;
        for await (const piece of createReadStream(path, { start, end, highWaterMark: PIECE_BYTES })) {
            const { length } = piece as Buffer;
            while (manner.withholds?.(name, at) && !response.destroyed) await sleep(50);
            if (response.destroyed) return;
            if (manner.bitsPerSecond) {
                lineFreeAt = Math.max(lineFreeAt, performance.now() - SLACK_MILLISECONDS)
                    + 8000 * length / manner.bitsPerSecond;
                await sleep(Math.max(lineFreeAt - performance.now(), 0));
            }
            response.write(piece);
            at += length;
        }
        response.end();
    }

    const server = createServer(({ method = "", url = "", headers }, response) => {
        const name = decodeURIComponent(url.slice(1).replace(/\?.*/, ""));
        const path = paths.get(name) ?? (manner.fallsBackOnIndex ? PAGE : undefined);
        requests.push(`${method} /${name}`);
        if (!path) {
            response.writeHead(404).end();
            return;
        }
        const { size } = statSync(path);
        const range = manner.givesRanges ? /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? "") : null;
        const [start, end] = [Number(range?.[1] ?? 0), range?.[2] ? Number(range[2]) : size - 1];
        if (path.endsWith(".html")) response.setHeader("Content-Type", "text/html");
        if (range) response.setHeader("Content-Range", `bytes ${start}-${end}/${size}`);
        response.writeHead(range ? 206 : 200, { "Content-Length": end + 1 - start });
        void sleep(manner.delayMilliseconds ?? 0).then(() => send(name, path, start, end, response));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return {
        origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
        manner,
        requests,
        close() {
            server.close();
            server.closeAllConnections();
        },
    };
}
