import { digits, counted } from "../io/writers/energy-text.js";
import type { Complex } from "../linalg/complex.js";
import type { CompressionSummary } from "../linalg/hierarchy/tiles/request.js";

/** A line of a printed table. One whose second cell is null is left out. */
export type Row = readonly [label: string, ...cells: (string | number | null)[]];

/** Rows in aligned columns. A row's last cell does not widen its column. */
export function formatTable(rows: readonly Row[]): string {
  const lines = rows
    .filter(([, value]) => value !== null)
    .map((row) => row.map((cell) => (typeof cell === "number" ? digits(cell) : (cell ?? ""))));
  const widths: number[] = [];
  for (const cells of lines) {
    cells.slice(0, -1).forEach((cell, k) => (widths[k] = Math.max(widths[k] ?? 0, cell.length)));
  }
  const aligned = lines.map((cells) => cells.map((cell, k) => cell.padEnd(widths[k] ?? 0)));
  return aligned.map((cells) => `${cells.join("  ").trimEnd()}\n`).join("");
}

export function complexText({ re, im }: Complex): string {
  return im === 0 ? digits(re) : `${digits(re)}${im < 0 ? "" : "+"}${digits(im)}i`;
}

/** The closing rows of every table: the rounding, and where the time went. */
export function runRows(run: {
  readonly residual?: number | null;
  readonly compression?: CompressionSummary | null;
  readonly backend: string | null;
  readonly threads: number;
  readonly seconds: number;
}): Row[] {
  const { residual = null, compression, backend, threads, seconds } = run;
  const where = backend ? ` (${backend}, ${counted(threads, "thread")})` : "";
  const percent = (share: number): string => `${digits(100 * share, 2)}%`;
  const tiles =
    compression &&
    `${percent(compression.work)} of the dense work and ${percent(compression.storage)} of its ` +
      `storage; their error is estimated at ${digits(compression.errorEstimate, 2)}`;
  return [
    ["tiles", tiles ?? null],
    ["residual", residual === null ? null : digits(residual, 2)],
    ["time", `${digits(seconds, 3)} s${where}`],
  ];
}

/** The least and the greatest value. */
export function rangeText(values: Float64Array): string {
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return `${digits(least, 6)} to ${digits(most, 6)}`;
}

export function meshRow({ kPoints }: { readonly kPoints?: number }): Row {
  return ["k mesh", kPoints ? `${counted(kPoints, "point")}; results are for one cell` : null];
}
