export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** The remainder that is never negative. */
export const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** What is left of a fade when a share of its time has passed. Half a cosine has no corner to click. */
export const toFade = (share: number): number => (1 + Math.cos(Math.PI * share)) / 2;

export const listOf = <T>(length: number, make: (index: number) => T): T[] =>
    Array.from({ length }, (_, index) => make(index));

export function peakOf(samples: Float32Array, from = 0, to = samples.length): number {
    let peak = 0;
    for (let n = from; n < to; n++) peak = Math.max(peak, Math.abs(samples[n]));
    return peak;
}

export function besselI0(x: number): number {
    let sum = 1;
    for (let k = 1, term = 1; term > 1e-18 * sum; k++) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

/** A low-pass filter's weight at `x` samples from its centre, with 90 dB of rejection. `band` is a share of Nyquist. */
export function kaiserSinc(x: number, reach: number, band: number): number {
    const beta = 9;
    const sinc = x === 0 ? band : Math.sin(Math.PI * band * x) / (Math.PI * x);
    return sinc * besselI0(beta * Math.sqrt(1 - (x / reach) ** 2)) / besselI0(beta);
}

/** A time as a player shows it: 3:07. */
export const clock = (seconds: number): string =>
    `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

/** The same, to a tenth of a second: 3:07.5. */
export function fineClock(seconds: number): string {
    const tenths = Math.round(10 * seconds);
    return `${clock(tenths / 10)}.${tenths % 10}`;
}
