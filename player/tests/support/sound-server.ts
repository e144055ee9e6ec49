import { spawn } from "node:child_process";
import { existsSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scratch } from "./programs.ts";

/** Firefox and WebKit play nothing without a sound card, so they get a server that has a make-believe one. */
export async function startSoundServer(): Promise<{ address: string; stop: () => void }> {
    const home = mkdtempSync(scratch("sound-"));
    const socket = join(home, "socket");
    const server = spawn("pulseaudio", [
        "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm", "-L", "module-null-sink norewinds=1",
        "-L", `module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
    ], { stdio: "ignore", env: { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home } });
    while (!existsSync(socket)) {
        if (server.exitCode !== null) throw new Error("pulseaudio did not start.");
        await sleep(20);
    }
    return { address: `unix:${socket}`, stop: () => server.kill() };
}
