import { isDense, toSparse, type MatrixLike } from "../../linalg/sparse/convert.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import type { Hamiltonian, System, SystemParts } from "./hamiltonian.js";

/** A system in any accepted form, with its matrices compressed. One that is so is returned as it is. */
export function toHamiltonian(system: System): Hamiltonian {
  if (!hasParts(system)) return { matrix: toSparse(system), ...denseMark(system) };
  const matrix = toSparse(system.matrix);
  const overlap = system.overlap && companionOf(matrix, system.overlap, "the overlap");
  const mass = system.mass && companionOf(matrix, system.mass, "the mass matrix");
  const isUnchanged =
    matrix === system.matrix && overlap === system.overlap && mass === system.mass;
  const parts = isUnchanged
    ? system
    : {
        ...system,
        matrix,
        ...(overlap && { overlap }),
        ...(mass && { mass }),
        ...denseMark(system.matrix),
        ...denseMark(system.overlap),
      };
  return parts as Hamiltonian;
}

export function denseMark(input: MatrixLike | undefined): Pick<Hamiltonian, "dense"> {
  return isDense(input) ? { dense: true } : {};
}

/** A matrix that goes with the Hamiltonian's, compressed. */
export function companionOf(matrix: SparseMatrix, input: MatrixLike, name: string): SparseMatrix {
  const sparse = toSparse(input);
  if (sparse.size === matrix.size) return sparse;
  throw new InputError(`${name} has ${sparse.size} rows, but the Hamiltonian has ${matrix.size}`);
}

function hasParts(system: System): system is SystemParts {
  return typeof system === "object" && system !== null && "matrix" in system;
}
