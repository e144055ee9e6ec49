// Signalsmith Stretch. Its package wraps it in an audio node, which can neither take a stream at another speed nor
// run in a worker. So its WebAssembly is called directly, by the one-letter names that the pinned version has.
import type { Stereo } from "../stereo.ts";

/** The library's own defaults. */
const WINDOW_SECONDS = 0.12;
const INTERVAL_SECONDS = 0.03;

const BUFFER_SAMPLES = 1024;

const PAGE_BYTES = 65_536;

type Call = (...numbers: number[]) => number;

const EXPORTS = {
    construct: "f", setBuffers: "h", inputLatency: "k", outputLatency: "l", reset: "m", configure: "p", process: "w",
};

export type StretchCode = Uint8Array<ArrayBuffer>;

function instantiate(code: StretchCode): { calls: Record<keyof typeof EXPORTS, Call>; memory: WebAssembly.Memory } {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), {
        a: {
            // The seed of its random phases stays 0, so the same remix gives the same file.
            a: () => 0,
            b(bytes: number) {
                memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
                return 1;
            },
            c(to: number, from: number, count: number) {
                if (heap.length === 0) heap = new Uint8Array(memory.buffer);
                heap.copyWithin(to, from, from + count);
            },
            d() { throw new Error("The change of speed and key has failed."); },
        },
    });
    const memory = exports.e as WebAssembly.Memory;
    let heap = new Uint8Array(memory.buffer);
    const calls = Object.fromEntries(Object.entries(EXPORTS).map(([name, letter]) => [name, exports[letter]]));
    return { calls: calls as Record<keyof typeof EXPORTS, Call>, memory };
}

/** Changes a stream's speed. It allocates nothing after its constructor. */
export class StretchEngine {
    readonly input: Stereo;
    readonly output: Stereo;
    readonly inputLatency: number;
    readonly outputLatency: number;
    private readonly calls;

    constructor(code: StretchCode, sampleRate: number) {
        const { calls, memory } = instantiate(code);
        const spreadsItsWork = 1;
        calls.construct();
        calls.configure(
            2, Math.round(WINDOW_SECONDS * sampleRate), Math.round(INTERVAL_SECONDS * sampleRate), spreadsItsWork);
        const start = calls.setBuffers(2, BUFFER_SAMPLES);
        const buffer = (index: number): Float32Array =>
            new Float32Array(memory.buffer, start + 4 * index * BUFFER_SAMPLES, BUFFER_SAMPLES);
        this.input = { left: buffer(0), right: buffer(1) };
        this.output = { left: buffer(2), right: buffer(3) };
        this.calls = calls;
        this.inputLatency = calls.inputLatency();
        this.outputLatency = calls.outputLatency();
        this.reset();
    }

    reset(): void {
        this.calls.reset();
    }

    /** The speed is the ratio of the two counts. */
    process(inputCount: number, outputCount: number): void {
        this.calls.process(inputCount, outputCount);
    }
}
