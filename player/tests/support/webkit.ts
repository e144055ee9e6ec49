// WebKit, the engine of Safari and of every browser on an iPhone, in its GTK port. Puppeteer cannot drive it, so this
// speaks the few commands of WebDriver that the tests need.
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { scratch } from "./programs.ts";
import { startSoundServer } from "./sound-server.ts";
import { type Engine, type InPage, TAP_SCRIPT, Visitor } from "./visitor.ts";

const PATIENCE_MILLISECONDS = 30_000;
const POLLING_MILLISECONDS = 50;

/** WebDriver's name for the field that holds an element's id. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

const KEEP_ERRORS = `globalThis.thrown = [];
    addEventListener("error", ({ message }) => thrown.push(message));
    addEventListener("unhandledrejection", ({ reason }) => thrown.push(String(reason)));`;

type Command = (path: string, body?: object, method?: string) => Promise<unknown>;

const commandsAt = (address: string): Command => async (path, body = {}, method = "POST") => {
    const response = await fetch(address + path, { method, body: method === "POST" ? JSON.stringify(body) : null });
    const { value } = await response.json() as { value: unknown };
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${JSON.stringify(value)}`);
    return value;
};

async function eventually<Result>(what: string, attempt: () => Promise<Result>): Promise<NonNullable<Result>> {
    for (const end = Date.now() + PATIENCE_MILLISECONDS; Date.now() < end;) {
        const result = await attempt();
        if (result) return result;
        await sleep(POLLING_MILLISECONDS);
    }
    throw new Error(`WebKit never gave ${what}`);
}

async function freePort(): Promise<number> {
    const server = createServer();
    await once(server.listen(0, "127.0.0.1"), "listening");
    const { port } = server.address() as AddressInfo;
    await once(server.close(), "close");
    return port;
}

async function startScreen(): Promise<{ display: string; process: ChildProcess }> {
    const screen = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
    const [number] = await once(screen.stdout, "data") as [Buffer];
    return { display: `:${String(number).trim()}`, process: screen };
}

class WebKitVisitor extends Visitor {
    private readonly command: Command;

    constructor(command: Command) {
        super();
        this.command = command;
    }

    async evaluate<Values extends unknown[], Result>(
        read: InPage<Values, Result>, ...args: Values
    ): Promise<Awaited<Result>> {
        const script = `return (${String(read)})(...arguments)`;
        return await this.command("/execute/sync", { script, args }) as Awaited<Result>;
    }

    async run(script: string): Promise<void> {
        await this.command("/execute/sync", { script, args: [] });
    }

    async until<Values extends unknown[]>(test: InPage<Values, unknown>, ...values: Values): Promise<void> {
        await eventually(String(test), () => this.evaluate(test, ...values));
    }

    async click(name: string): Promise<void> {
        const find = (wanted: string): unknown => [...document.querySelectorAll("button")]
            .find(button => (button.ariaLabel ?? button.textContent) === wanted);
        await this.act(await eventually(name, () => this.evaluate(find, name)), "click");
    }

    async wake(): Promise<void> {
        await this.act(await this.command("/element", { using: "css selector", value: "h1" }), "click");
    }

    async leave(): Promise<void> {
        const thrown = await this.evaluate(() => Reflect.get(globalThis, "thrown") as string[]);
        await this.command("/url", { url: "about:blank" });
        assert.deepEqual(thrown, []);
    }

    protected async upload(value: string, paths: string[]): Promise<void> {
        const input = await this.command("/element", { using: "css selector", value });
        await this.act(input, "value", { text: paths.join("\n") });
    }

    private async act(element: unknown, action: string, body?: object): Promise<void> {
        await this.command(`/element/${(element as Record<string, string>)[ELEMENT]}/${action}`, body);
    }
}

/** WebDriver runs no script before the page's, so a song that is open before `visit` returns is not heard. */
export async function launchWebKit(): Promise<Engine> {
    const [sound, screen, port] = await Promise.all([startSoundServer(), startScreen(), freePort()]);
    const driver = spawn("WebKitWebDriver", [`--port=${port}`], {
        stdio: "ignore",
        env: {
            PATH: process.env.PATH, HOME: scratch(""), DISPLAY: screen.display, PULSE_SERVER: sound.address,
            WEBKIT_DISABLE_COMPOSITING_MODE: "1", NO_AT_BRIDGE: "1",
        },
    });
    const stop = (): void => {
        for (const each of [driver, screen.process]) each.kill();
        sound.stop();
    };
    try {
        const address = `http://127.0.0.1:${port}`;
        await eventually("an answer", () => fetch(`${address}/status`).catch(() => undefined));
        const { sessionId } = await commandsAt(address)("/session", { capabilities: {} }) as { sessionId: string };
        const command = commandsAt(`${address}/session/${sessionId}`);
        return {
            async visit(url) {
                const visitor = new WebKitVisitor(command);
                await command("/url", { url });
                await visitor.run(TAP_SCRIPT + KEEP_ERRORS);
                return visitor;
            },
            close: () => command("", {}, "DELETE").then(() => undefined).finally(stop),
        };
    } catch (error) {
        stop();
        throw error;
    }
}
