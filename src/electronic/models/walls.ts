// The hard walls of the continuum. Behind one, ψ continues as an odd function: taking it as zero
// there would make every wide stencil of first order.
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../linalg/sparse/triplets.js";
import { termsOf, type Crystal, type Term } from "../system/crystal.js";
import { siteFinder, type Sample } from "./assemble.js";
import { hoppingTurns, rotated } from "./phases.js";
import { cellOf } from "./positions.js";
import { plus } from "./sum.js";

/** The cells from `low` up to, but without, `high`. Where there is no wall, an end is infinite. */
export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** The point between the walls at `low` − 1 and `high` whose ψ, times `sign`, is that at x. */
export function mirrorImage(x: number, low: number, high: number): { at: number; sign: number } {
  let [at, sign] = [x, 1];
  while (at < low - 1 || at > high) [at, sign] = [2 * (at < low ? low - 1 : high) - at, -sign];
  return { at, sign: at < low || at === high ? 0 : sign };
}

/** The terms that can reach behind a wall: those of a wide stencil, and none of any other crystal. */
export function wideTerms(crystal: Crystal): Term[] {
  const { lengthUnit, orbitals } = crystal;
  const isGrid = lengthUnit === "bohr" && orbitals.length === (crystal.spin ? 2 : 1);
  if (!isGrid || orbitals[0].species !== undefined) return [];
  return [...termsOf(crystal.hamiltonian)].filter(
    ({ dx, dy, dz }) => Math.abs(dx + dy + dz) > 1 && [dx, dy, dz].filter(Boolean).length === 1,
  );
}

/** The walls at a sample's open ends. */
export function wallsOf({ size, periodic }: Sample["supercell"]): Box {
  return {
    low: periodic.map((repeats) => (repeats ? -Infinity : 0)),
    high: periodic.map((repeats, axis) => (repeats ? Infinity : size[axis])),
  };
}

/** What the walls turn back of the `wideTerms` that leave a cell. */
export function wallTerms(
  wide: readonly Term[],
  cell: readonly number[],
  { low, high }: Box,
): Term[] {
  const terms: Term[] = [];
  for (const term of wide) {
    const axis = term.dx ? 0 : term.dy ? 1 : 2;
    const x = cell[axis] + term.dx + term.dy + term.dz;
    if (x >= low[axis] && x < high[axis]) continue;
    const { at, sign } = mirrorImage(x, low[axis], high[axis]);
    const [dx, dy, dz] = [0, 0, 0].with(axis, at - cell[axis]);
    if (sign) terms.push({ ...term, dx, dy, dz, re: sign * term.re });
  }
  return terms;
}

/** The `wallTerms` of a whole sample, in its field. Each cell may see its own walls. */
export function wallMatrix(
  wide: readonly Term[],
  sample: Sample,
  wallsAt: (cell: readonly number[]) => Box,
): SparseMatrix {
  const { supercell, faces, slots } = sample;
  const size = slots?.length ?? supercell.slotCount;
  const siteAt = siteFinder(sample);
  const [rows, columns, re, im]: number[][] = [[], [], [], []];
  for (let row = 0; row < size; row++) {
    const [slot, count] = [slots ? slots[row] : row, supercell.orbitals.length];
    const cell = cellOf(slot, supercell.size, count);
    for (const term of wallTerms(wide, cell, wallsAt(cell))) {
      if (term.from !== slot % count) continue;
      const target = [cell[0] + term.dx, cell[1] + term.dy, cell[2] + term.dz];
      const column = siteAt(target, term.to);
      if (column < 0) continue;
      const value = rotated(term, hoppingTurns(supercell, faces, cell, target, target));
      rows.push(row);
      columns.push(column);
      re.push(value.re);
      im.push(value.im);
    }
  }
  return fromTriplets({ size, rows, columns, re, im: im.some(Boolean) ? im : undefined });
}

/** A sample's matrix with what the walls at its open ends turn back. */
export function withWalls(matrix: SparseMatrix, crystal: Crystal, sample: Sample): SparseMatrix {
  const [wide, walls] = [wideTerms(crystal), wallsOf(sample.supercell)];
  if (wide.length === 0) return matrix;
  const turned = wallMatrix(wide, sample, () => walls);
  return plus(matrix, turned);
}
