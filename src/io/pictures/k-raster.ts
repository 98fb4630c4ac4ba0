import { bisectCenter } from "d3-array";
import type { NdArray } from "ndarray";
import { rangeOf } from "./scale.js";

interface Spectrum {
  readonly distances: readonly number[];
  readonly energies: Float64Array;
  readonly broadening: number;
}

/** Pixels for values shaped [k-points, energies]. K-points need not be evenly spaced, so each column takes the nearest. */
export function kRaster(
  { distances, energies }: Spectrum,
  values: NdArray<Float64Array>,
  width: number,
): { columns: number; rows: number; values: Float64Array } {
  const [columns, rows] = [Math.max(1, Math.round(2 * width)), energies.length];
  const [start, end] = rangeOf(distances);
  const nearest = Array.from({ length: columns }, (_, column) =>
    bisectCenter(distances, start + ((column + 0.5) / columns) * (end - start)),
  );
  const pixels = new Float64Array(rows * columns).map((_, at) =>
    values.get(nearest[at % columns], rows - 1 - Math.floor(at / columns)),
  );
  return { columns, rows, values: pixels };
}

/** The energies that those rows cover. */
export function rowRange({ energies, broadening }: Spectrum): [number, number] {
  const halfStep = (energies[1] - energies[0]) / 2 || broadening;
  return [energies[0] - halfStep, energies[energies.length - 1] + halfStep];
}
