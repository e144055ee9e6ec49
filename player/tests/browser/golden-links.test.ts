// Links that listeners have sent to each other go on meaning what they did.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import type { Browser } from "puppeteer-core";
import { launch } from "../support/browsers.ts";
import { Listener } from "../support/listener.ts";
import { golden } from "../support/paths.ts";
import { needs } from "../support/programs.ts";
import { serve, type Site } from "../support/server.ts";

type Controls = Record<string, number | boolean>;

interface GoldenLink {
    readonly link: string;
    readonly title: string;
    readonly data: string;

    /** Those that are not as they would be without the link. */
    readonly controls: Controls;
    readonly lyrics?: readonly string[];
}

const LINKS = readdirSync(golden("Links")).filter(name => name.endsWith(".json"))
    .flatMap(name => JSON.parse(readFileSync(golden(`Links/${name}`), "utf8")) as GoldenLink[]);

const KEEP_COPY = "navigator.clipboard.writeText = async text => { globalThis.copied = text; }";

/** It runs in the page. */
function changedControls(): Controls {
    const controls = document.querySelectorAll(":is(.strip, .output, .practice) :is([role=slider], [aria-pressed])");
    return Object.fromEntries([...controls]
        .map(({ ariaLabel: name, ariaValueNow: value, ariaPressed }) =>
            [name ?? "", value ? Number(value) : ariaPressed === "true"] as const)
        .filter(([name, value]) => name === "Speed" ? value !== 100 : value));
}

describe("the golden links, in chromium", needs("chromium"), () => {
    let browser: Browser;
    let site: Site;
    before(async () => {
        const files = readdirSync(golden(""), { recursive: true, encoding: "utf8" })
            .map(name => [name, golden(name)] as const);
        site = await serve({ ...Object.fromEntries(files), "Zoë #1.flac": golden("24-bit.flac") });
        browser = await launch("chromium");
    });
    after(async () => {
        site.close();
        await browser.close();
    });

    for (const [i, { link, title, data, controls, lyrics = [] }] of LINKS.entries()) {
        test(`${link} sets its controls, and is copied as it was`, async () => {
            site.manner.givesRanges = i % 2 === 0;
            const listener = await Listener.visit(browser, { address: `${site.origin}/${link}`, before: KEEP_COPY });

            await listener.isShowing(title);
            await listener.reads(new RegExp(`Remixing\\s+${data}[^]*${lyrics.join("\\s+")}`));
            await listener.click("Copy link");

            assert.deepEqual(await listener.evaluate(changedControls), controls);
            assert.equal(await listener.page.evaluate("copied"), `${site.origin}/${link}`);
            await listener.leave();
        });
    }
});
