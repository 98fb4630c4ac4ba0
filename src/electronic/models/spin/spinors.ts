import { zeros } from "../../../linalg/complex.js";
import type { Geometry } from "../../../linalg/geometry.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { joinedCouplings, type Couplings, type Crystal } from "../../system/crystal.js";
import { FORMULAS, type Formula } from "../../system/formulas.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { spinRowsOf } from "../../system/spin.js";
import { MAX_INDEX } from "../supercell.js";

/** H ⊗ 1: each row becomes two, up then down. A system of spinors stays as it is. */
export function asSpinors(system: Hamiltonian): Hamiltonian {
  const rows = spinRowsOf(system);
  if (rows === "channel") {
    throw new InputError("the system is one spin channel, which has no second spin for spinors");
  }
  if (rows) return system;
  return interleaved(system, system);
}

/** H↑ ⊕ H↓ of two systems on the same sites, which may differ in their orbitals' centres. */
export function interleaved(up: Hamiltonian, down: Hamiltonian): Hamiltonian {
  if (up.structure) throw new InputError("bare atoms have no orbitals to make spinors of");
  if (up.mass) throw new InputError("the compact stencil takes no spinors: use another");
  const {
    overlap,
    geometry,
    crystal,
    species,
    outline,
    phases,
    trimmed,
    [FORMULAS]: formulas,
  } = up;
  const potential = up.overlapPotential ?? down.overlapPotential;
  return {
    ...up,
    spin: "spinors",
    matrix: inTurn(up.matrix, down.matrix),
    ...(overlap && { overlap: inTurn(overlap, down.overlap ?? overlap) }),
    ...(crystal && { crystal: cellInTurn(crystal, down.crystal ?? crystal) }),
    ...(geometry && { geometry: doubledGeometry(geometry, down.geometry) }),
    ...(species && { species: paired(species) }),
    ...(outline && {
      outline: {
        ...outline,
        species: outline.species && paired(outline.species),
        names: outline.names && paired(outline.names),
      },
    }),
    ...(phases && { phases: { ...phases, places: paired(phases.places, down.phases?.places) } }),
    ...(potential && {
      overlapPotential: valuesInTurn(up.overlapPotential, down.overlapPotential),
    }),
    ...(trimmed && {
      trimmed: {
        slots: bothRows(trimmed.slots),
        onSite: valuesInTurn(trimmed.onSite, down.trimmed?.onSite),
        onOverlap: valuesInTurn(trimmed.onOverlap, down.trimmed?.onOverlap),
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

export const paired = <T>(ups: readonly T[], downs = ups): T[] =>
  ups.flatMap((item, k) => [item, downs[k]]);

/** With two rows for each site. */
export function doubledGeometry(up: Geometry, down = up): Geometry {
  const { lattice, positions } = up;
  const slots = lattice?.slots && { slots: bothRows(lattice.slots) };
  return {
    ...up,
    ...(positions && { positions: valuesInTurn(positions, down.positions, 3) }),
    ...(lattice && { lattice: { ...lattice, orbitals: 2 * lattice.orbitals, ...slots } }),
  };
}

function cellInTurn(up: Crystal, down: Crystal): Crystal {
  const ofSpin = ({ places, values }: Couplings, spin: number): Couplings => ({
    places: places.map((index, p) => (p % 5 < 3 ? index : 2 * index + spin)),
    values,
  });
  const both = (a: Couplings, b = a): Couplings => joinedCouplings(ofSpin(a, 0), ofSpin(b, 1));
  return {
    ...up,
    spin: "spinors",
    orbitals: paired(up.orbitals, down.orbitals),
    hamiltonian: both(up.hamiltonian, down.hamiltonian),
    overlap: up.overlap && both(up.overlap, down.overlap),
    ...(up.neutral !== undefined && { neutral: up.neutral / 2 }),
  };
}

export function inTurn(up: SparseMatrix, down: SparseMatrix): SparseMatrix {
  const [size, count] = [2 * up.size, up.columns.length + down.columns.length];
  const [what, complex] = [`spinors with ${count} matrix entries`, Boolean(up.im ?? down.im)];
  requireMemory((complex ? 20 : 12) * count, what);
  if (count > MAX_INDEX) throw new InputError(`${what} are past the limit of ${MAX_INDEX}`);
  const [rowStart, columns] = [new Int32Array(size + 1), new Int32Array(count)];
  const values = zeros(count, complex);
  for (let row = 0, at = 0; row < size; rowStart[++row] = at) {
    const half = row & 1 ? down : up;
    for (let e = half.rowStart[row >> 1]; e < half.rowStart[(row >> 1) + 1]; e++, at++) {
      columns[at] = 2 * half.columns[e] + (row & 1);
      values.re[at] = half.re[e];
      if (values.im && half.im) values.im[at] = half.im[e];
    }
  }
  return { size, rowStart, columns, ...values };
}

/** Runs of `width` values from each in turn. One that is absent is all zeros. */
function valuesInTurn(up?: Float64Array, down?: Float64Array, width = 1): Float64Array {
  return new Float64Array(2 * ((up ?? down)?.length ?? 0)).map((_, k) => {
    const run = Math.floor(k / width);
    return (run % 2 ? down : up)?.[(run >> 1) * width + (k % width)] ?? 0;
  });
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
