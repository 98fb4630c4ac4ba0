import { hermitianDefect, hermitianPart, ROUNDING_DEFECT } from "../../linalg/sparse/hermitian.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { termsOf, type Crystal } from "../system/crystal.js";
import { FORMULAS } from "../system/formulas.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { assemble, type Sample } from "./assemble.js";
import { folded } from "./hoppings.js";
import { FIELD_NEEDS_PLACES, fractionalPlaces, magneticFaces } from "./magnetic.js";
import { sitePositions } from "./positions.js";
import { potentialTerms } from "./potential.js";
import { occupiedSlots } from "./region.js";
import type { LatticeOptions } from "./spec.js";
import { plus } from "./sum.js";
import { describeSupercell, latticeOf, padded } from "./supercell.js";
import { COMPUTED_TERMS, listedSource, type TermSource } from "./term-source.js";

/** Up to this many terms in a cell, listing them once beats making them in every cell. */
const FEW_TERMS = 200_000;

/**
 * A supercell of a crystal, with its field, its shape, its vacancies and its potential.
 * `isHermitian` says that the crystal is so by construction, and that any defect is rounding.
 */
export function sampleOf(
  crystal: Crystal,
  options: LatticeOptions,
  isHermitian = false,
): Hamiltonian {
  const plain = describeSupercell({ ...options, orbitals: crystal.orbitals.length });
  const faces = magneticFaces(crystal, options, plain);
  const places = faces.length > 0 ? fractionalPlaces(crystal) : undefined;
  if (places && crystal.unplaced) throw new InputError(FIELD_NEEDS_PLACES);
  const orbitals = places?.map((position) => ({ position, energy: 0 })) ?? plain.orbitals;
  const supercell = { ...plain, orbitals };
  const { slots, trimmed } = occupiedSlots(crystal, options, supercell);
  const sample = { supercell, faces, slots };
  const [matrix, overlap] = (["hamiltonian", "overlap"] as const).map((part) => {
    const terms = sourceFor(crystal, part, sample);
    return terms && repeated(terms, sample, isHermitian);
  }) as [SparseMatrix, SparseMatrix?];

  const lattice = { ...latticeOf(supercell), ...(sample.slots && { slots: sample.slots }) };
  const geometry = {
    lattice,
    ...(crystal.vectors && { positions: sitePositions(crystal, lattice) }),
    ...(crystal.lengthUnit && { lengthUnit: crystal.lengthUnit }),
  };
  const { twist, periodic } = supercell;
  const phases = { faces, twist, periodic, places: supercell.orbitals.map((o) => o.position) };
  const origin = { unit: crystal.unit, geometry, crystal, phases };
  const [bare, { shape }] = [new Float64Array(trimmed?.length ?? 0), options];
  const cuts = {
    ...(trimmed && { trimmed: { slots: trimmed, onSite: bare, onOverlap: bare } }),
    ...(shape && { [FORMULAS]: { potentials: [], shape } }),
  };
  const model = { matrix, ...(overlap && { overlap }), ...origin, ...cuts };
  const { onSite = [], overlapTerm, additions } = potentialTerms(model, options);
  for (let site = 0; site < onSite.length; site++) {
    matrix.re[findEntry(matrix, site, site)] += onSite[site];
  }
  return { ...model, ...additions, ...(overlapTerm && { matrix: plus(matrix, overlapTerm) }) };
}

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

function sourceFor(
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
  const terms = termsOf(couplings);
  return listedSource(faces.length > 0 ? terms : folded(terms, supercell), orbitals);
}

function repeated(terms: TermSource, sample: Sample, isHermitian: boolean): SparseMatrix {
  const { matrix, isRounded } = assemble(terms, sample);
  if (terms.isExact && !isRounded) return matrix;

  // Sums and phases round differently in the two triangles. A larger defect is in the caller's
  // list, and is left for the calculation to judge.
  const defect = hermitianDefect(matrix);
  const isRounding = defect && (isHermitian || defect.relative <= ROUNDING_DEFECT);
  return isRounding ? hermitianPart(matrix) : matrix;
}
