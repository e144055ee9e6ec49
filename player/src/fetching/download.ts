import { Bytes } from "../bytes.ts";
import { checkFileSize } from "../files/limits.ts";
import { RangedFile } from "./ranged-file.ts";
import { bodyOf, type Remote, request, type WorkerSource } from "./request.ts";

const STALL_SECONDS = 5;
const RECONNECT_SECONDS = 10;

export interface Fetching {
    readonly bytes: number;

    /** 0 if the server does not say. */
    readonly total: number;
    readonly isStalled: boolean;
}

/** Several files' as one. */
export function together(looks: readonly (Fetching | undefined)[]): Fetching | undefined {
    const going = looks.filter(look => look !== undefined);
    if (going.length === 0) return undefined;
    return going.reduce((one, other) => ({
        bytes: one.bytes + other.bytes,
        total: one.total && other.total && one.total + other.total,
        isStalled: one.isStalled || other.isStalled,
    }));
}

/** Gets one file's bytes. From a server that gives ranges, they can be read before all have come. */
export class Download {
    readonly bytes: Promise<Bytes>;
    private ranged: RangedFile | undefined;
    private isFetchingWhole = false;
    private received = 0;
    private total = 0;
    private lastSeen = 0;
    private quietSeconds = 0;

    constructor(source: WorkerSource) {
        this.bytes = source instanceof ArrayBuffer
            ? Promise.resolve(new Bytes(new Uint8Array(source)))
            : this.fetch(source);
    }

    /** How it stands, some time after the last look. Undefined once nothing more is to come. */
    look(seconds: number): Fetching | undefined {
        if (this.ranged?.isWhole ?? !this.isFetchingWhole) return undefined;
        const bytes = this.ranged?.receivedBytes ?? this.received;
        this.quietSeconds = bytes === this.lastSeen ? this.quietSeconds + seconds : 0;
        this.lastSeen = bytes;
        if (this.quietSeconds >= RECONNECT_SECONDS) {
            this.quietSeconds = STALL_SECONDS;
            this.ranged?.reconnect();
        }
        return { bytes, total: this.total, isStalled: this.quietSeconds >= STALL_SECONDS };
    }

    private async fetch(remote: Remote): Promise<Bytes> {
        this.isFetchingWhole = true;
        try {
            const stop = new AbortController();
            const { signal } = stop;
            // Older browsers ask another site's leave to send a range, and few sites give it.
            const answer = await request(remote, { signal, headers: { Range: "bytes=0-" } }).catch((error: unknown) => {
                if (remote.isOnOtherSite) return request(remote, { signal });
                throw error;
            });
            const { status, headers } = answer.response;
            // Another site hides the first of these, unless it is told not to.
            const range = headers.get("Content-Range") ?? "";
            this.total = Number(/\/(\d+)$/.exec(range)?.[1] ?? headers.get("Content-Length"));
            if (status === 206 && this.total > 0) {
                checkFileSize(this.total);
                this.ranged = new RangedFile(remote.name, this.total, answer, stop);
                return new Bytes(this.ranged.bytes, this.ranged);
            }
            const whole = await bodyOf(remote, answer, bytes => {
                if (bytes > 0) checkFileSize(this.received = bytes);
            });
            checkFileSize(whole.length);
            return new Bytes(whole);
        } finally {
            this.isFetchingWhole = false;
        }
    }
}
