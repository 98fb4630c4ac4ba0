// ⟨σ⟩ of each spinor: Re Tr σ(PS) over its two rows, which is Mulliken's share where there is an overlap.
import ndarray, { type NdArray } from "ndarray";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { accurateSum } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import { entriesAsTerms, termsOf, type Couplings, type Term } from "./crystal.js";
import type { Hamiltonian } from "./hamiltonian.js";
import { spinorRows, spinRowsOf } from "./spin.js";

/** Each row's spinor, and the other row of that. */
export interface Spinors {
  readonly spinorOf: Int32Array;
  readonly partner: Int32Array;
}

export interface SpinDensityFields {
  readonly spinDensity: NdArray<Float64Array>;
  readonly totalSpin: Float64Array;
}

export function spinorsOf(system: Hamiltonian): Spinors {
  const rows = spinRowsOf(system);
  if (rows !== "spinors" && rows !== "spinors-up-first") {
    throw new InputError(
      `the spin density needs spinors, and the system has ${rows ? "one spin channel" : "no spin of its own (--spinors, --zeeman)"}`,
    );
  }
  const { up, down } = spinorRows(system);
  const [spinorOf, partner] = [0, 1].map(() => new Int32Array(system.matrix.size));
  up.forEach((row, k) => {
    spinorOf[row] = spinorOf[down[k]] = k;
    [partner[row], partner[down[k]]] = [down[k], row];
  });
  return { spinorOf, partner };
}

/** The places of P(R) that ⟨σ⟩ needs beside those of S(R). */
export function spinPlaces({ partner }: Spinors, overlap?: Couplings): Int32Array {
  const places =
    overlap?.places ?? new Int32Array(5 * partner.length).map((_, p) => (p % 5 < 3 ? 0 : p / 5));
  return places.map((index, p) => (p % 5 === 3 ? partner[index] : index));
}

/** From P of one sample. */
export function spinDensityOf(
  spinors: Spinors,
  p: SparseMatrix,
  overlap?: SparseMatrix,
): SpinDensityFields {
  return summed(spinors, () => p, overlap && entriesAsTerms(overlap));
}

/** From P(R) of a crystal. */
export function spinDensityOfCells(
  spinors: Spinors,
  p: readonly { readonly cell: readonly number[]; readonly matrix: SparseMatrix }[],
  overlap?: Couplings,
): SpinDensityFields {
  const byCell = new Map(p.map(({ cell, matrix }) => [cell.join(), matrix]));
  const at = ({ dx, dy, dz }: Term): SparseMatrix =>
    byCell.get(`${dx},${dy},${dz}`) as SparseMatrix;
  return summed(spinors, at, overlap && termsOf(overlap));
}

/** (PS)_ab = Σ P_aj(R) S_bj(R)*, over the terms of S. */
function summed(
  { spinorOf, partner }: Spinors,
  matrixAt: (term: Term) => SparseMatrix,
  overlaps: Iterable<Term> = identity(partner.length),
): SpinDensityFields {
  const count = partner.length / 2;
  const spin = new Float64Array(3 * count);
  for (const term of overlaps) {
    const { from, to, re, im } = term;
    const p = matrixAt(term);
    const [same, flip] = [findEntry(p, from, to), findEntry(p, partner[from], to)];
    // An up row comes before its partner in either order.
    const [at, sign] = [3 * spinorOf[from], Math.sign(partner[from] - from)];
    const [x, y] = [p.re[flip], p.im?.[flip] ?? 0];
    spin[at] += x * re + y * im;
    spin[at + 1] += sign * (y * re - x * im);
    spin[at + 2] += sign * (p.re[same] * re + (p.im?.[same] ?? 0) * im);
  }
  const totalSpin = Float64Array.of(0, 1, 2).map((axis) =>
    accurateSum(spin.filter((_, k) => k % 3 === axis)),
  );
  return { spinDensity: ndarray(spin, [count, 3]), totalSpin };
}

function* identity(size: number): Generator<Term> {
  for (let row = 0; row < size; row++)
    yield { dx: 0, dy: 0, dz: 0, from: row, to: row, re: 1, im: 0 };
}
