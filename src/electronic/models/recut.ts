// Another unit cell for the same crystal.
import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { Couplings, Crystal, CrystalOrbital } from "../system/crystal.js";
import { combination, dot, type Vector } from "../system/frame.js";
import { upRowOf } from "../system/spin.js";
import { checkCellMatrix, classesOf, type CellChange } from "./cell-matrix.js";
import { fractionalPlaces } from "./magnetic.js";
import type { LatticeOptions } from "./spec.js";
import { describeSupercell, MAX_INDEX } from "./supercell.js";
import { firstOfKind } from "./trim.js";

/** An atom this far below a face, in old cells, is on it: files round their coordinates. */
const ON_FACE = 1e-3;
const BYTES_PER_ORBITAL = 400;

/** Where an orbital of an old cell lies in the new cell 0. */
interface Copy {
  readonly orbital: number;
  readonly copy: number;
  readonly cell: Vector;
}

/**
 * The crystal with the lattice vectors of `supercell`. Its cell holds the atoms from `termination`
 * up to `termination` + 1 along each of them, at the places that they had.
 */
export function recut(crystal: Crystal, options: LatticeOptions): Crystal {
  const { supercell, termination } = options;
  if (supercell === undefined && termination === undefined) return crystal;
  const change = checkCellMatrix(supercell ?? [[1]]);
  requireFit(crystal, change);
  const shifts = shiftsOf(crystal, options);
  const starts = shifts.map((shift, axis) => {
    const isNew = supercell !== undefined && axis < change.axes;
    return repeatsAlong(crystal, axis) ? (shift ?? (isNew ? 0 : undefined)) : undefined;
  });
  const { origins, classOf } = classesOf(change);
  const { copies, indexOf } = copiesOf(crystal, change, origins, starts);
  const { rows, duals, cells } = change;

  const repeated = ({ places, values }: Couplings): Couplings => {
    const all = {
      places: new Int32Array(cells * places.length),
      values: new Float64Array(cells * values.length),
    };
    for (let copy = 0, at = 0; copy < cells; copy++) {
      all.values.set(values, copy * values.length);
      for (let p = 0; p < places.length; p += 5, at += 5) {
        const from = indexOf(copy, places[p + 3]);
        const start = copies[from].cell;
        const [x, y, z] = [
          start[0] + places[p],
          start[1] + places[p + 1],
          start[2] + places[p + 2],
        ];
        const to = indexOf(classOf(x, y, z), places[p + 4]);
        const home = copies[to].cell;
        const step = [x - home[0], y - home[1], z - home[2]];
        for (let axis = 0; axis < 3; axis++) all.places[at + axis] = dot(duals[axis], step) / cells;
        all.places[at + 3] = from;
        all.places[at + 4] = to;
      }
    }
    return all;
  };

  const { vectors, orbitals, overlap, suggestedPath } = crystal;
  const atoms = orbitals.reduce((most, { atom = 0 }) => Math.max(most, atom + 1), 0);
  const placed = ({ orbital, copy, cell }: Copy): CrystalOrbital => {
    const { position, offset, atom } = orbitals[orbital];
    const along = cell.map((x, axis) => x + (position[axis] ?? 0));
    return {
      ...orbitals[orbital],
      ...(offset && vectors
        ? { position: [0, 0, 0], offset: combination(along, vectors).map((x, k) => x + offset[k]) }
        : { position: duals.map((dual) => dot(dual, along) / cells) }),
      ...(atom !== undefined && { atom: copy * atoms + atom }),
    };
  };
  return {
    ...crystal,
    vectors: vectors?.map((_, axis) => combination(rows[axis], vectors)),
    orbitals: copies.map(placed),
    hamiltonian: repeated(crystal.hamiltonian),
    overlap: overlap && repeated(overlap),
    // The same wave vectors, in the new reciprocal ones.
    suggestedPath: suggestedPath && {
      ...suggestedPath,
      path: suggestedPath.path.map((corner) => ({
        ...corner,
        k: corner.k.map((_, axis) => corner.k.reduce((sum, x, j) => sum + rows[axis][j] * x, 0)),
      })),
    },
  };
}

function repeatsAlong({ periodic, dimension }: Crystal, axis: number): boolean {
  return periodic?.[axis] ?? axis < dimension;
}

