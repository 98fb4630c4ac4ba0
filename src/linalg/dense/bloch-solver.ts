/** The levels and vectors of a periodic pencil, H(k) c = ε S(k) c, at one k after another. */
import { InputError } from "../../support/errors.js";
import type { Work } from "../cost/rates.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import type { View } from "../kernels/core.js";
import { OVERWRITE, TRANSPOSE_A } from "../kernels/kernels.js";
import { Algebra } from "./algebra.js";
import { BlochSums, sumDoubles } from "./bloch-sums.js";
import { invertFactor, removeOverlap } from "./cholesky.js";
import { diagonalize, eigenDoubles, levelsOf } from "./eigen.js";
import { isReal, zeros, type Dense } from "./matrix.js";
import type { PeriodicTerms } from "./periodic-terms.js";
import { product } from "./products.js";
import { SmallEigensolver } from "./small-eigen.js";

export interface PeriodicCell {
  readonly size: number;
  readonly h: PeriodicTerms;
  readonly s?: PeriodicTerms;
}

/** The most orbitals of a small cell. */
const SMALL = 128;
/** A pivot below this share of its diagonal entry is rounding. */
const LEAST_PIVOT = 1e-13;

function solverDoubles({ size, h, s }: PeriodicCell): number {
  const sums = sumDoubles(h, size) + (s ? sumDoubles(s, size) : 0);
  return eigenDoubles(size, true) + sums + doublesOf(size, s ? 2 * size : 0, true);
}

/** Of a `BlochSolver` at so many k-points. */
export function solverCost(
  cell: PeriodicCell,
  points: number,
  withVectors: boolean,
): Required<Pick<Work, "flops" | "steps">> & { bytes: number } {
  const { size, h, s } = cell;
  return {
    flops: points * ((s ? 50 : 20) + (withVectors ? 40 : 0)) * size ** 3,
    steps: points * (h.values.length / 4 + (withVectors ? 30 : 15) * (size + 2) ** 2),
    bytes: 8 * solverDoubles(cell) + (s ? 48 : 32) * size ** 2,
  };
}

/** Its fields are those of the latest k-point, and are overwritten at the next. */
export class BlochSolver {
  /** Ascending. They are those of the Hermitian parts of H(k) and S(k). */
  readonly levels: Float64Array;
  /** A column for each level, with C†·S(k)·C = 1. Empty unless they were asked for. */
  readonly vectors: Dense;
  /** S(k). */
  readonly overlap?: Dense;
  /** The largest part of any element of M − M†: for H, and for S. */
  readonly defects = new Float64Array(2);
  /** For the caller's own work, above the solver's room. */
  readonly algebra: Algebra;

  private readonly h: BlochSums;
  private readonly s?: BlochSums;
  private readonly small?: { solver: SmallEigensolver; a: View; vectors: View };

  /** Empties the workspace, and leaves `spare` doubles in it for the caller. */
  constructor(
    workspace: Workspace,
    cell: PeriodicCell,
    private readonly withVectors: boolean,
    spare = 0,
  ) {
    const { size } = cell;
    workspace.reset(1, true, solverDoubles(cell) + spare);
    this.algebra = new Algebra(workspace);
    this.levels = new Float64Array(size);
    this.vectors = zeros(size, withVectors ? size : 0);
    this.h = new BlochSums(workspace, cell.h, size);
    this.s = cell.s && new BlochSums(workspace, cell.s, size);
    this.overlap = this.s?.matrix;
    if (size > SMALL) return;
    const [a, vectors] = [workspace.push(size, size), workspace.push(size, size)];
    this.small = { solver: new SmallEigensolver(workspace, size), a, vectors };
  }

  /** `waves` has three numbers for each k, in turns for each cell. */
  forEach(waves: Float64Array, use: (point: number) => void): void {
    const { workspace } = this.algebra;
    const { top } = workspace;
    for (let point = 0; point < waves.length / 3; point++) {
      this.defects[0] = this.h.sumAt(waves, point);
      if (this.s) this.defects[1] = this.s.sumAt(waves, point);
      if (!this.solve()) {
        const k = waves.subarray(3 * point, 3 * point + 3).join(", ");
        throw new InputError(`the overlap is not positive definite at k = (${k})`);
      }
      workspace.top = top;
      workspace.complex = true;
      use(point);
    }
  }

  private solve(): boolean {
    const { algebra, small, overlap, levels, withVectors } = this;
    const { workspace } = algebra;
    const { matrix } = this.h;
    const size = matrix.rows;
    workspace.complex = !!small || !isReal(matrix) || (!!overlap && !isReal(overlap));
    const a = small ? algebra.write(matrix, small.a) : algebra.push(matrix);
    const w = overlap && withoutOverlap(algebra, a, overlap);
    if (overlap && !w) return false;
    let vectors = withVectors ? small?.vectors : undefined;
    if (small) small.solver.solve(a, levels, vectors);
    else if (withVectors) {
      const found = diagonalize(algebra, a, size);
      levels.set(found.values);
      vectors = found.vectors;
    } else levels.set(levelsOf(algebra, a, size));
    if (!vectors) return true;
    if (w) product(workspace, size, size, size, TRANSPOSE_A | OVERWRITE, w, vectors, a);
    if (!workspace.complex) this.vectors.im.fill(0);
    algebra.readInto(w ? a : vectors, this.vectors);
    return true;
  }
}

/** H ← W·H·W†, and pushes W = L⁻¹. Undefined unless S is positive definite, beyond rounding. */
export function withoutOverlap(algebra: Algebra, h: View, s: Dense): View | undefined {
  const { rows: size } = s;
  const w = algebra.push(s);
  if (!invertFactor(algebra, w, size)) return undefined;
  const { heap } = algebra.workspace.core;
  for (let i = 0; i < size; i++) {
    if (LEAST_PIVOT * s.re[i + i * size] * heap[w.at + i + i * w.stride] ** 2 > 1) return undefined;
  }
  removeOverlap(algebra, h, w, size);
  return w;
}
