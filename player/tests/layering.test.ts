import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { ROOT } from "./support/paths.ts";

const SOURCE = join(ROOT, "player/src");

/** Imports of types count too: a reader must follow them as well. */
const importsOf = (file: string): string[] =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/from "(\.[^"]+\.tsx?)"/g)]
        .map(([, path]) => relative(SOURCE, join(SOURCE, dirname(file), path)));

test("no module imports itself by way of others", () => {
    const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter(name => /\.tsx?$/.test(name));
    const cleared = new Set<string>();
    const follow = (file: string, way: string[]): void => {
        assert.ok(!way.includes(file), [...way, file].join(" imports "));
        if (!cleared.has(file)) for (const next of importsOf(file)) follow(next, [...way, file]);
        cleared.add(file);
    };

    assert.ok(files.flatMap(importsOf).length > 0);
    for (const file of files) follow(file, []);
});
