// A sample seen along the field: where its sites lie in the plane, and the phases that a flux adds.
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { FIELD_NEEDS_PLACES, fractionalPlaces } from "../models/magnetic.js";
import { UNIT_VECTORS } from "../models/positions.js";
import { termsOf, type Crystal } from "../system/crystal.js";
import { completed, dot, duals } from "../system/frame.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { signedArea } from "../topology/geometry.js";

export interface Sheet {
  /** Cells along the plane's two axes. */
  readonly size: readonly number[];
  readonly periodic: readonly boolean[];
  /** Each site's cell of the plane, in row-major order. */
  readonly cellOf: Int32Array;
  /** Each site's place along the two axes, in cells. An open axis counts from its middle. */
  readonly places: readonly Float64Array[];
  /** −1 if the axes turn clockwise about the field, whose direction is the normal of `topology`. */
  readonly turn: number;
}

/** Fewer cells than this between two edges leave no inner part. */
const NARROWEST = 4;

export function sheetOf(system: Hamiltonian): Sheet {
  if (system.mass) throw new InputError("the compact stencil takes no magnetic field");
  const { matrix, geometry, crystal } = system;
  if (!geometry?.lattice) return oneCell(system);
  const { size: all, periodic: wraps, orbitals, slots } = geometry.lattice;
  if (all.length < 2) throw new InputError("a Chern marker needs two axes, and a chain has one");
  if (crystal ? crystal.unplaced : orbitals > 1) throw new InputError(FIELD_NEEDS_PLACES);
  const inCell = crystal ? fractionalPlaces(crystal) : [[0, 0, 0]];
  const axes = planeOf(crystal?.periodic ?? []);
  const [size, periodic] = [axes.map((a) => all[a]), axes.map((a) => wraps[a])];
  const cellOf = new Int32Array(matrix.size);
  const places = axes.map((axis, k) => {
    if (!periodic[k] && size[k] < NARROWEST) {
      throw new InputError(
        `a Chern marker needs ${NARROWEST} cells or more along an open axis, and axis ${axis + 1} has ${size[k]}`,
      );
    }
    if (periodic[k] && crystal) requireOneImage(crystal, inCell, axis, size[k]);
    const stride = all.slice(axis + 1).reduce((product, side) => product * side, orbitals);
    const middle = periodic[k] ? 0 : (size[k] - 1) / 2;
    return new Float64Array(matrix.size).map((_, site) => {
      const slot = slots ? slots[site] : site;
      const cell = Math.floor(slot / stride) % size[k];
      cellOf[site] = cellOf[site] * size[k] + cell;
      return cell + inCell[slot % orbitals][axis] - middle;
    });
  });
  const dual = duals(completed(crystal?.vectors ?? UNIT_VECTORS));
  const turn = Math.sign(signedArea(dual, axes, !wraps[3 - axes[0] - axes[1]]));
  return { size, periodic, cellOf, places, turn };
}

/** The two axes along which a sheet repeats, in cyclic order, or else the first two. */
function planeOf(repeats: readonly boolean[]): number[] {
  const normal = repeats.filter(Boolean).length === 2 ? repeats.indexOf(false) : -1;
  return normal < 0 ? [0, 1] : [(normal + 1) % 3, (normal + 2) % 3];
}

/** Sites with positions and periods, but no lattice. */
function oneCell({ matrix, geometry: { positions, periods = [] } = {} }: Hamiltonian): Sheet {
  const axes = planeOf([0, 1, 2].map((axis) => Boolean(periods[axis])));
  if (!positions || !axes.every((axis) => periods[axis])) {
    throw new InputError(
      "a Chern marker needs a lattice, or positions that repeat along two axes, and this " +
        `system has ${positions ? "positions that do not" : "no positions"}`,
    );
  }
  const dual = duals(completed(periods.map((period) => period ?? undefined)));
  const places = axes.map((axis) =>
    new Float64Array(matrix.size).map((_, i) =>
      dot(dual[axis], [positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]]),
    ),
  );
  const turn = Math.sign(signedArea(dual, axes, !periods[3 - axes[0] - axes[1]]));
  return {
    size: [1, 1],
    periodic: [true, true],
    cellOf: new Int32Array(matrix.size),
    places,
    turn,
  };
}

/** An entry takes the phase of the nearest image, so no hopping may reach half way round. */
function requireOneImage(
  { hamiltonian, overlap }: Crystal,
  places: readonly (readonly number[])[],
  axis: number,
  cells: number,
): void {
  let reach = 0;
  for (const couplings of overlap ? [hamiltonian, overlap] : [hamiltonian]) {
    for (const { dx, dy, dz, from, to, re, im } of termsOf(couplings)) {
      const step = [dx, dy, dz][axis] + places[to][axis] - places[from][axis];
      if (re || im) reach = Math.max(reach, Math.abs(step));
    }
  }
  const least = Math.floor(2 * reach + 1e-9) + 1;
  if (cells >= least) return;
  throw new InputError(
    `hoppings reach half way round the sample: a Chern marker needs ${least} cells or more ` +
      `along axis ${axis + 1}, and there are ${cells}`,
  );
}

/** The system with `flux` more quanta through each cell, and with that many fewer. */
export function inOppositeFluxes(system: Hamiltonian, sheet: Sheet, flux: number): Hamiltonian[] {
  const matrices = withPhases(system.matrix, sheet, flux);
  const overlaps = system.overlap && withPhases(system.overlap, sheet, flux);
  return matrices.map((matrix, k) => ({ ...system, matrix, overlap: overlaps?.[k] }));
}

/** The gauge is that of `hoppingTurns`. Each phase is found above the diagonal, to stay Hermitian. */
function withPhases(matrix: SparseMatrix, sheet: Sheet, flux: number): SparseMatrix[] {
  const { size, rowStart, columns, re, im } = matrix;
  const [x, y] = sheet.places;
  const [width, height] = sheet.size.map((cells, k) => (sheet.periodic[k] ? cells : 0));
  const [plus, minus] = [0, 1].map(() => {
    return { size, rowStart, columns, re: re.slice(), im: new Float64Array(re.length) };
  });
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const i = Math.min(row, columns[e]);
      const j = Math.max(row, columns[e]);
      const acrossX = width && width * Math.round((x[i] - x[j]) / width);
      const acrossY = height && height * Math.round((y[i] - y[j]) / height);
      const area = ((x[i] + x[j] + acrossX) / 2) * (y[j] + acrossY - y[i]) - acrossX * y[j];
      const angle = 2 * Math.PI * sheet.turn * flux * area;
      const cos = Math.cos(angle);
      const sin = row === i ? Math.sin(angle) : -Math.sin(angle);
      const imaginary = im ? im[e] : 0;
      plus.re[e] = re[e] * cos - imaginary * sin;
      plus.im[e] = imaginary * cos + re[e] * sin;
      minus.re[e] = re[e] * cos + imaginary * sin;
      minus.im[e] = imaginary * cos - re[e] * sin;
    }
  }
  return [plus, minus];
}
