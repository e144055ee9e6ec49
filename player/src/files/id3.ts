import type { Bytes } from "../bytes.ts";
import { afterId3Tag } from "./kind.ts";

const HEADER_BYTES = 10;
const VERSION_AT = 3;

const sevenBitsToAByte = (field: number): number =>
    (field & 0x7f00_0000) >> 3 | (field & 0x7f_0000) >> 2 | (field & 0x7f00) >> 1 | field & 0x7f;

/** Whether the frames, and any padding after them, make up the whole tag if their sizes are read in this way. */
function framesFit(file: Bytes, sizeOf: (field: number) => number): boolean {
    const end = Math.min(afterId3Tag(file), file.length);
    let at = HEADER_BYTES;
    while (at + HEADER_BYTES <= end && file.all[at] !== 0) at += HEADER_BYTES + sizeOf(file.u32be(at + 4));
    return at <= end && file.slice(at, end).every(byte => byte === 0);
}

/** Some writers give the frames of ID3 2.4 the plain sizes of 2.3. A copy of such a file says that it is 2.3. */
export function withTrueId3Version(file: Bytes): Uint8Array {
    if (!file.has("ID3\x04", 0) || framesFit(file, sevenBitsToAByte) || !framesFit(file, field => field))
        return file.all;
    const copy = new Uint8Array(file.all);
    copy[VERSION_AT] = 3;
    return copy;
}
