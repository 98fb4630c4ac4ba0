/** Atoms that have no Hamiltonian yet travel as a system with one site for each, and no couplings. */
import { emptyMatrix } from "../../../linalg/sparse/matrix.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { couplingsFrom } from "../../system/crystal.js";
import { combination, scaled } from "../../system/frame.js";
import type { Hamiltonian, System } from "../../system/hamiltonian.js";
import { isCellMatrix } from "../cell-matrix.js";
import { cellOf } from "../positions.js";
import { recut } from "../recut.js";
import type { CellMatrix } from "../spec.js";
import { checkSize, padded } from "../supercell.js";
import { checkAtoms, type Atoms, type CheckedAtoms } from "./atoms.js";

/** Anything else is returned as it is. */
export function asSystem(given: System | Atoms): System {
  const isAtoms =
    typeof given === "object" && given !== null && "positions" in given && !("matrix" in given);
  return isAtoms ? bareAtoms(given) : (given as System);
}

export function bareAtoms(atoms: Atoms, supercell?: readonly number[] | CellMatrix): Hamiltonian {
  const cell = checkAtoms(atoms);
  const { positions, species, vectors, periodic } = isCellMatrix(supercell)
    ? inNewCell(cell, supercell)
    : supercell
      ? repeated(cell, supercell)
      : cell;
  const size = species.length;
  const periods = vectors.map((vector, axis) => (periodic[axis] ? vector : null));
  return {
    matrix: emptyMatrix(size),
    unit: "ev",
    geometry: { positions, ...(periodic.includes(true) && { periods }) },
    species,
    structure: { positions, species: [...species], vectors, periodic },
  };
}

function inNewCell(atoms: CheckedAtoms, supercell: CellMatrix): CheckedAtoms {
  const { positions, species, vectors, periodic } = atoms;
  const orbitals = species.map((kind, atom) => {
    return {
      position: [0, 0, 0],
      offset: [...positions.subarray(3 * atom, 3 * atom + 3)],
      species: kind,
    };
  });
  const cell = { dimension: 3, vectors, periodic, orbitals, hamiltonian: couplingsFrom([]) };
  const larger = recut(cell, { size: [1, 1, 1], supercell });
  return {
    positions: Float64Array.from(larger.orbitals.flatMap(({ offset = [] }) => offset)),
    species: larger.orbitals.map((orbital) => orbital.species as string),
    vectors: larger.vectors ?? vectors,
    periodic,
  };
}

/** Cell by cell, in row-major order. */
function repeated(
  { positions, species, vectors, periodic }: CheckedAtoms,
  supercell: readonly number[],
): CheckedAtoms {
  const size = padded(checkSize(supercell), 1);
  const open = size.findIndex((cells, axis) => cells > 1 && !periodic[axis]);
  if (open >= 0)
    throw new InputError(
      `the structure is not periodic along axis ${open + 1}, which can only be one open cell`,
    );
  const cells = size[0] * size[1] * size[2];
  requireMemory(1e3 * cells * species.length, `a structure of ${cells * species.length} atoms`);
  const shifts = Array.from({ length: cells }, (_, cell) =>
    combination(cellOf(cell, size, 1), vectors),
  );
  const { length } = positions;
  return {
    positions: new Float64Array(cells * length).map(
      (_, k) => positions[k % length] + shifts[Math.floor(k / length)][k % 3],
    ),
    species: shifts.flatMap(() => species),
    vectors: vectors.map((vector, axis) => scaled(vector, size[axis])),
    periodic,
  };
}
