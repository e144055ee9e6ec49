// Builds artifacts/player: index.html, which is the whole player, and ussr.mjs, which is its decoder.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { noticesFor } from "./notices.ts";
import { STRETCH_PACKAGE, stretchBase64 } from "./stretch-code.ts";

const ROOT = join(import.meta.dirname, "..");
const OUTPUT = join(ROOT, "../artifacts/player");

/** The player tells music-metadata what kind a file is, and only ever one of five. The rest is 90 kB. */
const withoutOtherFormats: Plugin = {
    name: "without-other-formats",
    setup(builder) {
        const filter = /^file-type$|\/(Aiff|Asf|Dsdiff|Dsf|Matroska|Musepack|WavPack)Parser\.js$/;
        builder.onResolve({ filter }, ({ path }) =>
            ({ path, namespace: "left-out" }));
        builder.onLoad({ filter: /./, namespace: "left-out" }, () =>
            ({ contents: "export async function fileTypeFromBuffer() {}" }));
    },
};

async function bundle(entry: string, options: BuildOptions = {}): Promise<{ text: string; inputs: string[] }> {
    const { outputFiles, metafile } = await build({
        absWorkingDir: ROOT, entryPoints: [entry], bundle: true, minify: true, legalComments: "none", charset: "utf8",
        target: "es2022", format: "iife", ...options, write: false, metafile: true,
    });
    return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const worker = await bundle("src/worker/main.ts", { plugins: [withoutOtherFormats] });
const worklet = await bundle("src/audio/worklet.ts");
const style = await bundle("src/page/style/index.css", { loader: { ".woff2": "dataurl" } });
const script = await bundle("src/page/main.tsx", {
    define: {
        WORKER_SOURCE: JSON.stringify(worker.text),
        WORKLET_SOURCE: JSON.stringify(worklet.text),
        STRETCH_BASE64: JSON.stringify(stretchBase64()),
    },
});
const decoder = await bundle("src/ussr.ts", { format: "esm" });

// The browser itself then keeps the page from loading any script, picture or font. The worklet is a data URL.
const policy = [
    "default-src 'none'", `script-src ${hashOf(script.text)} 'wasm-unsafe-eval' data:`,
    "worker-src blob: data:", `style-src ${hashOf(style.text)}`,
    "img-src blob: data:", "media-src blob:", "font-src data:",
    "connect-src http: https:", "base-uri 'none'", "form-action 'none'",
];

const inputs = [STRETCH_PACKAGE, ...worker.inputs, ...worklet.inputs, ...style.inputs, ...script.inputs];

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>USSR Player</title>
<link rel="icon" href="data:,">
<style>${style.text}</style>
<body>
<noscript>The player needs JavaScript.</noscript>
<script>${script.text}</script>
<!--
${noticesFor(ROOT, inputs).replace(/-{3,}/g, "")}
-->
`;

/** Ussr.Songs carries the page, and would be compiled again for a newer date alone. */
function writeIfChanged(name: string, text: string): void {
    const path = join(OUTPUT, name);
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

mkdirSync(OUTPUT, { recursive: true });
writeIfChanged("index.html", page);
writeIfChanged("ussr.mjs", `${decoder.text}/*\n${noticesFor(ROOT, decoder.inputs)}\n*/\n`);
console.log(`Built artifacts/player/index.html, of ${Math.ceil(Buffer.byteLength(page) / 1000)} kB`);
