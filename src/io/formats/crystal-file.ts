import { combination, dot, duals, norm } from "../../electronic/models/frame.js";
import {
  atomOfEachSite,
  checkAtoms,
  type Atoms,
  type CheckedAtoms,
} from "../../electronic/models/structure/atoms.js";
import type { Crystal } from "../../electronic/system/crystal.js";
import { InputError } from "../../linalg/errors.js";

/** A unit cell as a file gives it, before a piece of the crystal is cut. */
export interface CrystalFile {
  readonly crystal: Crystal;
  /** Each atom's number of orbitals. */
  readonly shares?: readonly number[];
  /** Whether the file's R refer to atoms that were folded into the cell. */
  readonly foldsAtoms?: boolean;
  /** Why there is no supercell of it. */
  readonly singleCell?: string;
}

/** The crystal with its orbitals at these atoms, and with their lattice if they have one. */
export function placedCrystal({ crystal, shares, foldsAtoms }: CrystalFile, given: Atoms): Crystal {
  const isOnePerOrbital = given.species?.length === crystal.orbitals.length;
  const atoms = checkAtoms({
    ...given,
    orbitals: isOnePerOrbital ? undefined : (shares ?? given.orbitals),
  });
  const atomOf = atomOfEachOrbital(atoms, crystal);
  const hasCell = Boolean(given.latticeVectors?.length);
  const isMolecule = !hasCell && !crystal.vectors;
  if (isMolecule && leavesCell(crystal)) {
    throw new InputError(
      "the Hamiltonian is periodic, so its positions need a lattice: give extended XYZ or a POSCAR",
    );
  }
  const vectors = hasCell ? atoms.vectors : (crystal.vectors ?? atoms.vectors);
  const axes = duals(vectors);
  const placeOf = (atom: number): number[] => {
    const place = [...atoms.positions.subarray(3 * atom, 3 * atom + 3)];
    if (!foldsAtoms || !hasCell) return place;
    // As DFTB+ folds: an atom within 1e-12 bohr of the far face goes to the near one.
    const cells = axes.map((dual, k) => Math.floor(dot(dual, place) + 5e-13 / norm(vectors[k])));
    return combination(cells, vectors).map((shift, k) => place[k] - shift);
  };
  const orbitals = crystal.orbitals.map((orbital, k) => ({
    ...orbital,
    offset: placeOf(atomOf[k]),
    species: atoms.species[atomOf[k]],
    atom: isOnePerOrbital ? orbital.atom : atomOf[k],
  }));
  const periodic = isMolecule ? atoms.periodic : undefined;
  return { ...crystal, vectors, orbitals, periodic, unplaced: undefined };
}

/** Where all up rows come first, the atoms come round once for each spin. */
function atomOfEachOrbital(atoms: CheckedAtoms, { orbitals, spin }: Crystal): Int32Array {
  const inTurn = atomOfEachSite(atoms, orbitals.length);
  if (spin !== "spinors-up-first" || atoms.species.length === orbitals.length) return inTurn;
  return inTurn.map((_, k) => inTurn[(2 * k) % orbitals.length]);
}

/** Whether any term joins two cells. */
export function leavesCell({ hamiltonian }: Crystal): boolean {
  return hamiltonian.places.some((index, k) => k % 5 < 3 && index !== 0);
}
