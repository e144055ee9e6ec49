/** A lossy file's audio as its coder left it: packets, each of which decodes to a stretch of samples. */
export interface Packets {
    readonly config: AudioDecoderConfig;

    /** Where each packet's samples end, before any are trimmed. */
    readonly ends: readonly number[];

    /** The coder's own samples before the song, and the song's. */
    readonly skipped: number;
    readonly length: number;

    /** After so many samples, a decoder that started in the middle gives what one from the start would. */
    readonly settlingSamples: number;

    /** It may be `Pending`. */
    at(index: number): Uint8Array;
}

/** What a lossy file's container says of its audio. */
export interface Layout {
    readonly isCutShort: boolean;

    /** Undefined for a codec that is left to be decoded whole. */
    readonly packets?: Packets | undefined;

    /** The length, where the tags' reader cannot be relied on for it. */
    readonly seconds?: number;

    /** The bytes that can be decoded, if those are not all. */
    readonly wholeBytes?: number;
}
