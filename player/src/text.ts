/** Enough for any title, and too little to slow the page down. */
const MOST_CHARACTERS = 200;

/** Control characters, line breaks, and the marks that reverse the text after them. */
const STEERING = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** Text from a file, as one line that cannot disturb the text around it. */
export const plainText = (text: string, mostCharacters = MOST_CHARACTERS): string =>
    text.slice(0, mostCharacters).replace(STEERING, " ").trim();

/** Text in the coding that its first bytes name, or in UTF-8 if it is that, or else in Windows' Western coding. */
export function textIn(bytes: Uint8Array): string {
    const coding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    try {
        return new TextDecoder(coding, { fatal: true }).decode(bytes);
    } catch {
        return new TextDecoder("windows-1252").decode(bytes);
    }
}

/** A name that is safe as a file's on any system, with no folder in it. */
export const fileName = (name: string): string =>
    name.replace(/[<>:"/\\|?*]/g, "_").replace(/^(?=\.|(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, "_");

/** Numbers the names that have come before, whatever their case: vocals, vocals 2. */
export function distinct(names: readonly string[]): string[] {
    const taken = new Set<string>();
    return names.map(name => {
        let free = name;
        for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${name} ${number}`;
        taken.add(free.toLowerCase());
        return free;
    });
}
