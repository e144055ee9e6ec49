import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Their terms have been read: each asks only that its notice goes along. */
const KNOWN_LICENCES = ["MIT", "BSD-3-Clause", "Apache-2.0", "OFL-1.1"];

/** A small package may have its licence only at the end of its README, or only name it and its author. */
function licenceText(folder: string, { license, author }: Record<string, string>, ownLicence: string): string {
    const file = readdirSync(folder).find(name => /^licen[cs]e/i.test(name));
    if (file) return readFileSync(join(folder, file), "utf8");
    const readme = join(folder, "README.md");
    const readmeText = existsSync(readme) ? readFileSync(readme, "utf8") : "";
    const text = /Copyright[^]*?DEALINGS\s+IN\s+THE\s+SOFTWARE\./.exec(readmeText);
    if (text) return text[0];
    if (license !== "MIT" || !author) throw new Error(`${folder} has no licence text.`);
    return ownLicence.replace(/^Copyright.*/m, `Copyright (c) ${author}`);
}

/** The notices of the packages that some files come from. A paragraph that several share is given once. */
export function noticesFor(root: string, paths: readonly string[]): string {
    const ownLicence = readFileSync(join(root, "../LICENSE"), "utf8");
    const folders = paths.flatMap(path => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
    const firstGivenBy = new Map<string, string>();
    const section = (name: string, text: string): string => {
        const paragraphs = text.trim().split(/\n\s*\n/).map(lines => {
            const paragraph = lines.replace(/\s+/g, " ").trim();
            const earlier = paragraph.length > 100 ? firstGivenBy.get(paragraph) : undefined;
            if (earlier) return `[${paragraph.slice(0, 28)}…, as for ${earlier}]`;
            firstGivenBy.set(paragraph, name);
            return paragraph;
        });
        return [`== ${name}`, ...paragraphs].join("\n");
    };
    return [
        section("USSR", ownLicence),
        ...[...new Set(folders)].sort().map(path => {
            const folder = join(root, path);
            const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
            if (!KNOWN_LICENCES.includes(manifest.license))
                throw new Error(`${manifest.name} is under ${manifest.license}: read its terms, and add them here.`);
            return section(`${manifest.name} ${manifest.version}`, licenceText(folder, manifest, ownLicence));
        }),
    ].join("\n\n");
}
