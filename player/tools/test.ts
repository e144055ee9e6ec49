// Runs the player's tests, and writes their numbers where tests/run.sh adds up every area's.
// With --quick, it leaves out those that need a browser, and those that encode whole songs.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { run } from "node:test";
import { spec } from "node:test/reporters";
import { ROOT } from "../tests/support/paths.ts";
import { scratch } from "../tests/support/programs.ts";

const RESULTS = join(ROOT, "artifacts/test-results");

/** A browser's tests mostly wait for sound, so other files' can run beside them. */
const FILES_AT_ONCE = 4;

const isQuick = process.argv.includes("--quick");
const files = (isQuick ? ["tests"] : ["tests", "tests/browser"])
    .map(folder => join(ROOT, "player", folder))
    .flatMap(folder => readdirSync(folder).filter(name => name.endsWith(".test.ts")).map(name => join(folder, name)))
    .filter(path => !isQuick || !path.endsWith("command.test.ts"));

// The files run in processes of their own, which share songs in this folder.
process.env.USSR_TEST_SONGS = scratch("");

const counts = { passed: 0, failed: 0, skipped: 0 };
const events = run({ files, concurrency: FILES_AT_ONCE });
events.on("test:pass", ({ skip, details }) => {
    if (skip) counts.skipped++;
    else if (details.type !== "suite") counts.passed++;
});
events.on("test:fail", ({ details }) => {
    if (details.type !== "suite") counts.failed++;
    process.exitCode = 1;
});
const report = events.pipe(new spec());
report.pipe(process.stdout);
await finished(report);

mkdirSync(RESULTS, { recursive: true });
const { passed, failed, skipped } = counts;
writeFileSync(join(RESULTS, "Player.xml"), `<assembly passed="${passed}" failed="${failed}" skipped="${skipped}" />\n`);
