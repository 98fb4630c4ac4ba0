// Values on the operators' slots, as matrices and as systems.
import { mapParts, type Values } from "../../../linalg/complex.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { fromTriplets, tripletsOf } from "../../../linalg/sparse/triplets.js";
import { byCell, type CellBlock } from "../../density/mesh/terms.js";
import { asSpinors } from "../../models/spin/spinors.js";
import { couplingsFrom, termsOf, type Couplings, type Crystal } from "../../system/crystal.js";
import type { Term } from "../../system/crystal.js";
import { scaled } from "../../system/frame.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { spinRowsOf } from "../../system/spin.js";
import type { Basis } from "./basis.js";
import type { Operators } from "./operators.js";

export function couplingsOn({ pattern, rows, cells }: Operators, { re, im }: Values): Couplings {
  const [places, values] = [new Int32Array(5 * re.length), new Float64Array(2 * re.length)];
  for (let row = 0; row < pattern.size; row++) {
    for (let e = pattern.rowStart[row]; e < pattern.rowStart[row + 1]; e++) {
      places.set(cells[Math.floor(row / rows)], 5 * e);
      places[5 * e + 3] = row % rows;
      places[5 * e + 4] = pattern.columns[e];
      values[2 * e] = re[e];
      values[2 * e + 1] = im?.[e] ?? 0;
    }
  }
  return { places, values };
}

/** The sum over the cells. */
export function atGamma({ pattern, rows: size }: Operators, values: Values): SparseMatrix {
  if (pattern.size === size) return { ...pattern, ...values };
  const all = tripletsOf({ ...pattern, ...values });
  return fromTriplets({ ...all, size, rows: all.rows.map((row) => row % size) });
}

/** The part between electrons, with both spins where a row holds both. */
export function electronBlocks(
  operators: Operators,
  { spin, isSplit, up, down, orbitalOf }: Basis,
  values: Values,
): CellBlock[] {
  const step = operators.isPaired ? 2 : 1;
  const all = couplingsOn(
    operators,
    mapParts(values, (part) => part.map((x) => spin * x)),
  );
  function* kept(): Generator<Term> {
    for (const term of termsOf(all)) {
      const [from, to] = [term.from / step, term.to / step];
      if (!Number.isInteger(from) || !Number.isInteger(to)) continue;
      yield { ...term, from, to };
      // Where no spin turns over, the rest of a 2 × 2 block is known to be 0.
      const other = up[orbitalOf[from]] + down[orbitalOf[from]] - from;
      if (isSplit) yield { ...term, from: other, to, re: 0, im: 0 };
    }
  }
  return byCell(operators.rows / step, [couplingsFrom(kept())]);
}

/** All that the system says of its sites, with each row twice if there are holes. */
export function sitesOf({ system }: Basis, isPaired: boolean): Hamiltonian {
  const { matrix, geometry, unit, species, outline, crystal } = system;
  const sites = { matrix, geometry, unit, species, outline, crystal };
  if (!isPaired) return { ...sites, spin: spinRowsOf(system) };
  // Only the places are doubled here, as a spinor's are. A level holds one quasiparticle.
  const doubled = asSpinors({ ...sites, crystal: crystal && { ...crystal, spin: undefined } });
  return { ...doubled, spin: "channel" };
}

/**
 * The system in its mean field. On a mesh it is one cell of a new crystal. Otherwise its crystal
 * is the bare one, of which leads are made: with pairing, for electrons and holes about μ.
 */
export function meanFieldSystem(
  basis: Basis,
  operators: Operators,
  slopes: Float64Array,
  mu: number,
): Hamiltonian {
  const { system, mesh, s } = basis;
  const { isPaired } = operators;
  const [h, overlap] = [operators.hamiltonian(slopes, isPaired ? mu : 0), s && operators.overlap()];
  const { crystal, ...sites } = sitesOf(basis, isPaired);
  const matrices = {
    matrix: atGamma(operators, h),
    overlap: overlap && atGamma(operators, overlap),
  };
  if (mesh && crystal) {
    const terms = {
      hamiltonian: couplingsOn(operators, h),
      overlap: overlap && couplingsOn(operators, overlap),
    };
    return { ...asOneCell({ ...sites, ...matrices }, { ...crystal, ...terms }), unsized: true };
  }
  if (!isPaired) return { ...system, ...matrices, electrons: undefined };
  // A field turns electrons and holes opposite ways, which no crystal can state.
  const isPlain =
    !system.phases?.faces.some(({ flux }) => flux) && !system.phases?.twist.some(Boolean);
  const bare = isPlain && crystal && system.crystal && withHoles(system.crystal, crystal, mu);
  return { ...sites, ...matrices, ...(bare && { crystal: bare }) };
}

function withHoles(
  { hamiltonian, overlap, orbitals }: Crystal,
  doubled: Crystal,
  mu: number,
): Crystal {
  const metric = overlap
    ? [...termsOf(overlap)]
    : orbitals.map((_, from) => ({ dx: 0, dy: 0, dz: 0, from, to: from, re: 1, im: 0 }));
  const both = (terms: Term[], sign: number): Couplings =>
    couplingsFrom(
      terms.flatMap(({ from, to, re, im, ...cell }) => [
        { ...cell, from: 2 * from, to: 2 * to, re, im },
        { ...cell, from: 2 * from + 1, to: 2 * to + 1, re: sign * re, im: -sign * im },
      ]),
    );
  const shift = metric.map((term) => ({ ...term, re: -mu * term.re, im: -mu * term.im }));
  return {
    ...doubled,
    spin: "channel",
    neutral: undefined,
    hamiltonian: both([...termsOf(hamiltonian), ...shift], -1),
    overlap: overlap && both(metric, 1),
  };
}

function asOneCell(sample: Hamiltonian, crystal: Crystal): Hamiltonian {
  const { lattice, positions } = sample.geometry ?? {};
  const { size = [1], periodic = [true], slots } = lattice ?? {};
  const orbitals = Array.from({ length: sample.matrix.size }, (_, row) => {
    const { name, species } = crystal.orbitals[(slots?.[row] ?? row) % crystal.orbitals.length];
    const offset = positions && [...positions.subarray(3 * row, 3 * row + 3)];
    return { name, species, position: [0, 0, 0], offset };
  });
  const isCell = size.every((cells) => cells === 1) && !slots;
  const wider = {
    orbitals,
    vectors: crystal.vectors?.map((vector, axis) => scaled(vector, size[axis])),
    suggestedPath: undefined,
  };
  return {
    ...sample,
    crystal: { ...crystal, spin: sample.spin, ...(!isCell && wider) },
    geometry: {
      ...sample.geometry,
      lattice: { size: size.map(() => 1), periodic, orbitals: orbitals.length },
    },
  };
}
