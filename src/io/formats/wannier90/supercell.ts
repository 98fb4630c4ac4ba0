import type { Hamiltonian } from "../../../electronic/hamiltonian.js";
import { buildModel } from "../../../electronic/models/builder.js";
import { cellOf } from "../../../electronic/models/positions.js";
import type { Boundary, Hopping } from "../../../electronic/models/spec.js";
import { checkSize, padded } from "../../../electronic/models/supercell.js";
import { InputError } from "../../../linalg/errors.js";
import type { WannierModel } from "./blocks.js";

/** A piece of the crystal. An axis that `size` leaves out has one cell, and no index in results. */
export function buildSupercell(
  model: WannierModel,
  size: readonly number[],
  boundary: Boundary | readonly Boundary[] = "periodic",
): Hamiltonian {
  const axes = checkSize(size).length;
  if (Array.isArray(boundary) && boundary.length !== axes) {
    throw new InputError(
      `give one boundary, or one for each of the ${axes} axes; got ${boundary.length}`,
    );
  }
  const { orbitals } = model;
  const { matrix, geometry } = buildModel({
    size: padded(size, 1),
    boundary: Array.isArray(boundary) ? padded<Boundary>(boundary, "periodic") : boundary,
    orbitals,
    hoppings: hoppingsOf(model),
    addConjugates: false,
  });
  const periodic = geometry?.lattice?.periodic.slice(0, axes) ?? [];
  const lattice = { size: [...size], periodic, orbitals };
  const positions = positionsOf(model, size, matrix.size);
  return { matrix, unit: "ev", geometry: positions ? { lattice, positions } : { lattice } };
}

function* hoppingsOf({ blocks }: WannierModel): Generator<Hopping> {
  for (const { cell, matrix } of blocks) {
    const { rowStart, columns, re, im } = matrix;
    for (let from = 0; from < matrix.size; from++) {
      for (let e = rowStart[from]; e < rowStart[from + 1]; e++) {
        yield { cell, from, to: columns[e], value: { re: re[e], im: im ? im[e] : 0 } };
      }
    }
  }
}

/** Each site lies at its orbital's centre, moved by its cell's lattice vector. */
function positionsOf(
  { orbitals, vectors, centres }: WannierModel,
  size: readonly number[],
  sites: number,
): Float64Array | undefined {
  if (!vectors) return undefined;
  const [a, b, c] = vectors;
  const positions = new Float64Array(3 * sites);
  for (let site = 0; site < sites; site++) {
    const [i, j, k] = cellOf(site, size, orbitals);
    for (let d = 0; d < 3; d++) {
      positions[3 * site + d] =
        (centres?.[site % orbitals][d] ?? 0) + i * a[d] + j * b[d] + k * c[d];
    }
  }
  return positions;
}
