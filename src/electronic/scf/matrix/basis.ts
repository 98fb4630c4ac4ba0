import { InputError } from "../../../support/errors.js";
import { meshedCellOf } from "../../bands/mesh.js";
import { byCell, type CellBlock } from "../../density/mesh/terms.js";
import { asSpinors } from "../../models/spin/spinors.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import type { Mesh, MeshOptions } from "../../system/k-mesh.js";
import { spinorRows, spinRowsOf } from "../../system/spin.js";

/** The electrons' rows, as orbitals with spins. Where a row holds both spins, `up` is `down`. */
export interface Basis {
  readonly system: Hamiltonian;
  readonly up: Int32Array;
  readonly down: Int32Array;
  readonly orbitalOf: Int32Array;
  /** The electrons that a row can hold. */
  readonly spin: 1 | 2;
  readonly isSplit: boolean;
  /** H(R) and S(R). Without a mesh there is only R = 0. */
  readonly h: readonly CellBlock[];
  readonly s?: readonly CellBlock[];
  readonly mesh?: Mesh;
}

export const HOME: readonly number[] = [0, 0, 0];

export const hasSpinors = (system: Hamiltonian): boolean =>
  (spinRowsOf(system) ?? "channel") !== "channel";

/** With `splits`, the two spins get a row each. */
export function basisOf(
  given: Hamiltonian,
  options: MeshOptions,
  { spin, splits }: { spin: 1 | 2; splits: boolean },
): Basis {
  if (given.mass) {
    throw new InputError("the density matrix of a mean field does not take the compact stencil");
  }
  const system = splits ? asSpinors(given) : given;
  const { size } = system.matrix;
  const isSplit = hasSpinors(system);
  const rows = new Int32Array(size).map((_, row) => row);
  const { up, down } = isSplit ? spinorRows(system) : { up: rows, down: rows };
  const orbitalOf = new Int32Array(size);
  up.forEach((row, orbital) => (orbitalOf[row] = orbitalOf[down[orbital]] = orbital));
  // The mean field may break time reversal, so −k is never left out.
  const { mesh, cell } = meshedCellOf(system, options, false) ?? {};
  const h = cell ? byCell(size, [cell.h]) : [{ cell: HOME, matrix: system.matrix }];
  const s = cell
    ? cell.s && byCell(size, [cell.s])
    : system.overlap && [{ cell: HOME, matrix: system.overlap }];
  return { system, up, down, orbitalOf, spin: isSplit ? 1 : spin, isSplit, h, s, mesh };
}

export type Visit = (a: number, b: number, cell: readonly number[], re: number, im: number) => void;

export function eachElement(blocks: readonly CellBlock[], visit: Visit): void {
  for (const { cell, matrix } of blocks) {
    const { size, rowStart, columns, re, im } = matrix;
    for (let row = 0; row < size; row++) {
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        visit(row, columns[e], cell, re[e], im?.[e] ?? 0);
      }
    }
  }
}

/** Each pair of orbitals that H couples, once: i, j, and the three numbers of j's cell. */
export function bondsOf({ h, up, down, orbitalOf }: Basis): Int32Array {
  const bonds: number[] = [];
  for (const { cell, matrix } of h) {
    const { rowStart, columns, re, im } = matrix;
    const isForward = (cell.find(Boolean) ?? 0) > 0;
    const latest = new Int32Array(up.length).fill(-1);
    for (let i = 0; i < up.length; i++) {
      for (const row of [up[i], down[i]]) {
        for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
          const j = orbitalOf[columns[e]];
          if (!(re[e] || im?.[e]) || latest[j] === i || j < i || (j === i && !isForward)) continue;
          latest[j] = i;
          bonds.push(i, j, ...cell);
        }
      }
    }
  }
  return Int32Array.from(bonds);
}

/** An orbital's couplings, summed, on average. */
export function meanCouplingOf({ h, orbitalOf }: Basis): number {
  let sum = 0;
  eachElement(h, (a, b, cell, re, im) => {
    if (orbitalOf[a] !== orbitalOf[b] || cell.some(Boolean)) sum += Math.hypot(re, im);
  });
  return sum / orbitalOf.length;
}
