import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";

/** Of the way from one site to another. */
const NEARER = 0.75;
/** A coupling skips a nearer atom unless that atom's own is stronger by this factor. */
const STRONGER = 1.1;
/** Couplings below this share of a row's strongest, as in the tails of a basis, tell nothing. */
const TAIL = 0.02;
/** So many of the longest couplings are examined. */
const CANDIDATES = 16;

export function isPeriodic({ geometry }: Hamiltonian): boolean {
  return Boolean(geometry?.periods ?? geometry?.lattice?.periodic.includes(true));
}

export function squaredDistance(at: Float64Array, i: number, j: number): number {
  const x = at[3 * i] - at[3 * j];
  const y = at[3 * i + 1] - at[3 * j + 1];
  const z = at[3 * i + 2] - at[3 * j + 2];
  return x * x + y * y + z * z;
}

/**
 * Two sites that are joined across the sample, as by a periodic boundary: their coupling is among
 * the longest, and skips the atoms that lie between them.
 */
export function wrappedBond(matrix: SparseMatrix, at: Float64Array): number[] | undefined {
  const { size, rowStart, columns, re, im } = matrix;
  const strength = (e: number): number => Math.hypot(re[e], im?.[e] ?? 0);
  const longest: { row: number; e: number; square: number }[] = [];
  for (let row = 0; row < size; row++) {
    let strongest = 0;
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      if (squaredDistance(at, row, columns[e]) > 0) strongest = Math.max(strongest, strength(e));
    }
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const square = squaredDistance(at, row, columns[e]);
      if (square <= (longest[CANDIDATES - 1]?.square ?? 0) || strength(e) <= TAIL * strongest)
        continue;
      longest.push({ row, e, square });
      longest.sort((a, b) => b.square - a.square).splice(CANDIDATES);
    }
  }
  const found = longest.find(({ row, e, square }) => {
    // Orbitals of one atom stand in for each other, since symmetry leaves some of them uncoupled.
    const reached: number[] = [];
    for (let site = 0; site < size; site++) {
      if (squaredDistance(at, row, site) > 0) continue;
      reached.push(site);
      for (let k = rowStart[site]; k < rowStart[site + 1]; k++) {
        if (strength(k) > STRONGER * strength(e)) reached.push(columns[k]);
      }
    }
    const along = (site: number): number =>
      (square + squaredDistance(at, row, site) - squaredDistance(at, columns[e], site)) /
      2 /
      square;
    let [skips, least, most] = [false, 0, 1];
    for (let site = 0; site < size; site++) {
      const near = squaredDistance(at, row, site);
      // Only what lies close to the bond's line counts.
      if (near - along(site) ** 2 * square > square / 16) continue;
      [least, most] = [Math.min(least, along(site)), Math.max(most, along(site))];
      if (along(site) <= 0 || near > NEARER ** 2 * square) continue;
      skips ||= reached.every((other) => squaredDistance(at, site, other) > 0);
    }
    return skips && most - least < 2;
  });
  return found && [found.row, columns[found.e]];
}
