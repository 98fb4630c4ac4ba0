// A structure's crystal outweighs its matrix: it has an object for each orbital, and 36 bytes for
// each term. In the compact form the orbitals are arrays, and terms that the matrix holds are left out.
import { BOND_RULES } from "../../electronic/models/structure/crystal.js";
import {
  couplingsFrom,
  entriesAsTerms,
  type Couplings,
  type Crystal,
  type CrystalOrbital,
} from "../../electronic/system/crystal.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { cached } from "../../support/cached.js";

/** A crystal's orbitals, atom by atom. */
export interface SentAtoms {
  /** Cartesian x, y, z of each atom. */
  readonly positions: Float64Array;
  /** Each atom's place in `kinds`. */
  readonly kind: Int32Array;
  /** The name of each of a kind's orbitals is empty where it has none. */
  readonly kinds: readonly { readonly species: string; readonly names: readonly string[] }[];
}

/** With no `hamiltonian`, its terms are the entries of the system's own matrices. */
interface CompactCrystal extends Omit<Crystal, "orbitals" | "hamiltonian"> {
  readonly orbitals: Crystal["orbitals"] | SentAtoms;
  readonly hamiltonian?: Couplings;
}

export interface CompactSystem extends Omit<Hamiltonian, "crystal"> {
  readonly crystal?: CompactCrystal;
}

const ORIGIN = [0, 0, 0];

export function compacted(system: Hamiltonian): CompactSystem {
  const { crystal, matrix, phases } = system;
  if (!crystal || !BOND_RULES.has(crystal)) return system;
  const { dimension, vectors, periodic, unit, orbitals } = crystal;
  const isMolecule = !periodic?.includes(true) && matrix.size === orbitals.length;
  // A potential on the diagonal may count as the molecule's own. Nothing else that was added may.
  const isPlain = isMolecule && !phases?.faces.length && !system.overlapPotential;
  const terms = isPlain ? {} : { hamiltonian: crystal.hamiltonian, overlap: crystal.overlap };
  const cell = { dimension, vectors, periodic, unit, orbitals: atomsOf(orbitals), ...terms };
  // Only a field gives the orbitals places of their own.
  const bare = phases?.faces.length === 0 && { phases: { ...phases, places: [] } };
  return { ...system, crystal: cell, ...bare };
}

export function expanded(compact: CompactSystem): Hamiltonian {
  const { crystal: given, matrix, overlap, phases } = compact;
  if (!given || !("kinds" in given.orbitals)) return compact as Hamiltonian;
  const cell = { ...given, orbitals: orbitalsOf(given.orbitals) };
  const places = cell.orbitals.map((_, k) => phases?.places[k] ?? ORIGIN);
  const system = { ...compact, phases: phases && { ...phases, places } };
  if (cell.hamiltonian) return { ...system, crystal: cell as Crystal };
  const lists = new Map<SparseMatrix, Couplings>();
  const termsOf = (of: SparseMatrix): Couplings =>
    cached(lists, of, () => couplingsFrom(entriesAsTerms(of)));
  const crystal = {
    ...cell,
    get hamiltonian() {
      return termsOf(matrix);
    },
    get overlap() {
      return overlap && termsOf(overlap);
    },
  };
  return { ...system, crystal };
}

/** For a structure, whose atoms of one species have the same orbitals. */
function atomsOf(orbitals: Crystal["orbitals"]): SentAtoms {
  const count = Number(orbitals[orbitals.length - 1].atom) + 1;
  const [positions, kind] = [new Float64Array(3 * count), new Int32Array(count)];
  const kinds = new Map<string, { index: number; first: number; names: string[] }>();
  for (const { atom = 0, offset = ORIGIN, species = "", name = "" } of orbitals) {
    const own = cached(kinds, species, () => ({ index: kinds.size, first: atom, names: [] }));
    if (own.first === atom) own.names.push(name);
    kind[atom] = own.index;
    for (let k = 0; k < 3; k++) positions[3 * atom + k] = offset[k];
  }
  return { positions, kind, kinds: [...kinds].map(([species, { names }]) => ({ species, names })) };
}

export function orbitalsOf({ positions, kind, kinds }: SentAtoms): CrystalOrbital[] {
  const orbitals: CrystalOrbital[] = [];
  kind.forEach((index, atom) => {
    const { species, names } = kinds[index];
    const offset = [positions[3 * atom], positions[3 * atom + 1], positions[3 * atom + 2]];
    for (const name of names)
      orbitals.push({ position: ORIGIN, offset, name: name || undefined, species, atom });
  });
  return orbitals;
}
