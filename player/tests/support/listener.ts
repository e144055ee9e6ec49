import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Browser, ElementHandle, KeyInput, Page, Viewport } from "puppeteer-core";
import { downloads } from "./browsers.ts";
import { PAGE } from "./paths.ts";
import { type InPage, TAP_SCRIPT, Visitor } from "./visitor.ts";

export const DESKTOP: Viewport = { width: 1040, height: 760 };
export const PHONE: Viewport = { width: 390, height: 760, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
export const SMALL_PHONE: Viewport = { ...PHONE, width: 375, height: 553 };
export const LAPTOP: Viewport = { width: 1366, height: 625 };
export const FROM_DISK = pathToFileURL(PAGE).href;

const POLLING = { polling: 25 };

export interface Visit {
    readonly address?: string;
    readonly viewport?: Viewport;

    /** A script to run before the page's. */
    readonly before?: string;
}

/** A visitor in Chromium or Firefox, who also has keys, a mouse and fingers. */
export class Listener extends Visitor {
    readonly page: Page;
    private readonly errors: unknown[] = [];

    private constructor(page: Page) {
        super();
        this.page = page;
        page.on("pageerror", error => this.errors.push(error));
    }

    static async visit(browser: Browser, { address = FROM_DISK, viewport = DESKTOP, before = "" }: Visit = {}) {
        const listener = new Listener(await browser.newPage());
        await listener.page.setViewport(viewport);
        await listener.page.evaluateOnNewDocument(`(() => { ${TAP_SCRIPT} ${before} })()`);
        await listener.page.goto(address);
        return listener;
    }

    evaluate<Values extends unknown[], Result>(read: InPage<Values, Result>, ...values: Values) {
        return this.page.evaluate<unknown[], InPage<unknown[], Result>>(read as InPage<unknown[], Result>, ...values);
    }

    async run(script: string): Promise<void> {
        await this.page.evaluate(script);
    }

    async until<Values extends unknown[]>(test: InPage<Values, unknown>, ...values: Values): Promise<void> {
        await this.page.waitForFunction(test as InPage<unknown[], unknown>, POLLING, ...values as unknown[]);
    }

    async wake(): Promise<void> {
        await this.page.mouse.click(1, 1);
    }

    protected async upload(input: string, paths: string[]): Promise<void> {
        await (await this.page.waitForSelector(input) as ElementHandle<HTMLInputElement>).uploadFile(...paths);
    }

    async leave(): Promise<void> {
        await this.page.close();
        assert.deepEqual(this.errors, []);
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

    override async valueOf(name: string): Promise<string | null> {
        return (await this.control(name)).evaluate(element => element.ariaValueText ?? element.ariaPressed);
    }

    /** A point in a control, as shares of its width and height. */
    async pointIn(name: string, across = 0.5, down = 0.5): Promise<[x: number, y: number]> {
        const box = await (await this.control(name)).boundingBox();
        assert.ok(box);
        return [box.x + across * box.width, box.y + down * box.height];
    }

    /** The path of a file that the page says it has saved. */
    async downloaded(name: string): Promise<string> {
        await this.reads(new RegExp(`Saved as ${name.replace(/[()]/g, "\\$&")}`));
        const path = join(downloads(), name);
        for (let tries = 0; !existsSync(path) && tries < 600; tries++) await sleep(50);
        return path;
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
}
