import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Browser, ElementHandle, KeyInput, Page, Viewport } from "puppeteer-core";
import type { Stereo } from "../../src/stereo.ts";
import { downloads } from "./browsers.ts";
import { PAGE } from "./paths.ts";
import { FADE_SAMPLES, part, stretchesOf } from "./signals.ts";
import { installTap, tappedChannel } from "./tap.ts";

export const DESKTOP: Viewport = { width: 1040, height: 760 };
export const PHONE: Viewport = { width: 390, height: 760, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
export const SMALL_PHONE: Viewport = { ...PHONE, width: 375, height: 553 };
export const LAPTOP: Viewport = { width: 1366, height: 625 };
export const FROM_DISK = pathToFileURL(PAGE).href;
export const QUANTUM_SAMPLES = 128;

const MOST_TRIES = 10;
const POLLING = { polling: 25 };

export interface Visit {
    readonly address?: string;
    readonly viewport?: Viewport;

    /** A script to run before the page's. */
    readonly before?: string;
}

/** Uses the page as a person does, by what its controls are called, and hears what it puts out. */
export class Listener {
    readonly page: Page;
    private readonly errors: unknown[] = [];

    private constructor(page: Page) {
        this.page = page;
        page.on("pageerror", error => this.errors.push(error));
    }

    static async visit(browser: Browser, { address = FROM_DISK, viewport = DESKTOP, before = "" }: Visit = {}) {
        const listener = new Listener(await browser.newPage());
        await listener.page.setViewport(viewport);
        // tsx wraps inner functions in a call of __name, and they take that with them into the page.
        const script = `globalThis.__name = f => f; (${String(installTap)})(); ${before}`;
        await listener.page.evaluateOnNewDocument(`(() => { ${script} })()`);
        await listener.page.goto(address);
        return listener;
    }

    /** It fails if the page has thrown anything. */
    async leave(): Promise<void> {
        await this.page.close();
        assert.deepEqual(this.errors, []);
    }

    async choose(...paths: string[]): Promise<void> {
        const input = await this.page.waitForSelector("header input[type=file]");
        await this.forget();
        await input?.uploadFile(...paths);
    }

    async control(name: string): Promise<ElementHandle> {
        const find = (wanted: string) => [...document.querySelectorAll("button, input, [role=slider]")]
            .find(element => (element.ariaLabel ?? element.textContent) === wanted);
        return await this.page.waitForFunction(find, POLLING, name) as ElementHandle;
    }

    async click(name: string): Promise<void> {
        await (await this.control(name)).click();
    }

    async press(name: string, ...keys: KeyInput[]): Promise<void> {
        await (await this.control(name)).focus();
        for (const key of keys) await this.page.keyboard.press(key);
    }

    async valueOf(name: string): Promise<string | null> {
        return (await this.control(name)).evaluate(element => element.ariaValueText ?? element.ariaPressed);
    }

    /** A point in a control, as shares of its width and height. */
    async pointIn(name: string, across = 0.5, down = 0.5): Promise<[x: number, y: number]> {
        const box = await (await this.control(name)).boundingBox();
        assert.ok(box);
        return [box.x + across * box.width, box.y + down * box.height];
    }

    texts(selector: string): Promise<string[]> {
        return this.page.$$eval(selector, elements => elements.map(element => element.textContent));
    }

    async reads(words: RegExp): Promise<void> {
        try {
            const shows = (pattern: string): boolean => new RegExp(pattern).test(document.body.innerText);
            await this.page.waitForFunction(shows, POLLING, words.source);
        } catch {
            assert.match(await this.page.evaluate(() => document.body.innerText), words);
        }
    }

    /** The path of a file that the page says it has saved. */
    async downloaded(name: string): Promise<string> {
        await this.reads(new RegExp(`Saved as ${name.replace(/[()]/g, "\\$&")}`));
        const path = join(downloads(), name);
        for (let tries = 0; !existsSync(path) && tries < 600; tries++) await sleep(50);
        return path;
    }

    async assertAccessible(): Promise<void> {
        await this.page.evaluate(axe.source);
        const { violations, passes } = await this.page.evaluate("axe.run()") as axe.AxeResults;
        assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
        assert.ok(passes.some(({ id }) => id === "color-contrast"));
    }

    async isShowing(title: string): Promise<void> {
        await this.page.waitForFunction(
            wanted => document.querySelector(".credits h2")?.textContent === wanted, POLLING, title);
    }

    /** A finger that is lifted while it moves is a fling, and the next tap only stops that. */
    async swipe([x, y]: [number, number], across: number, down: number): Promise<void> {
        const { touchscreen } = this.page;
        await touchscreen.touchStart(x, y);
        for (const share of [0.05, 0.5, 1]) await touchscreen.touchMove(x + share * across, y + share * down);
        await sleep(150);
        await touchscreen.touchEnd();
    }

    /** The heights of the waveform's columns, once it is drawn as far as this share of the song. */
    async waveform(share = 1): Promise<number[]> {
        const drawn = await this.page.waitForFunction(wanted => {
            const points = [...document.querySelector("polygon")?.points ?? []];
            const heights = points.slice(0, points.length / 2).map(({ y }) => y);
            return heights[Math.ceil(wanted * heights.length) - 1] > 0.011 && heights;
        }, { polling: 250 }, share);
        return await drawn.jsonValue() || [];
    }

    /** Drops what has been heard so far. */
    async forget(): Promise<void> {
        await this.page.evaluate(() => tapped.length = 0);
    }

    /** Waits until the loudspeakers have been sent so many more seconds, of sound or of anything. */
    async waitFor(seconds: number, what: "sound" | "time" = "sound"): Promise<void> {
        const from = await this.page.evaluate(() => tapped.length);
        await this.page.waitForFunction((first, wanted, isSound, samples) => {
            const quanta = tapped.slice(first)
                .filter(({ left }) => !isSound || left.some(sample => sample !== 0)).length;
            return quanta > 0 && quanta * samples >= wanted * tappedContext.sampleRate;
        }, POLLING, from, seconds, what === "sound", QUANTUM_SAMPLES);
    }

    async heard(): Promise<Stereo> {
        const quanta = await this.page.evaluate(() => tapped.length);
        const [left, right] = await Promise.all((["left", "right"] as const).map(async channel => {
            const text = await this.page.evaluate(tappedChannel, channel, quanta);
            return new Float32Array(new Uint8Array(Buffer.from(text, "base64")).buffer);
        }));
        return { left, right };
    }

    /** All that comes out until the song stops by itself. */
    async hearToEnd(): Promise<Stereo> {
        await this.page.waitForFunction(() => tapped.some(({ left }) => left.some(sample => sample !== 0)), POLLING);
        await this.control("Play");
        await this.waitFor(0.1, "time");
        return this.heard();
    }

    /** A stretch of what is playing, from a moment after now. A busy machine may take some tries to give one. */
    async hear(seconds: number): Promise<Stereo> {
        for (let tries = 0; tries < MOST_TRIES; tries++) {
            await this.waitFor(0.2);
            await this.forget();
            await this.waitFor(seconds, "time");
            const heard = await this.heard();
            const [unbroken] = stretchesOf(heard);
            if (heard.left.length - unbroken.left.length < QUANTUM_SAMPLES / 2)
                return part(heard, FADE_SAMPLES, -FADE_SAMPLES);
        }
        throw new Error("The sound keeps breaking off.");
    }
}