function requireFit(crystal: Crystal, { axes, rows, cells }: CellChange): void {
  const { dimension, orbitals, hamiltonian, overlap } = crystal;
  if (
    rows.some((row, i) => row.some((x, k) => Math.max(i, k) >= dimension && x !== Number(i === k)))
  ) {
    throw new InputError(
      `the supercell's matrix has ${axes} rows, and the crystal has ${dimension} axes`,
    );
  }
  for (let axis = 0; axis < dimension; axis++) {
    const isKept = rows.every(
      (row, i) => row[axis] === Number(i === axis) && rows[axis][i] === row[axis],
    );
    if (isKept || repeatsAlong(crystal, axis)) continue;
    throw new InputError(
      `the structure is not periodic along axis ${axis + 1}, so the supercell's matrix must leave that axis as it is`,
    );
  }
  const terms = (cells * (hamiltonian.values.length + (overlap?.values.length ?? 0))) / 2;
  const what = `a supercell of ${cells} cells and ${terms} terms`;
  requireMemory(BYTES_PER_ORBITAL * cells * orbitals.length + 200 * terms, what);
  if (5 * terms > MAX_INDEX) throw new InputError(`${what} is past the limit`);
}

/** The termination along each axis that has one. A single number is for the one open axis. */
function shiftsOf(crystal: Crystal, options: LatticeOptions): (number | undefined)[] {
  const { termination } = options;
  if (termination === undefined) return [undefined, undefined, undefined];
  const listed = [termination].flat();
  if (
    listed.length < 1 ||
    listed.length > 3 ||
    !listed.every((x) => Number.isFinite(x) && Math.abs(x) <= 1)
  ) {
    throw new InputError(
      `the termination is a share of the cell from −1 to 1, or one for each axis, got ${JSON.stringify(termination)}`,
    );
  }
  if (
    (crystal.unplaced && crystal.orbitals.length > 1) ||
    (!crystal.vectors && crystal.orbitals.length > 1)
  ) {
    throw new InputError(
      "a termination needs the orbitals' places in the cell, which are not known: give them with --positions",
    );
  }
  if (Array.isArray(termination)) {
    const stray = listed.findIndex((shift, axis) => shift !== 0 && !repeatsAlong(crystal, axis));
    if (stray < 0) return [0, 1, 2].map((axis) => listed[axis]);
    throw new InputError(
      `the crystal does not repeat along axis ${stray + 1}, so it has no termination there`,
    );
  }
  const { periodic } = describeSupercell({ size: options.size, boundary: options.boundary });
  const open = [0, 1, 2].filter((axis) => !periodic[axis] && repeatsAlong(crystal, axis));
  if (open.length === 1) return [0, 1, 2].map((axis) => (axis === open[0] ? listed[0] : undefined));
  throw new InputError(
    open.length === 0
      ? "a termination needs an open axis (--boundary), and every axis is periodic"
      : `${open.length} axes are open, so give a termination for each axis, as in 0,0.5`,
  );
}

/** The new cell's orbitals, copy by copy. An atom stays whole, and up rows that came first still do. */
function copiesOf(
  crystal: Crystal,
  { rows, duals, cells }: CellChange,
  origins: readonly Vector[],
  starts: readonly (number | undefined)[],
): { copies: Copy[]; indexOf: (copy: number, orbital: number) => number } {
  const { orbitals, spin } = crystal;
  const run = spin === "spinors-up-first" ? orbitals.length / 2 : orbitals.length;
  const indexOf = (copy: number, orbital: number): number =>
    (orbital < run ? copy : cells + copy - 1) * run + orbital;
  const up = upRowOf(spin, orbitals.length);
  const leaders = firstOfKind(orbitals.length, (k) => orbitals[up(k)].atom ?? -1 - up(k));
  const places = fractionalPlaces(crystal);
  const copies = new Array<Copy>(cells * orbitals.length);
  origins.forEach((origin, copy) => {
    leaders.forEach((leader, orbital) => {
      const place = origin.map((x, axis) => x + places[leader][axis]);
      const wraps = starts.map((start, axis) => {
        const slack = ON_FACE * Math.max(...duals[axis].map(Math.abs));
        return start === undefined
          ? 0
          : Math.floor((dot(duals[axis], place) + slack) / cells - start);
      });
      const cell = combination(wraps, rows).map((x, axis) => origin[axis] - x);
      copies[indexOf(copy, orbital)] = { orbital, copy, cell };
    });
  });
  return { copies, indexOf };
}
