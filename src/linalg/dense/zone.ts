/** Sums over the states of a periodic pencil, at many k to a task. */
import type { Load } from "../cost/rates.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { OVERWRITE, TRANSPOSE_B } from "../kernels/kernels.js";
import type { Algebra } from "./algebra.js";
import { BlochSolver, solverCost } from "./bloch-solver.js";
import type { PeriodicPencil } from "./bloch.js";
import { lineDoubles, Lines, type LineSum } from "./lines.js";
import { zeros, type Dense } from "./matrix.js";
import { product } from "./products.js";

export interface ZonePencil extends PeriodicPencil {
  /** Where terms of the density matrices are wanted, listed as those of H(R) are. */
  readonly places?: Int32Array;
}

/** What is wanted beside the levels. The share of a state c on site i is Re c̄_i (Sc)_i. */
export type ZoneSum =
  | { readonly of: "nothing" }
  /** Of each state in turn, on each site. */
  | { readonly of: "shares" }
  /** Σ w·share on each site, with a w for each level; and Σ w εⁿ c c† for each n of `powers`. */
  | { readonly of: "density"; readonly weights: Float64Array; readonly powers: readonly number[] }
  | LineSum;

export interface ZoneTask {
  readonly kind: "zone";
  /** Three numbers for each k, in turns for each cell. */
  readonly waves: Float64Array;
  readonly sum: ZoneSum;
}

export interface ZoneResult {
  /** Ascending at each k. */
  readonly levels: Float64Array;
  readonly sums: Float64Array;
  /** For each power, Σ_k M(k) exp(−2πi k·R) as re and im at each of the places. */
  readonly terms: readonly Float64Array[];
  /** max √(S_ii (S⁻¹)_ii). */
  readonly amplification: number;
  /** For H and for S: the largest part of any element of M − M†, and the point that has it. */
  readonly defects: readonly (readonly [number, number])[];
}

const needsShares = (sum: ZoneSum): boolean =>
  sum.of === "lines" ? sum.sites : sum.of !== "nothing";

function lengthOf({ waves, sum }: ZoneTask, size: number): number {
  if (sum.of === "lines") return sum.energies.length * (sum.sites ? size : 1);
  return { nothing: 0, shares: (waves.length / 3) * size ** 2, density: size }[sum.of];
}

const spareDoubles = ({ of }: ZoneSum, size: number): number =>
  Math.max(4 * doublesOf(size, size, true), of === "lines" ? lineDoubles(size) : 0);

export function zoneCost(task: ZoneTask, { cell, places }: ZonePencil): Load {
  const [{ size }, { sum }] = [cell, task];
  const count = task.waves.length / 3;
  const { flops, steps, bytes } = solverCost(cell, count, needsShares(sum) || Boolean(cell.s));
  const lines = sum.of === "lines" ? size * sum.energies.length : 0;
  const terms = sum.of === "density" ? sum.powers.length * (places?.length ?? 0) : 0;
  const doubles = spareDoubles(sum, size) + lengthOf(task, size) + (count + 4 * size) * size;
  return {
    flops: flops + 2 * count * lines * size,
    steps: steps + count * (terms + 2 * lines),
    bytes: bytes + 8 * (doubles + terms),
  };
}

export function sumZone(
  task: ZoneTask,
  { cell, places = new Int32Array(0) }: ZonePencil,
  workspace: Workspace,
): ZoneResult {
  const [{ size }, { waves, sum }] = [cell, task];
  const hasShares = needsShares(sum);
  // The vectors tell how nearly singular an overlap is.
  const solver = new BlochSolver(
    workspace,
    cell,
    hasShares || Boolean(cell.s),
    spareDoubles(sum, size),
  );
  const { algebra, vectors, overlap } = solver;
  const levels = new Float64Array((waves.length / 3) * size);
  const sums = new Float64Array(lengthOf(task, size));
  const powers = sum.of === "density" ? sum.powers : [];
  const terms = powers.map(() => new Float64Array(2 * (places.length / 5)));
  const shares = sum.of === "shares" ? sums : new Float64Array(hasShares ? size ** 2 : 0);
  const lines = sum.of === "lines" ? new Lines(sum, size, sums, workspace) : undefined;
  const weighted = zeros(size, powers.length > 0 ? size : 0);
  const defects = [0, 1].map((): [number, number] => [0, 0]);
  let square = 1;
  solver.forEach(waves, (point) => {
    const first = point * size;
    for (let n = 0; n < size; n++) levels[first + n] = solver.levels[n];
    for (let m = 0; m < 2; m++)
      if (solver.defects[m] > defects[m][0]) defects[m] = [solver.defects[m], point];
    if (overlap) square = Math.max(square, largestInverse(overlap, vectors));
    if (hasShares) {
      const { re, im } = overlap ? algebra.product(overlap, vectors) : vectors;
      for (let e = 0, at = shares === sums ? first * size : 0; e < re.length; e++)
        shares[at + e] = vectors.re[e] * re[e] + vectors.im[e] * im[e];
    }
    lines?.add(point, solver.levels, shares);
    if (sum.of !== "density") return;
    for (let n = 0, e = 0; n < size; n++)
      for (let i = 0, weight = sum.weights[first + n]; i < size; i++)
        sums[i] += weight * shares[e++];
    powers.forEach((power, m) => {
      for (let n = 0, e = 0; n < size; n++) {
        const weight = sum.weights[first + n] * levels[first + n] ** power;
        for (let i = 0; i < size; i++, e++) {
          weighted.re[e] = weight * vectors.re[e];
          weighted.im[e] = weight * vectors.im[e];
        }
      }
      addTerms(algebra, weighted, vectors, waves.subarray(3 * point), places, terms[m]);
    });
  });
  lines?.flush();
  return { levels, sums, terms, amplification: Math.sqrt(square), defects };
}

/** max S_ii (S⁻¹)_ii, where S⁻¹ = C·C†. */
function largestInverse({ rows, re }: Dense, c: Dense): number {
  let largest = 0;
  for (let i = 0; i < rows; i++) {
    let inverse = 0;
    for (let e = i; e < re.length; e += rows) inverse += c.re[e] ** 2 + c.im[e] ** 2;
    largest = Math.max(largest, inverse * re[i + i * rows]);
  }
  return largest;
}

/** Adds (A·B†)_ij exp(−2πi k·R) at each place. */
// prettier-ignore
function addTerms(algebra: Algebra, a: Dense, b: Dense, k: Float64Array, places: Int32Array,
  into: Float64Array): void {
  const [{ workspace }, { rows }] = [algebra, a];
  const m = workspace.push(rows, rows);
  product(workspace, rows, rows, rows, TRANSPOSE_B | OVERWRITE, algebra.push(a), algebra.push(b), m);
  const { heap } = workspace.core;
  let [turns, cos, sin] = [0, 1, 0];
  for (let p = 0, v = 0; v < into.length; p += 5, v += 2) {
    const phase = k[0] * places[p] + k[1] * places[p + 1] + k[2] * places[p + 2];
    if (phase !== turns) {
      turns = phase;
      cos = Math.cos(2 * Math.PI * (turns - Math.round(turns)));
      sin = Math.sin(2 * Math.PI * (turns - Math.round(turns)));
    }
    const at = m.at + places[p + 3] + places[p + 4] * m.stride;
    into[v] += heap[at] * cos + heap[at + m.imag] * sin;
    into[v + 1] += heap[at + m.imag] * cos - heap[at] * sin;
  }
  workspace.top = m.at;
}
