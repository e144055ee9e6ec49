// The audio thread's program.
import type { StretchCode } from "../remix/stretch-engine.ts";
import { singles, type Stereo } from "../stereo.ts";
import { type PlayheadOrder, PROCESSOR_NAME } from "./messages.ts";
import { SoundPath } from "./sound-path.ts";

// TypeScript's own libraries do not describe a worklet's scope.
declare const sampleRate: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: new (options: never) => unknown): void;

registerProcessor(PROCESSOR_NAME, class extends AudioWorkletProcessor {
    private readonly path: SoundPath;
    private readonly output: Record<keyof Stereo, Float32Array> = singles(0);

    constructor({ processorOptions }: { processorOptions: { code: StretchCode | undefined } }) {
        super();
        this.path = new SoundPath(sampleRate, processorOptions.code, report => {
            this.port.postMessage(report);
        });
        this.port.onmessage = ({ data }: MessageEvent<PlayheadOrder>) => {
            this.path.obey(data);
        };
    }

    process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
        this.output.left = outputs[0][0];
        this.output.right = outputs[0][1];
        this.path.render(this.output);
        return true;
    }
});
