import { type BrowserName, launch } from "./browsers.ts";
import { Listener } from "./listener.ts";
import type { Engine } from "./visitor.ts";
import { launchWebKit } from "./webkit.ts";

export type EngineName = BrowserName | "webkit";

export async function start(name: EngineName): Promise<Engine> {
    if (name === "webkit") return launchWebKit();
    const browser = await launch(name);
    return { visit: address => Listener.visit(browser, { address }), close: () => browser.close() };
}
