import assert from "node:assert/strict";
import axe from "axe-core";
import type { Stereo } from "../../src/stereo.ts";
import { FADE_SAMPLES, part, stretchesOf } from "./signals.ts";
import { installTap, tappedChannel } from "./tap.ts";

export const QUANTUM_SAMPLES = 128;

const MOST_TRIES = 10;

/** tsx wraps inner functions in a call of __name, and they take that with them into the page. */
export const TAP_SCRIPT = `globalThis.__name = f => f; (${String(installTap)})();`;

/** A function that runs in the page. What it takes and gives must be JSON. */
export type InPage<Values extends unknown[], Result> = (...values: Values) => Result;

/** A browser of any make. */
export interface Engine {
    visit(address: string): Promise<Visitor>;
    close(): Promise<void>;
}

/** What a test can do with the page in any browser: use it by its controls' names, and hear what it puts out. */
export abstract class Visitor {
    abstract evaluate<Values extends unknown[], Result>(
        read: InPage<Values, Result>, ...values: Values): Promise<Awaited<Result>>;
    abstract run(script: string): Promise<void>;

    /** Waits until the page gives something that is true. */
    abstract until<Values extends unknown[]>(test: InPage<Values, unknown>, ...values: Values): Promise<void>;
    abstract click(name: string): Promise<void>;

    /** A click on nothing, after which a browser lets the page play. */
    abstract wake(): Promise<void>;

    /** It fails if the page has thrown anything. */
    abstract leave(): Promise<void>;
    protected abstract upload(input: string, paths: string[]): Promise<void>;

    async choose(...paths: string[]): Promise<void> {
        await this.forget();
        await this.upload("header input[type=file]", paths);
    }

    texts(selector: string): Promise<string[]> {
        return this.evaluate(
            wanted => [...document.querySelectorAll(wanted)].map(element => element.textContent), selector);
    }

    async reads(words: RegExp): Promise<void> {
        try {
            await this.until(pattern => new RegExp(pattern).test(document.body.innerText), words.source);
        } catch {
            assert.match(await this.evaluate(() => document.body.innerText), words);
        }
    }

    async isShowing(title: string): Promise<void> {
        await this.until(wanted => document.querySelector(".credits h2")?.textContent === wanted, title);
    }

    async assertAccessible(): Promise<void> {
        await this.run(axe.source);
        const { faults, passed } = await this.evaluate(async () => {
            const { violations, passes } = await (Reflect.get(globalThis, "axe") as typeof axe).run();
            return {
                faults: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
                passed: passes.map(({ id }) => id),
            };
        });
        assert.deepEqual(faults, []);
        assert.ok(passed.includes("color-contrast"));
    }

    /** Drops what has been heard so far. */
    async forget(): Promise<void> {
        await this.evaluate(() => tapped.length = 0);
    }

    /** Waits until the loudspeakers have been sent so many more seconds, of sound or of anything. */
    async waitFor(seconds: number, what: "sound" | "time" = "sound"): Promise<void> {
        const from = await this.evaluate(() => tapped.length);
        await this.until((first, wanted, isSound, samples) => {
            const quanta = tapped.slice(first)
                .filter(({ left }) => !isSound || left.some(sample => sample !== 0)).length;
            return quanta > 0 && quanta * samples >= wanted * tappedContext.sampleRate;
        }, from, seconds, what === "sound", QUANTUM_SAMPLES);
    }

    async heard(): Promise<Stereo> {
        const quanta = await this.evaluate(() => tapped.length);
        const [left, right] = await Promise.all((["left", "right"] as const).map(async channel => {
            const text = await this.evaluate(tappedChannel, channel, quanta);
            return new Float32Array(new Uint8Array(Buffer.from(text, "base64")).buffer);
        }));
        return { left, right };
    }

    /** All that comes out until the song stops by itself. */
    async hearToEnd(): Promise<Stereo> {
        await this.until(() => tapped.some(({ left }) => left.some(sample => sample !== 0)));
        await this.until(() => document.querySelector("[aria-label=Play]") !== null);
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
