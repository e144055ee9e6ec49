import type { StretchCode } from "../../remix/stretch-engine.ts";

/** The build puts it here, once for the audio thread and the worker. */
declare const STRETCH_BASE64: string;

function usableCode(): StretchCode | undefined {
    const code = Uint8Array.from(atob(STRETCH_BASE64), letter => letter.charCodeAt(0));
    try {
        new WebAssembly.Module(code);
        return code;
    } catch {
        return undefined;
    }
}

/** Undefined where WebAssembly is switched off, as in an iPhone's Lockdown Mode. */
export const STRETCH_CODE = usableCode();
