import { mapParts, pick } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { restricted } from "../../linalg/sparse/pattern.js";
import { InputError } from "../../support/errors.js";
import { refuseUnknownOptions, WARNS } from "../../support/option-names.js";
import type { Optional } from "../../support/tables.js";
import { toHamiltonian } from "../system/forms.js";
import { dot, duals } from "../system/frame.js";
import type { Hamiltonian, System } from "../system/hamiltonian.js";
import { spinRowsOf, upRowOf } from "../system/spin.js";
import { magneticFaces } from "./magnetic.js";
import { hoppingTurns, rotated } from "./phases.js";
import { keepInside, keptIndices, NOTHING_AFTER_TRIM, requireSome } from "./region.js";
import { LATTICE_NAMES, REGION_NAMES } from "./spec.js";
import { atomOfEachSite, checkAtoms, type Atoms, type CheckedAtoms } from "./structure/atoms.js";
import { describeSupercell } from "./supercell.js";
import { firstOfKind, nextOfKind, removeDangling } from "./trim.js";
import { vacantSlots } from "./vacancies.js";

const { vacancies, seed } = LATTICE_NAMES;
const PLACED_NAMES = { ...REGION_NAMES, vacancies, seed, ...WARNS };

/** What can be done to a finished matrix once its sites have positions. */
export interface PlacedOptions extends Optional<typeof PLACED_NAMES> {}

/** A finished matrix with its sites at these atoms; then in a field, and cut, as the options say. */
export function withPositions(
  system: System,
  atoms: Atoms,
  options: PlacedOptions = {},
): Hamiltonian {
  refuseUnknownOptions("withPositions", options, PLACED_NAMES);
  const given = toHamiltonian(system);
  if (given.geometry?.lattice || given.mass) {
    throw new InputError("withPositions is for a bare matrix: a model takes these options itself");
  }
  const checked = checkAtoms(atoms);
  const atomOf = atomOfEachSite(checked, given.matrix.size);
  const positions = new Float64Array(3 * atomOf.length).map(
    (_, k) => checked.positions[3 * atomOf[Math.floor(k / 3)] + (k % 3)],
  );
  const species = Array.from(atomOf, (atom) => checked.species[atom]);
  const periods = checked.vectors.map((vector, axis) => (checked.periodic[axis] ? vector : null));
  const geometry = { positions, ...(periods.some(Boolean) && { periods }) };
  const placed = { ...given, geometry, species };
  return cutMatrix(inField(placed, positions, checked, options), options);
}

/** Peierls phases on H and S. Across a periodic face, a bond is taken to the nearest image. */
function inField(
  system: Hamiltonian,
  positions: Float64Array,
  { vectors, periodic }: CheckedAtoms,
  { field }: PlacedOptions,
): Hamiltonian {
  if (field === undefined) return system;
  const boundary = periodic.map((repeats) => (repeats ? "periodic" : "open"));
  const supercell = describeSupercell({ size: [1, 1, 1], boundary });
  const faces = magneticFaces({ vectors }, { field }, supercell);
  if (faces.length === 0) return system;
  const axes = duals(vectors);
  const places = Array.from({ length: system.matrix.size }, (_, site) =>
    axes.map((dual) => dot(dual, [...positions.subarray(3 * site, 3 * site + 3)])),
  );
  const turned = (matrix: SparseMatrix): SparseMatrix => {
    const { rowStart, columns } = matrix;
    const [re, im] = [matrix.re.slice(), matrix.im?.slice() ?? new Float64Array(columns.length)];
    places.forEach((u, row) => {
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        if (re[e] === 0 && im[e] === 0) continue;
        const w = places[columns[e]];
        const v = w.map((along, k) => (periodic[k] ? along - Math.round(along - u[k]) : along));
        if (v.some((along, k) => periodic[k] && Math.abs(along - u[k]) > 0.499)) {
          throw new InputError(
            `sites ${row} and ${columns[e]}, counting from 0, are half a periodic cell apart, ` +
              "so their bond has no one path through the field",
          );
        }
        const turns = hoppingTurns(supercell, faces, u, v, w);
        ({ re: re[e], im: im[e] } = rotated({ re: re[e], im: im[e] }, turns));
      }
    });
    return { ...matrix, re, im };
  };
  const { matrix, overlap } = system;
  return { ...system, matrix: turned(matrix), ...(overlap && { overlap: turned(overlap) }) };
}

/** A finished matrix less its vacancies, what is outside the shape, and dangling sites. */
export function cutMatrix(system: Hamiltonian, options: PlacedOptions): Hamiltonian {
  const { vacancies, shape, trim } = options;
  if (vacancies === undefined && shape === undefined && !trim) return system;
  const { matrix, overlap, species } = system;
  const positions = system.geometry?.positions;
  const up = upRowOf(spinRowsOf(system), matrix.size);
  const atoms = firstOfKind(
    matrix.size,
    (site) => positions?.subarray(3 * up(site), 3 * up(site) + 3).join() ?? up(site),
  );
  const cell = describeSupercell({ size: [1], orbitals: matrix.size });
  const listed = Array.isArray(vacancies) ? vacancies.map((site) => [0, site].flat()) : vacancies;
  const kept = vacantSlots({ ...options, vacancies: listed }, cell, atoms).map((gone) => 1 - gone);
  requireSome(kept, "the vacancies leave no site");
  if (shape !== undefined) {
    if (!positions) throw new InputError("a shape needs the sites' positions (--positions)");
    keepInside(kept, shape, positions, up);
  }
  if (trim) trimMatrix(kept, matrix, atoms);

  const sites = keptIndices(kept);
  if (sites.length === matrix.size) return system;
  return {
    ...system,
    // The count that a file states is for all its sites.
    electrons: undefined,
    matrix: submatrix(matrix, sites),
    overlap: overlap && submatrix(overlap, sites),
    geometry: positions && {
      ...system.geometry,
      positions: positions.filter((_, k) => kept[Math.floor(k / 3)]),
    },
    species: species?.filter((_, site) => kept[site]),
  };
}

function trimMatrix(kept: Uint8Array, matrix: SparseMatrix, atoms: Int32Array): void {
  const { rowStart, columns, re, im } = matrix;
  const next = nextOfKind(atoms);
  const nodes = kept.map((isKept, site) => (atoms[site] === site ? isKept : 0));
  removeDangling(nodes, (node, visit) => {
    for (let row = node; row >= 0; row = next[row]) {
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        if (atoms[columns[e]] !== node && (re[e] || im?.[e])) visit(atoms[columns[e]], 0);
      }
    }
  });
  atoms.forEach((node, site) => (kept[site] = nodes[node]));
  requireSome(kept, NOTHING_AFTER_TRIM);
}

function submatrix(matrix: SparseMatrix, sites: Int32Array): SparseMatrix {
  const [pattern, entries] = restricted(matrix, sites);
  return { ...pattern, ...mapParts(matrix, (part) => pick(part, entries)) };
}
