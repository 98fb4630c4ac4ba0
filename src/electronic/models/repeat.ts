// A crystal's matrices on the sites of a sample.
import { hermitianDefect, hermitianPart, ROUNDING_DEFECT } from "../../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { type Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { assemble, assembleByHalves, type Sample } from "./assemble.js";
import { folded } from "./hoppings.js";
import { describeSupercell, padded } from "./supercell.js";
import { COMPUTED_TERMS, listedSource, pairsOff, type TermSource } from "./term-source.js";

/** Up to this many terms in a cell, listing them once beats making them in every cell. */
const FEW_TERMS = 200_000;

/** From so many cells on, checking that the terms are Hermitian beats checking their matrix. */
const MANY_CELLS = 200;

/** How a system was cut from its crystal, along three axes. One that its lattice leaves out has one cell. */
export function layoutOf({ geometry, phases }: Hamiltonian, crystal: Crystal): Sample {
  const { size = [1], periodic: own = [], slots } = geometry?.lattice ?? {};
  const periodic = [0, 1, 2].map(
    (axis) =>
      own[axis] ?? phases?.periodic[axis] ?? crystal.periodic?.[axis] ?? axis < crystal.dimension,
  );
  const orbitals = crystal.orbitals.map(({ position }, k) => ({
    position: padded(phases?.places[k] ?? position, 0),
  }));
  const plain = describeSupercell({ size: padded(size, 1), orbitals });
  const supercell = { ...plain, periodic, twist: phases?.twist ?? [0, 0, 0] };
  return { supercell, faces: phases?.faces ?? [], slots };
}

/** A crystal's H, or its S if it has one, on the sites of a sample. */
export function matrixOn(
  crystal: Crystal,
  part: "hamiltonian" | "overlap",
  sample: Sample,
): SparseMatrix {
  return assemble(sourceFor(crystal, part, sample) as TermSource, sample).matrix;
}

export function sourceFor(
  crystal: Crystal,
  part: "hamiltonian" | "overlap",
  { supercell, faces }: Sample,
): TermSource | undefined {
  const orbitals = crystal.orbitals.length;
  const computed = COMPUTED_TERMS.get(crystal)?.[part];
  const count = computed?.room.reduce((sum, terms) => sum + terms, 0) ?? 0;
  if (computed && (supercell.slotCount === orbitals || count > FEW_TERMS)) return computed;
  const couplings = crystal[part];
  if (!couplings) return undefined;
  const terms = faces.length > 0 ? couplings : folded(couplings, supercell);
  const isExact = supercell.slotCount >= MANY_CELLS * orbitals && pairsOff(terms);
  return { ...listedSource(terms, orbitals), isExact };
}

export function repeated(terms: TermSource, sample: Sample, isHermitian: boolean): SparseMatrix {
  const mirrored = terms.isExact && terms.halves && assembleByHalves(terms, sample);
  if (mirrored) return mirrored;
  const { matrix, isRounded } = assemble(terms, sample);
  if (terms.isExact && !isRounded) return matrix;

  // Sums and phases round differently in the two triangles. A larger defect is in the caller's
  // list, and is left for the calculation to judge.
  const defect = hermitianDefect(matrix);
  const isRounding = defect && (isHermitian || defect.relative <= ROUNDING_DEFECT);
  return isRounding ? hermitianPart(matrix) : matrix;
}
