import type { Bytes, ByteSource, Extent } from "../bytes.ts";

const DATA_UUID = "USSRsiDe\xa3ar-data";
const HAS_LONG_SIZE = 1;
const RUNS_TO_END = 0;

/** Its end may lie past the file's. */
export interface Box extends Extent {
    readonly content: number;
}

export function* boxesIn(file: Bytes, parent?: Box): Generator<Box> {
    const last = Math.min(parent?.end ?? Infinity, file.length);
    for (let start = parent?.content ?? 0; start + 16 <= last;) {
        const stated = file.u32be(start);
        const content = start + (stated === HAS_LONG_SIZE ? 16 : 8);
        const size = stated === HAS_LONG_SIZE ? file.u64be(start + 8) : stated;
        const end = stated === RUNS_TO_END ? last : start + size;
        if (end < content) return;
        yield { start, content, end };
        start = end;
    }
}

/** The first box at the end of a path of types, such as `mdia/minf`. */
export function boxAt(file: Bytes, path: string, parent?: Box): Box | undefined {
    const [type, ...rest] = path.split("/");
    for (const box of boxesIn(file, parent))
        if (file.has(type, box.start + 4)) return rest.length > 0 ? boxAt(file, rest.join("/"), box) : box;
    return undefined;
}

/** The content of USSR's box, as far as the file has it. */
export function dataInMp4(file: Bytes): ByteSource | undefined {
    for (const { start, content, end } of boxesIn(file)) {
        if (file.has("uuid", start + 4) && file.has(DATA_UUID, content))
            return file.excerpt([{ start: content + DATA_UUID.length, end }]);
    }
    return undefined;
}

/** The file up to any box that is cut short. */
export function wholeBoxesOf(file: Bytes): Uint8Array {
    return file.all.subarray(0, [...boxesIn(file)].find(({ end }) => end > file.length)?.start);
}
