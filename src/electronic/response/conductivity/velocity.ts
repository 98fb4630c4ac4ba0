/** V_a = i[H, r_a], which is ħ times the velocity: each term is i·H_ij·(r_j − r_i)_a. */
import type { Complex, Values } from "../../../linalg/complex.js";
import type { PeriodicCell } from "../../../linalg/dense/bloch-solver.js";
import type { Operators } from "../../../linalg/kubo/levels.js";
import { entryRows, type SparseMatrix, type SparsePattern } from "../../../linalg/sparse/matrix.js";
import { symmetricUnion, valuesOn } from "../../../linalg/sparse/pattern.js";
import { InputError } from "../../../support/errors.js";
import { sitePositions, UNIT_VECTORS } from "../../models/positions.js";
import { layoutOf, matrixOn } from "../../models/repeat.js";
import type { Couplings } from "../../system/crystal.js";
import { completed, duals, type Vector } from "../../system/frame.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import type { Extent } from "./extent.js";

/** H, S and the operators of a sample, on one pattern. */
export interface SampleOperators extends Operators<Required<Values>> {
  readonly pattern: SparsePattern;
  readonly h: Values;
  readonly s?: Values;
}

/** Less than this share of the largest entry is the rounding of a sum of terms. */
const ROUNDING = 1e-9;

/** The operators of a cell, along each of the extent's axes. `spins` has each site's σ_z/2. */
export function cellOperators(
  { h, s }: PeriodicCell,
  { positions, periods, axes }: Extent,
  spins?: Float64Array,
): Operators<Couplings> {
  const velocities = axes.map((axis) => ({
    h: velocityTerms(h, positions, periods, axis),
    s: s && velocityTerms(s, positions, periods, axis),
  }));
  return withCurrents(
    velocities,
    spins &&
      (({ places, values }) => ({
        places,
        values: values.map(
          (x, v) => (x * (spins[places[5 * (v >> 1) + 3]] + spins[places[5 * (v >> 1) + 4]])) / 2,
        ),
      })),
  );
}

/**
 * Likewise of a sample. Several of a crystal's terms may add to one entry, each with its own
 * displacement and phase. What the sample has beyond those terms goes to the nearest image.
 */
export function sampleOperators(
  system: Hamiltonian,
  extent: Extent,
  spins?: Float64Array,
): SampleOperators {
  const { matrix, overlap, crystal, overlapPotential: potential } = system;
  const layout = crystal && layoutOf(system, crystal);
  const [ofH, ofS] = [crystal?.hamiltonian, overlap && crystal?.overlap].map((terms) => {
    if (!crystal || !layout || !terms) return [];
    const { vectors = UNIT_VECTORS, dimension, orbitals } = crystal;
    const places = sitePositions(crystal, { size: [1], periodic: [], orbitals: orbitals.length });
    const moving = extent.axes.map((axis) => velocityTerms(terms, places, vectors, axis));
    return [terms, ...moving].map((hamiltonian) =>
      matrixOn({ dimension, orbitals, hamiltonian }, "hamiltonian", layout),
    );
  });
  const pattern = symmetricUnion(matrix.size, [matrix, overlap ?? matrix, ...ofH, ...ofS]);
  const rows = entryRows(pattern);
  const { columns } = pattern;
  const laidOut = (matrices: SparseMatrix[]): Required<Values>[] =>
    [0, ...extent.axes].map((_, k) => {
      const { re, im } = matrices[k] ? valuesOn(pattern, matrices[k]) : ({} as Partial<Values>);
      const [real, imaginary] = [re, im].map(
        (part) => part?.slice() ?? new Float64Array(rows.length),
      );
      return { re: real, im: imaginary };
    });
  const [h, s] = [valuesOn(pattern, matrix), overlap && valuesOn(pattern, overlap)];
  const [fromH, fromS] = [laidOut(ofH), s && laidOut(ofS)];
  if (potential && fromS) {
    fromH.forEach(({ re, im }, k) => {
      for (let e = 0; e < re.length; e++) {
        const mean = (potential[rows[e]] + potential[columns[e]]) / 2;
        re[e] += mean * fromS[k].re[e];
        im[e] += mean * fromS[k].im[e];
      }
    });
  }
  addRest(h, fromH, rows, columns, extent);
  if (s && fromS) addRest(s, fromS, rows, columns, extent);
  const velocities = extent.axes.map((_, k) => ({ h: fromH[k + 1], s: fromS?.[k + 1] }));
  const carried = (part: Float64Array, spin: Float64Array): Float64Array =>
    part.map((x, e) => (x * (spin[rows[e]] + spin[columns[e]])) / 2);
  const operators = withCurrents(
    velocities,
    spins && (({ re, im }) => ({ re: carried(re, spins), im: carried(im, spins) })),
  );
  return { pattern, h, s, ...operators };
}

