import { joined } from "../bytes.ts";
import { checkFileSize } from "../files/limits.ts";
import { Refusal } from "../refusal.ts";

/** A file on the web. */
export interface Remote {
    readonly name: string;

    /** Where it may be, in the order in which to ask. */
    readonly urls: readonly string[];
    readonly isOnOtherSite: boolean;
}

export type Source = File | Remote;

/** A source as a worker gets it. In WebKit, the worker of a page that was opened from disk cannot read any blob. */
export type WorkerSource = ArrayBuffer | Remote;

export async function forWorker(source: Source): Promise<WorkerSource> {
    if (!(source instanceof File)) return source;
    checkFileSize(source.size);
    return contentOf(source);
}

export const contentOf = (file: File): Promise<ArrayBuffer> => file.arrayBuffer().catch(() => {
    throw new Refusal("The file cannot be read. It may be a folder, or have changed since it was chosen.");
});

/** An answer whose first bytes have come. */
export interface Answer {
    readonly url: string;
    readonly response: Response;
    readonly body: AsyncGenerator<Uint8Array<ArrayBuffer>, void>;
}

export const ask = (url: string, options: RequestInit): Promise<Response> =>
    fetch(url, { ...options, referrerPolicy: "same-origin" });

/** Safari cannot loop over a body itself. */
export async function* partsOf({ body }: Response): Answer["body"] {
    const reader = body?.getReader();
    for (let read = await reader?.read(); read?.value; read = await reader?.read()) yield read.value;
}

/** What a failed connection throws becomes a refusal. */
export function explainFailure({ name, isOnOtherSite }: Remote, error: unknown): unknown {
    if (!(error instanceof TypeError)) return error;
    const hint = isOnOtherSite ? ", or its server does not let other sites read it (CORS)" : "";
    return new Refusal(`${name} could not be fetched: the connection failed${hint}.`);
}

/** A text says why the file is not there. Many servers answer for any missing file with their index page. */
async function answerAt(name: string, url: string, options: RequestInit): Promise<Answer | string> {
    const response = await ask(url, options);
    if (response.status === 416) return `${name} is empty.`;
    if (!response.ok) return `The server did not give ${name}: it answered ${response.status}.`;
    const total = Number(response.headers.get("Content-Length"));
    if (total > 0) checkFileSize(total);
    const parts = partsOf(response);
    const { value: first } = await parts.next();
    if (first && /^\s*<[!?a-z]/i.test(new TextDecoder().decode(first.subarray(0, 1024))))
        return `${name} is missing: the server gave a web page in its place.`;
    async function* body(): Answer["body"] {
        if (first) yield first;
        yield* parts;
    }
    return { url, response, body: body() };
}

export async function request(remote: Remote, options: RequestInit): Promise<Answer> {
    const causes: string[] = [];
    for (const url of remote.urls) {
        const answer = await answerAt(remote.name, url, options).catch((error: unknown) => {
            throw explainFailure(remote, error);
        });
        if (typeof answer !== "string") return answer;
        causes.push(answer);
    }
    throw new Refusal(causes[0]);
}

/** `see` is told the count of bytes as it grows, and may refuse it. */
export async function bodyOf(remote: Remote, { body }: Answer, see: (bytes: number) => void): Promise<Uint8Array> {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    let bytes = 0;
    try {
        for await (const part of body) {
            parts.push(part);
            see(bytes += part.length);
        }
    } catch (error) {
        throw explainFailure(remote, error);
    }
    return joined(parts);
}
