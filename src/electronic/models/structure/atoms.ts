import { InputError } from "../../../support/errors.js";
import { refuseUnknownNames } from "../../../support/option-names.js";
import { completed, norm, type Vector } from "../../system/frame.js";
import { checkVectors } from "../positions.js";
import { isVector, padded } from "../supercell.js";

/** Atoms, and the cell in which they repeat. Lengths are in ångström. */
export interface Atoms {
  /** Cartesian: [x, y, z] for each atom, or all of them in one flat list. */
  readonly positions: Float64Array | readonly number[] | readonly (readonly number[])[];
  /** For each atom, or one for all. "X" unless told. */
  readonly species?: string | readonly string[];
  /** Up to three. */
  readonly latticeVectors?: readonly (readonly number[])[];
  /** For each lattice vector. True unless told. */
  readonly periodic?: readonly boolean[];
  /** How many of a matrix's rows each atom has, where that differs from atom to atom. */
  readonly orbitals?: readonly number[];
}

/** Atoms in one form. There are three independent vectors, made up where none was given. */
export interface CheckedAtoms extends Atoms {
  readonly positions: Float64Array;
  readonly species: readonly string[];
  readonly vectors: readonly Vector[];
  readonly periodic: readonly boolean[];
}

/** Beyond this, in ångström, a double no longer holds a bond's length to eight digits. */
const FARTHEST = 1e8;
const FIELDS = { positions: 1, species: 1, latticeVectors: 1, periodic: 1, orbitals: 1 };

export function checkAtoms(atoms: Atoms): CheckedAtoms {
  const positions = flatPositions(atoms?.positions);
  // A cell under another name would leave a crystal a molecule.
  refuseUnknownNames("atoms have no field", atoms, FIELDS);
  const count = positions.length / 3;
  const { species: named = "X", latticeVectors = [] } = atoms;
  const species = typeof named === "string" ? Array<string>(count).fill(named) : named;
  if (species?.length !== count || !species.every((name) => typeof name === "string")) {
    throw new InputError(`${count} atoms need one species or ${count}, got ${species?.length}`);
  }
  const isCartesian = (vector: unknown): boolean => [1, 2, 3].some((n) => isVector(vector, n));
  if (latticeVectors.length > 3 || !latticeVectors.every?.(isCartesian)) {
    throw new InputError(
      `expected up to three lattice vectors of three numbers, got ${JSON.stringify(latticeVectors)}`,
    );
  }
  const given = latticeVectors.map((vector) => padded<number>(vector, 0));
  const periodic = padded(atoms.periodic ?? given.map(() => true), false);
  const present = given.map((vector) => (norm(vector) > 0 ? vector : undefined));
  const lacking = periodic.findIndex((repeats, axis) => repeats && !present[axis]);
  if (lacking >= 0) {
    throw new InputError(`axis ${lacking + 1} is periodic, but has no lattice vector`);
  }
  const real = present.filter((vector) => vector !== undefined);
  checkVectors(real, real.length);
  return { ...atoms, positions, species, vectors: completed(present), periodic };
}

function flatPositions(given: Atoms["positions"]): Float64Array {
  if (!given?.length) throw new InputError("a structure needs the positions of one atom or more");
  const flat =
    typeof given[0] === "number"
      ? Float64Array.from(given as ArrayLike<number>)
      : new Float64Array(3 * given.length).map((_, k) => {
          const place = given[Math.floor(k / 3)] as Vector;
          return place?.length >= 1 && place.length <= 3 ? (place[k % 3] ?? 0) : NaN;
        });
  if (flat.length % 3 !== 0) {
    throw new InputError(`a flat list of positions has three for each atom, got ${flat.length}`);
  }
  const bad = flat.findIndex((value) => !(Math.abs(value) <= FARTHEST));
  if (bad < 0) return flat;
  throw new InputError(
    `atom ${Math.floor(bad / 3)}, counting from 0, needs a position of three numbers within ±${FARTHEST}`,
  );
}

/** The atom of each row of a matrix. An atom's rows come together, in the atoms' order. */
export function atomOfEachSite({ species, orbitals }: CheckedAtoms, sites: number): Int32Array {
  const count = species.length;
  const isEven = count === sites || (sites % count === 0 && new Set(species).size === 1);
  const shares = orbitals ?? (isEven ? Array<number>(count).fill(sites / count) : undefined);
  if (!shares) {
    throw new InputError(
      `there are ${count} positions for ${sites} orbitals: give one for each, ` +
        "or each atom's number of orbitals, in extended XYZ as the column orbitals:I:1",
    );
  }
  if (shares.length !== count || !shares.every((share) => Number.isInteger(share) && share >= 0)) {
    throw new InputError(
      `there are ${count} positions, but the orbitals of ${shares.length} atoms`,
    );
  }
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (total !== sites) {
    throw new InputError(`the atoms have ${total} orbitals, but the Hamiltonian has ${sites}`);
  }
  const atomOf = new Int32Array(sites);
  let start = 0;
  shares.forEach((share, atom) => atomOf.fill(atom, start, (start += share)));
  return atomOf;
}
