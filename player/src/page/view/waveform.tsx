import type { JSX } from "preact";
import { listOf } from "../../numbers.ts";
import type { Playback } from "../model/playback.ts";

const COLUMNS = 600;

/** The RMS level of the part in view, scaled to its own loudest. */
export function Waveform({ playback: { worker, zoom, transport } }: { playback: Playback }): JSX.Element {
    const powers = worker.waveform.value;
    const indexAt = (column: number): number =>
        Math.floor(zoom.positionAt(column / COLUMNS) / transport.length * powers.length);
    const levels = listOf(COLUMNS, column => {
        const part = powers.subarray(indexAt(column), Math.max(indexAt(column + 1), indexAt(column) + 1));
        return Math.sqrt(part.reduce((sum, power) => sum + power, 0) / Math.max(part.length, 1));
    });
    const scale = 1 / Math.max(...levels, 1e-4);
    const edge = (sign: number): string[] =>
        levels.map((level, i) => `${i + 0.5} ${(sign * (scale * level + 0.01)).toFixed(3)}`);
    return (
        <svg viewBox={`0 -1.1 ${COLUMNS} 2.2`} preserveAspectRatio="none">
            <polygon points={[...edge(1), ...edge(-1).reverse()].join(" ")} />
        </svg>
    );
}
