import { mapParts } from "../../../linalg/complex.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { couplingsFrom, termsOf, type Couplings, type Crystal } from "../../system/crystal.js";
import { FORMULAS, type Formula } from "../../system/formulas.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { spinRowsOf } from "../../system/spin.js";
import { MAX_INDEX } from "../supercell.js";
import { spinorTerms } from "./matrix-terms.js";

/** H ⊗ 1: each row becomes two, up then down. A system of spinors stays as it is. */
export function asSpinors(system: Hamiltonian): Hamiltonian {
  const rows = spinRowsOf(system);
  if (rows === "channel") {
    throw new InputError("the system is one spin channel, which has no second spin for spinors");
  }
  if (rows) return system;
  if (system.structure) throw new InputError("bare atoms have no orbitals to make spinors of");
  if (system.mass) throw new InputError("the compact stencil takes no spinors: use another");
  const { overlap, geometry, crystal, species, outline, phases, overlapPotential } = system;
  const { trimmed, [FORMULAS]: formulas } = system;
  const { lattice, positions } = geometry ?? {};
  return {
    ...system,
    spin: "spinors",
    matrix: spinorMatrix(system.matrix),
    ...(overlap && { overlap: spinorMatrix(overlap) }),
    ...(crystal && { crystal: spinorCrystal(crystal) }),
    ...(geometry && {
      geometry: {
        ...geometry,
        ...(positions && { positions: twice(positions, 3) }),
        ...(lattice && {
          lattice: {
            ...lattice,
            orbitals: 2 * lattice.orbitals,
            ...(lattice.slots && { slots: bothRows(lattice.slots) }),
          },
        }),
      },
    }),
    ...(species && { species: paired(species) }),
    ...(outline && {
      outline: {
        ...outline,
        species: outline.species && paired(outline.species),
        names: outline.names && paired(outline.names),
      },
    }),
    ...(phases && { phases: { ...phases, places: paired(phases.places) } }),
    ...(overlapPotential && { overlapPotential: twice(overlapPotential) }),
    ...(trimmed && {
      trimmed: {
        slots: bothRows(trimmed.slots),
        onSite: twice(trimmed.onSite),
        onOverlap: twice(trimmed.onOverlap),
      },
    }),
    ...(formulas && {
      [FORMULAS]: {
        ...formulas,
        potentials: formulas.potentials.map((p) => ({ ...p, formula: onBothRows(p.formula) })),
      },
    }),
  };
}

export const paired = <T>(items: readonly T[]): T[] => items.flatMap((item) => [item, item]);

function spinorCrystal(crystal: Crystal): Crystal {
  const { orbitals, hamiltonian, overlap, neutral } = crystal;
  const doubled = (terms: Couplings): Couplings => couplingsFrom(spinorTerms(termsOf(terms)));
  return {
    ...crystal,
    spin: "spinors",
    orbitals: paired(orbitals),
    hamiltonian: doubled(hamiltonian),
    overlap: overlap && doubled(overlap),
    ...(neutral !== undefined && { neutral: neutral / 2 }),
  };
}

function spinorMatrix(matrix: SparseMatrix): SparseMatrix {
  const { size, rowStart, columns } = matrix;
  const count = 2 * columns.length;
  const what = `spinors with ${count} matrix entries`;
  requireMemory((matrix.im ? 24 : 16) * count, what);
  if (count > MAX_INDEX) throw new InputError(`${what} are past the limit of ${MAX_INDEX}`);
  const starts = new Int32Array(2 * size + 1);
  const [source, targets] = [new Int32Array(count), new Int32Array(count)];
  for (let row = 0, at = 0; row < 2 * size; starts[++row] = at) {
    for (let e = rowStart[row >> 1]; e < rowStart[(row >> 1) + 1]; e++) {
      source[at] = e;
      targets[at++] = 2 * columns[e] + (row & 1);
    }
  }
  const values = mapParts(matrix, (part) => new Float64Array(count).map((_, e) => part[source[e]]));
  return { size: 2 * size, rowStart: starts, columns: targets, ...values };
}

/** Each run of `width` values, twice. */
function twice(values: Float64Array, width = 1): Float64Array {
  return new Float64Array(2 * values.length).map(
    (_, k) => values[Math.floor(k / (2 * width)) * width + (k % width)],
  );
}

function bothRows(slots: Int32Array): Int32Array {
  return new Int32Array(2 * slots.length).map((_, row) => 2 * slots[row >> 1] + (row & 1));
}

function onBothRows(formula: Formula): Formula {
  const { atEach } = formula;
  const halved = (rows: Float64Array): Float64Array => rows.map((row) => row >> 1);
  return Object.assign(
    (x: number, y: number, z: number, row: number) => formula(x, y, z, row >> 1),
    atEach && { atEach: (...at: Float64Array[]) => atEach(...at.with(3, halved(at[3]))) },
  );
}
