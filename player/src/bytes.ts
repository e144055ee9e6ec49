/** Tells which of a file's bytes have come, while it is being fetched. */
export interface Arrival {
    readonly isWhole: boolean;

    /** Throws a `Pending` unless all of this stretch has. */
    need(from: number, to: number): void;
}

/** Offsets in a file. */
export interface Extent {
    readonly start: number;
    readonly end: number;
}

export type ByteSource = Pick<Bytes, "length" | "slice">;

/** A file's bytes, read by position. A number that lies past the end throws a RangeError. */
export class Bytes {
    /** These two have zeros for what has not arrived, so `need` comes before a use of them. */
    readonly all: Uint8Array;
    readonly view: DataView;
    private readonly arrival: Arrival | undefined;

    constructor(all: Uint8Array, arrival?: Arrival) {
        this.all = all;
        this.view = new DataView(all.buffer, all.byteOffset, all.byteLength);
        this.arrival = arrival;
    }

    get length(): number {
        return this.all.length;
    }

    get isWhole(): boolean {
        return this.arrival?.isWhole ?? true;
    }

    need(from = 0, to = this.length): void {
        this.arrival?.need(from, Math.min(to, this.length));
    }

    /** Whether the characters' codes are the bytes from `at` on. */
    has(text: string, at: number): boolean {
        return String.fromCharCode(...this.slice(at, at + text.length)) === text;
    }

    /** Not a copy. It is shorter if the file ends first. */
    slice(from: number, to: number): Uint8Array {
        this.need(from, to);
        return this.all.subarray(from, to);
    }

    u16le(at: number): number {
        this.need(at, at + 2);
        return this.view.getUint16(at, true);
    }

    u32le(at: number): number {
        this.need(at, at + 4);
        return this.view.getUint32(at, true);
    }

    u32be(at: number): number {
        this.need(at, at + 4);
        return this.view.getUint32(at);
    }

    u64be(at: number): number {
        return this.u32be(at) * 2 ** 32 + this.u32be(at + 4);
    }

    /** Some stretches of it, as far as it has them, read as one. */
    excerpt(extents: readonly Extent[]): ByteSource {
        let length = 0;
        const parts = extents.map(({ start, end }) => {
            const at = length;
            length += Math.max(Math.min(end, this.length) - start, 0);
            return { shift: start - at, start: at, end: length };
        });
        const slice = (from: number, to: number): Uint8Array => joined(parts
            .filter(({ start, end }) => start < to && from < end)
            .map(({ shift, start, end }) => this.slice(shift + Math.max(from, start), shift + Math.min(to, end))));
        return { length, slice };
    }
}

export const allOf = (source: ByteSource): Uint8Array => source.slice(0, source.length);

export function joined(parts: readonly Uint8Array[]): Uint8Array {
    if (parts.length === 1) return parts[0];
    const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
    let at = 0;
    for (const part of parts) {
        whole.set(part, at);
        at += part.length;
    }
    return whole;
}
