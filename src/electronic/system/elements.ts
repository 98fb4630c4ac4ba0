// The pattern on which P, W and G are returned. It is wider than that which other results need.
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { withPairs, type Pairs } from "../../linalg/sparse/pairs.js";
import { valuesOn, withEveryElement } from "../../linalg/sparse/pattern.js";
import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { Hamiltonian } from "./hamiltonian.js";
import { hasMesh } from "./k-mesh.js";
import { spinRowsOf, upRowOf } from "./spin.js";

/** The options that ask for a matrix on the pattern. */
const ELEMENT_OPTIONS = [
  "densityMatrix",
  "energyDensityMatrix",
  "elements",
  "forces",
  "spinDensity",
  "pairs",
];

/** More rows than this at one place are orbitals that were given no positions. */
const LARGEST_ATOM = 128;

/**
 * If the options ask for elements, H with stored zeros at every element of a dense input, or else
 * over whole blocks between atoms and at the `pairs`. An element of H may vanish by symmetry while its derivative, and
 * so its share of a force, does not.
 */
export function withAskedElements(system: Hamiltonian, options: object): Hamiltonian {
  if (!ELEMENT_OPTIONS.some((name) => (options as Record<string, unknown>)[name])) return system;
  const { pairs } = options as { pairs?: Pairs };
  if (pairs && hasMesh(options)) {
    throw new InputError("pairs take no k mesh: give a supercell in its place");
  }
  const whole = system.dense ? withEveryElement(system.matrix) : withWholeBlocks(system);
  const matrix = pairs ? withPairs(whole, pairs) : whole;
  return matrix === system.matrix ? system : { ...system, matrix };
}

function withWholeBlocks(system: Hamiltonian): SparseMatrix {
  const { matrix, overlap } = system;
  const { size } = matrix;
  const atomOf = atomsOf(system);
  if (atomOf.every((first, site) => first === site)) return matrix;
  const rows: number[][] = [];
  atomOf.forEach((first, site) => (rows[first] ??= []).push(site));

  // The columns that all rows of each atom share.
  const shared: Int32Array[] = [];
  rows.forEach((own, atom) => {
    const bonded = new Set([atom]);
    for (const { rowStart, columns } of overlap ? [matrix, overlap] : [matrix]) {
      for (const row of own) {
        for (let e = rowStart[row]; e < rowStart[row + 1]; e++) bonded.add(atomOf[columns[e]]);
      }
    }
    const reached: number[] = [];
    for (const other of bonded) reached.push(...rows[other]);
    shared[atom] = Int32Array.from(reached).sort();
  });
  const count = atomOf.reduce((sum, atom) => sum + shared[atom].length, 0);
  if (count === matrix.columns.length) return matrix;
  const what = `${count} elements in the blocks between atoms`;
  requireMemory((matrix.im ? 20 : 12) * count, what);
  if (count >= 2 ** 31) throw new InputError(`${what} are too many to number`);

  const pattern = { size, rowStart: new Int32Array(size + 1), columns: new Int32Array(count) };
  atomOf.forEach((atom, row) => {
    pattern.columns.set(shared[atom], pattern.rowStart[row]);
    pattern.rowStart[row + 1] = pattern.rowStart[row] + shared[atom].length;
  });
  return { ...pattern, ...valuesOn(pattern, matrix) };
}

/** The first row of each site's atom. An atom's rows follow one another, but for a spinor's. */
function atomsOf(system: Hamiltonian): Int32Array {
  const { matrix, geometry, crystal } = system;
  const { size } = matrix;
  const { orbitals = size, slots } = geometry?.lattice ?? {};
  const positions = crystal?.unplaced ? undefined : geometry?.positions;
  const slotOf = (site: number): number => (slots ? slots[site] : site);
  const cellOf = (site: number): number => Math.floor(slotOf(site) / orbitals);
  const named = (site: number): number | undefined =>
    crystal?.orbitals[slotOf(site) % orbitals]?.atom;
  const isTogether = (a: number, b: number): boolean =>
    named(a) === undefined
      ? positions !== undefined &&
        [0, 1, 2].every((k) => positions[3 * a + k] === positions[3 * b + k])
      : named(a) === named(b);

  const atomOf = new Int32Array(size).map((_, site) => site);
  for (let start = 0, end = 1; start < size; start = end++) {
    while (end < size && cellOf(end) === cellOf(start)) end++;
    for (let first = start, last = start + 1; first < end; first = last++) {
      while (last < end && isTogether(first, last)) last++;
      if (last - first <= LARGEST_ATOM) atomOf.fill(first, first, last);
    }
    const up = upRowOf(spinRowsOf(system), end - start);
    for (let site = start; site < end; site++) atomOf[site] = atomOf[start + up(site - start)];
  }
  return atomOf;
}
