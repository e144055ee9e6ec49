// Each kind of file has its own names for the same tags. Here they all go by ID3's.
import type { IAudioMetadata } from "music-metadata";
import { textIn } from "../text.ts";

/** Its values by ID3 frame, or by `TXXX:NAME` for a tag that has no frame of its own. */
export type Fields = ReadonlyMap<string, readonly string[]>;

/** Each frame, and then its names in ID3 2.2, Vorbis comments, MP4 and a WAV file's INFO list. */
const NAMES = [
    "TIT2 TT2 TITLE ©NAM INAM", "TPE1 TP1 ARTIST ©ART IART", "TALB TAL ALBUM ©ALB IPRD", "TPE2 TP2 ALBUMARTIST AART",
    "TCOM TCM COMPOSER ©WRT", "TCOP TCR COPYRIGHT CPRT ICOP", "TCON TCO GENRE ©GEN GNRE IGNR",
    "TDRC TYER TYE DATE YEAR ©DAY ICRD", "TRCK TRK TRACKNUMBER TRACK TRKN ITRK IPRT", "TPOS TPA DISCNUMBER DISK",
    "TBPM TBP BPM TMPO", "TKEY TKE INITIALKEY KEY", "TPUB TPB LABEL PUBLISHER", "TEXT TXT LYRICIST",
    "TIT1 TT1 GROUPING ©GRP", "COMM COM COMMENT DESCRIPTION ©CMT ICMT",
    "USLT ULT LYRICS UNSYNCEDLYRICS SYNCEDLYRICS ©LYR",
].map(line => line.split(" "));

/** Where a file has a tag twice, these kinds give way: they cut text short, or do not say how it is coded. */
const POOR_KINDS = ["exif", "ID3v1"];

/** The reader splits texts of these kinds at each slash, though the name may be AC/DC. */
const SPLIT_KINDS = ["ID3v2.2", "ID3v2.3"];

const OWN_NAME = /^(?:TXXX:|----:[^:]*:)/;

function frameOf(kind: string, id: string): string | undefined {
    const name = id.replace(OWN_NAME, "").toUpperCase().replace(/^LYRICS-.*/, "LYRICS");
    const known = NAMES.find(names => names.includes(name))?.[0];
    if (known) return known;
    if (kind === "vorbis" || OWN_NAME.test(id)) return `TXXX:${name}`;
    return kind.startsWith("ID3") && /^T[A-Z\d]{3}$/.test(id) ? id : undefined;
}

/** An INFO list is read as Latin-1, but most programs write UTF-8 there. */
function textOf(kind: string, value: unknown): string | undefined {
    if (typeof value === "number") return String(value);
    if (typeof value === "object" && value && "text" in value) {
        // Programs keep their own figures in comments that have a description.
        const isPrivate = "descriptor" in value && String(value.descriptor).startsWith("iTun");
        return isPrivate ? undefined : textOf(kind, value.text);
    }
    if (typeof value !== "string") return undefined;
    const isBytes = kind === "exif" && !/[\u0100-\uffff]/.test(value);
    return isBytes ? textIn(Uint8Array.from(value, letter => letter.charCodeAt(0))) : value;
}

export function fieldsOf(metadata: IAudioMetadata | undefined): Fields {
    const fields = new Map<string, readonly string[]>();
    const kinds = Object.entries(metadata?.native ?? {})
        .sort(([one], [other]) => POOR_KINDS.indexOf(one) - POOR_KINDS.indexOf(other));
    for (const [kind, tags] of kinds) {
        const found = new Map<string, string[]>();
        for (const { id, value } of tags) {
            const frame = frameOf(kind, id);
            const text = textOf(kind, value);
            if (!frame || !text || fields.has(frame) || frame.startsWith("TXXX:USSR_")) continue;
            const values = found.get(frame) ?? [];
            found.set(frame, values);
            if (SPLIT_KINDS.includes(kind) && id.startsWith("T") && values.length > 0) values[0] += `/${text}`;
            else values.push(text);
        }
        for (const [frame, values] of found) fields.set(frame, [...new Set(values)]);
    }
    return fields;
}
