import {
  atomOfEachSite,
  checkAtoms,
  type Atoms,
  type CheckedAtoms,
} from "../../electronic/models/structure/atoms.js";
import type { Crystal } from "../../electronic/system/crystal.js";
import { combination, dot, duals, norm } from "../../electronic/system/frame.js";
import { InputError } from "../../support/errors.js";
import { imagesOf } from "./images.js";

/** In ångström: more than rounded or slightly relaxed positions explain. */
const MISFIT = 1;

/** A unit cell as a file gives it, before a piece of the crystal is cut. */
export interface CrystalFile {
  readonly crystal: Crystal;
  /** Each atom's number of orbitals. */
  readonly shares?: readonly number[];
  /** Whether the file's R refer to atoms that were folded into the cell. */
  readonly foldsAtoms?: boolean;
  /** Whether its terms are those of all atoms within a cutoff, which shows each atom's image. */
  readonly listsNeighbours?: boolean;
  /** Why there is no supercell of it. */
  readonly singleCell?: string;
}

/** The crystal with its orbitals at these atoms, and with their lattice if they have one. */
export function placedCrystal(file: CrystalFile, given: Atoms): Crystal {
  const { crystal, shares, foldsAtoms, listsNeighbours, singleCell } = file;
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
    // Which face DFTB+ chose for an atom on one is rounding, and only its terms tell.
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
  const placed = { ...crystal, vectors, orbitals, periodic, unplaced: undefined };
  if (!listsNeighbours || isMolecule || singleCell) return placed;
  const { offsets, worst } = imagesOf(placed, vectors, () => 1);
  if (worst.excess < MISFIT) return withOffsets(placed, offsets);
  // A cluster's file has no images, whatever box its atoms are given in.
  if (!leavesCell(crystal)) return placedCrystal({ crystal, shares }, given);
  throw new InputError(
    `these are not the atoms of the Hamiltonian's run: it joins atoms ${atomOf[worst.from] + 1} ` +
      `and ${atomOf[worst.to] + 1}, counting from 1, across cells in which they are not neighbours`,
  );
}

function withOffsets(crystal: Crystal, offsets: readonly number[][]): Crystal {
  const orbitals = crystal.orbitals.map((orbital, k) => ({ ...orbital, offset: offsets[k] }));
  return { ...crystal, orbitals };
}

/** Where all up rows come first, the atoms come round once for each spin. */
function atomOfEachOrbital(atoms: CheckedAtoms, { orbitals, spin }: Crystal): Int32Array {
  const inTurn = atomOfEachSite(atoms, orbitals.length);
  if (spin !== "spinors-up-first" || atoms.species.length === orbitals.length) return inTurn;
  return inTurn.map((_, k) => inTurn[(2 * k) % orbitals.length]);
}

/** Whether any term joins two cells. */
function leavesCell({ hamiltonian }: Crystal): boolean {
  return hamiltonian.places.some((index, k) => k % 5 < 3 && index !== 0);
}
