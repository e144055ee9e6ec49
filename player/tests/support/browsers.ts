import puppeteer, { type Browser } from "puppeteer-core";
import { BROWSERS, scratch } from "./programs.ts";
import { startSoundServer } from "./sound-server.ts";

export type BrowserName = keyof typeof BROWSERS;

async function launchFirefox(): Promise<Browser> {
    const sound = await startSoundServer();
    try {
        const browser = await puppeteer.launch({
            browser: "firefox", executablePath: BROWSERS.firefox ?? "",
            env: { ...process.env, PULSE_SERVER: sound.address },
            extraPrefsFirefox: { "network.dns.disabled": true },
        });
        browser.process()?.on("exit", sound.stop);
        return browser;
    } catch (error) {
        sound.stop();
        throw error;
    }
}

/** A name for this machine that a browser does not trust as it does `localhost`. */
export const PLAIN_HOST = "player.test";

/** Where Chromium puts what a page saves. */
export const downloads = (): string => scratch("downloads");

const launchChromium = (): Promise<Browser> => puppeteer.launch({
    downloadBehavior: { policy: "allow", downloadPath: downloads() },
    executablePath: BROWSERS.chromium ?? "",
    args: [
        "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server",
        `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
        ...process.getuid?.() === 0 ? ["--no-sandbox"] : [],
    ],
});

export const launch = (name: BrowserName): Promise<Browser> => name === "firefox" ? launchFirefox() : launchChromium();
