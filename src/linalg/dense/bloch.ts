/** The levels of a periodic pencil, H(k) c = ε S(k) c, with M(k) = Σ_R M(R) exp(2πi k·R). */
import { InputError } from "../../support/errors.js";
import type { Work } from "../cost/rates.js";
import type { Analysis } from "../hierarchy/analysis.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { corner } from "../kernels/core.js";
import { Algebra } from "./algebra.js";
import { invertFactor, removeOverlap } from "./cholesky.js";
import { eigenDoubles, eigenvalues, levelsOf } from "./eigen.js";
import { span, zeros, isReal, type Dense } from "./matrix.js";

/** The terms of a block Toeplitz matrix with three indices, as in a crystal's `Couplings`. */
export interface PeriodicTerms {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** Its tasks read the cell alone. */
export interface PeriodicPencil extends Pencil {
  readonly cell: { readonly size: number; readonly h: PeriodicTerms; readonly s?: PeriodicTerms };
}

export interface BlochTask {
  readonly kind: "bloch";
  /** Three numbers for each k, in turns for each cell. */
  readonly waves: Float64Array;
}

export interface BlochResult {
  /** Ascending at each k. They are those of the Hermitian parts of H(k) and S(k). */
  readonly levels: Float64Array;
  /** At each k, the largest part of any element of M − M†: for H, and for S. */
  readonly defects: readonly Float64Array[];
}

/** A pivot below this share of its diagonal entry is rounding. */
const LEAST_PIVOT = 1e-13;

export function blochCost(
  { waves }: BlochTask,
  { cell: { size, h, s } }: PeriodicPencil,
): Work & { bytes: number } {
  const count = waves.length / 3;
  const bytes = 8 * eigenDoubles(size, true) + (s ? 64 : 32) * size ** 2 + 8 * size * count;
  return {
    flops: count * (s ? 50 : 20) * size ** 3,
    steps: count * (2 * h.values.length + 40 * (size + 8) ** 2),
    bytes,
  };
}

export function findBands(
  { waves }: BlochTask,
  { cell }: PeriodicPencil,
  _: Analysis,
  workspace: Workspace,
): BlochResult {
  const { size } = cell;
  workspace.reset(1, true, eigenDoubles(size, true));
  const algebra = new Algebra(workspace);
  const count = waves.length / 3;
  const levels = new Float64Array(count * size);
  const defects = [new Float64Array(count), new Float64Array(count)];
  const [h, s] = [zeros(size, size), cell.s && zeros(size, size)];
  for (let point = 0; point < count; point++) {
    const k = waves.subarray(3 * point, 3 * point + 3);
    defects[0][point] = sumAt(k, cell.h, h);
    if (s && cell.s) defects[1][point] = sumAt(k, cell.s, s);
    const found = pencilLevels(algebra, h, s);
    if (!found)
      throw new InputError(`the overlap is not positive definite at k = (${k.join(", ")})`);
    levels.set(found, point * size);
  }
  return { levels, defects };
}

/** Undefined unless S is positive definite, beyond rounding. */
export function pencilLevels(algebra: Algebra, h: Dense, s?: Dense): Float64Array | undefined {
  if (!s) return eigenvalues(algebra, h);
  const { rows: size } = s;
  return algebra.scoped(
    () => {
      const [a, w] = [algebra.push(h), algebra.push(s)];
      if (!invertFactor(algebra, w, size)) return undefined;
      const isLost = (i: number): boolean =>
        LEAST_PIVOT * s.re[i + i * size] * algebra.workspace.core.heap[corner(w, i, i).at] ** 2 > 1;
      if (span(0, size).some(isLost)) return undefined;
      removeOverlap(algebra, a, w, size);
      return levelsOf(algebra, a, size);
    },
    isReal(h) && isReal(s),
  );
}

/** Writes the Hermitian part of M(k), and returns its defect. */
function sumAt(
  k: Float64Array,
  { places, values }: PeriodicTerms,
  { rows, re, im }: Dense,
): number {
  re.fill(0);
  im.fill(0);
  let [turns, cos, sin] = [0, 1, 0];
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    const phase = k[0] * places[p] + k[1] * places[p + 1] + k[2] * places[p + 2];
    if (phase !== turns) {
      turns = phase;
      cos = Math.cos(2 * Math.PI * (turns - Math.round(turns)));
      sin = Math.sin(2 * Math.PI * (turns - Math.round(turns)));
    }
    const at = places[p + 3] + places[p + 4] * rows;
    re[at] += values[v] * cos - values[v + 1] * sin;
    im[at] += values[v] * sin + values[v + 1] * cos;
  }
  let defect = 0;
  for (let j = 0; j < rows; j++) {
    for (let below = j + j * rows, above = below; below < (j + 1) * rows; below++, above += rows) {
      const x = re[below] - re[above];
      const y = im[below] + im[above];
      defect = Math.max(defect, Math.abs(x), Math.abs(y));
      re[above] = re[below] -= x / 2;
      im[below] -= y / 2;
      im[above] = -im[below];
    }
  }
  return defect;
}
