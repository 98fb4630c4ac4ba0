/** P(R) = (1/N) Σ_k P(k) exp(−2πi k·R), listed as a crystal's terms are. */
import type { PeriodicCell } from "../../../linalg/dense/bloch-solver.js";
import { cellsOf } from "../../../linalg/dense/periodic-terms.js";
import { findEntry, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { cached } from "../../../support/cached.js";
import type { Couplings } from "../../system/crystal.js";

/** M_ij(R) = ⟨i in cell 0|M|j in cell R⟩ for one R. */
export interface CellBlock {
  readonly cell: readonly number[];
  readonly matrix: SparseMatrix;
}

/** A matrix for each R of some terms, in ascending order of R. */
export function byCell(size: number, lists: readonly Couplings[]): CellBlock[] {
  type Entries = Record<"cell" | "rows" | "columns" | "re" | "im", number[]>;
  const all = new Map<string, Entries>();
  for (const { places, values } of lists) {
    const { offsets, ofTerm } = cellsOf({ places, values });
    const own = offsets.map((cell) =>
      cached(all, `${cell}`, () => ({ cell: [...cell], rows: [], columns: [], re: [], im: [] })),
    );
    for (let p = 0, v = 0; p < places.length; p += 5, v += 2) {
      const entries = own[ofTerm[v / 2]];
      entries.rows.push(places[p + 3]);
      entries.columns.push(places[p + 4]);
      entries.re.push(values[v] ?? 0);
      entries.im.push(values[v + 1] ?? 0);
    }
  }
  return [...all.values()]
    .sort(({ cell: a }, { cell: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])
    .map(({ cell, ...entries }) => ({ cell, matrix: fromTriplets({ size, ...entries }) }));
}

/** Each place of H, of S, of the diagonal and of `more`, once and in order. */
export function placesOf({ size, h, s }: PeriodicCell, more?: Int32Array): Int32Array {
  const diagonal = new Int32Array(5 * size).map((_, p) => (p % 5 < 3 ? 0 : p / 5));
  const values = new Float64Array(0);
  const lists = [h.places, s?.places, diagonal, more].flatMap((places) =>
    places ? { places, values } : [],
  );
  const cells = byCell(size, lists);
  const places = new Int32Array(5 * cells.reduce((sum, { matrix }) => sum + matrix.re.length, 0));
  let p = 0;
  for (const {
    cell,
    matrix: { rowStart, columns },
  } of cells) {
    for (let row = 0; row < size; row++) {
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++, p += 5) {
        for (let axis = 0; axis < 3; axis++) places[p + axis] = cell[axis];
        places[p + 3] = row;
        places[p + 4] = columns[e];
      }
    }
  }
  return places;
}

/** Adds `share`·M(k) exp(−2πi k·R) at each place. M's pattern holds them all. */
export function addWave(
  { places, values }: Couplings,
  k: readonly number[],
  share: number,
  m: SparseMatrix,
): void {
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    const angle = 2 * Math.PI * (k[0] * places[p] + k[1] * places[p + 1] + k[2] * places[p + 2]);
    const at = findEntry(m, places[p + 3], places[p + 4]);
    const [re, im] = [share * m.re[at], share * (m.im?.[at] ?? 0)];
    values[v] += angle ? re * Math.cos(angle) + im * Math.sin(angle) : re;
    values[v + 1] += angle ? im * Math.cos(angle) - re * Math.sin(angle) : im;
  }
}