/** The velocities come first. A spin current is ½{V_a, σ_z/2}, which `withSpin` makes of V_a. */
function withCurrents<Matrix>(
  velocities: Operators<Matrix>["operators"],
  withSpin?: (velocity: Matrix) => Matrix,
): Operators<Matrix> {
  const currents = withSpin
    ? velocities.map(({ h, s }) => ({ h: withSpin(h), s: s && withSpin(s) }))
    : [];
  return {
    operators: [...velocities, ...currents],
    components: velocities.flatMap((_, a) =>
      velocities.map((_, b) => [currents.length + a, b] as const),
    ),
  };
}

function velocityTerms(
  { places, values }: Couplings,
  positions: Float64Array,
  vectors: readonly (Vector | undefined)[],
  axis: number,
): Couplings {
  const [x, y, z] = [0, 1, 2].map((k) => vectors[k]?.[axis] ?? 0);
  const moving = new Float64Array(values.length);
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    const within = positions[3 * places[p + 4] + axis] - positions[3 * places[p + 3] + axis];
    const step = within + places[p] * x + places[p + 1] * y + places[p + 2] * z;
    moving[v] = -step * values[v + 1];
    moving[v + 1] = step * values[v];
  }
  return { places, values: moving };
}

/** Adds to the velocities those of `whole` less `known`. */
function addRest(
  whole: Values,
  [known, ...velocities]: Required<Values>[],
  rows: Int32Array,
  columns: Int32Array,
  { positions, periods, axes }: Extent,
): void {
  const across = duals(completed(periods));
  const step = new Float64Array(3);
  let largest = 0;
  for (let e = 0; e < rows.length; e++)
    if (rows[e] !== columns[e])
      largest = Math.max(largest, Math.abs(known.re[e]), Math.abs(known.im[e]));
  for (let e = 0; e < rows.length; e++) {
    const re = whole.re[e] - known.re[e];
    const im = (whole.im?.[e] ?? 0) - known.im[e];
    if (rows[e] === columns[e] || Math.abs(re) + Math.abs(im) <= ROUNDING * largest) continue;
    for (let k = 0; k < 3; k++)
      step[k] = positions[3 * columns[e] + k] - positions[3 * rows[e] + k];
    for (let axis = 0; axis < 3; axis++) {
      const period = periods[axis];
      if (!period) continue;
      const turns =
        across[axis][0] * step[0] + across[axis][1] * step[1] + across[axis][2] * step[2];
      if (Math.abs(turns - Math.round(turns)) > 0.499) {
        throw new InputError(
          `sites ${rows[e]} and ${columns[e]}, counting from 0, are half a period apart, so their ` +
            "bond has no one direction: take a larger sample",
        );
      }
      for (let k = 0; k < 3; k++) step[k] -= Math.round(turns) * period[k];
    }
    for (let k = 0; k < axes.length; k++) {
      velocities[k].re[e] -= step[axes[k]] * im;
      velocities[k].im[e] += step[axes[k]] * re;
    }
  }
}

/** h − z·s, or h alone. */
export function shifted(h: Values, s: Values | undefined, z: Complex): Required<Values> {
  const given = { re: h.re, im: h.im ?? new Float64Array(h.re.length) };
  if (!s) return given;
  const [re, im] = [given.re.slice(), given.im.slice()];
  for (let e = 0; e < re.length; e++) {
    const y = s.im ? s.im[e] : 0;
    re[e] -= z.re * s.re[e] - z.im * y;
    im[e] -= z.re * y + z.im * s.re[e];
  }
  return { re, im };
}

/** Tr AG, where G has the mirror image of A's entry e at `mirrorOf(e)`. */
export function traceWith(
  a: Required<Values>,
  g: Required<Values>,
  mirrorOf: (entry: number) => number,
): Complex {
  let re = 0;
  let im = 0;
  for (let e = 0; e < a.re.length; e++) {
    const at = mirrorOf(e);
    re += a.re[e] * g.re[at] - a.im[e] * g.im[at];
    im += a.re[e] * g.im[at] + a.im[e] * g.re[at];
  }
  return { re, im };
}
