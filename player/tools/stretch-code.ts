import { readFileSync } from "node:fs";
import { join } from "node:path";

export const STRETCH_PACKAGE = "node_modules/signalsmith-stretch";

/** The package's WebAssembly, which it holds as a data URL. */
export function stretchBase64(): string {
    const script = readFileSync(join(import.meta.dirname, "..", STRETCH_PACKAGE, "SignalsmithStretch.mjs"), "utf8");
    const code = /;base64,(AGFzbQ[^"]+)"/.exec(script)?.[1];
    if (!code) throw new Error(`${STRETCH_PACKAGE} no longer holds its WebAssembly as it did.`);
    return code;
}
