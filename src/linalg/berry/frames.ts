import { ComputationError, InputError } from "../../support/errors.js";
import type { Algebra } from "../dense/algebra.js";
import { BlochSolver } from "../dense/bloch-solver.js";
import { eigenDoubles } from "../dense/eigen.js";
import { zeros, type Dense } from "../dense/matrix.js";
import { orthogonalized } from "../dense/weights.js";
import type { Workspace } from "../hierarchy/workspace.js";
import type { BandsPencil, Plane } from "./tasks.js";

/** A task gives up after so many k-points beyond its mesh. */
const MOST_POINTS = 5e5;

/** A wave vector as it is said, in the first cell of the reciprocal lattice. */
export function waveText(k: ArrayLike<number>): string {
  const inCell = (x: number): number => Number((x - Math.floor(x + 5e-7)).toFixed(6));
  return `k = (${Array.from(k, inCell).join(", ")})`;
}

export function closedGap(bands: number, k: ArrayLike<number>): InputError {
  return new InputError(
    `the gap above band ${bands} closes at ${waveText(k)}, so the bands below it have no invariants: ` +
      "choose another number of bands (--bands), or open the gap",
  );
}

/** The lowest bands at any k, where there is a gap above them. */
export class Frames {
  readonly algebra: Algebra;
  private points = 0;
  private readonly solver: BlochSolver;
  private readonly wave = new Float64Array(3);

  /** `planned` is the number of k-points without any refinement. */
  constructor(
    workspace: Workspace,
    private readonly pencil: BandsPencil,
    withVectors: boolean,
    private readonly planned = 0,
  ) {
    const spare = withVectors ? eigenDoubles(pencil.cell.size, true) : 0;
    this.solver = new BlochSolver(workspace, pencil.cell, withVectors, spare);
    this.algebra = this.solver.algebra;
  }

  gapAt(k: readonly number[]): number {
    const { bands, closed } = this.pencil.lowest;
    this.wave.set(k);
    this.solver.forEach(this.wave, () => this.points++);
    const gap = this.solver.levels[bands] - this.solver.levels[bands - 1];
    if (gap <= closed) throw closedGap(bands, k);
    if (this.points > this.planned + MOST_POINTS) {
      throw new ComputationError(
        `the states change too fast to follow near ${waveText(k)}, where the gap above band ${bands} nearly closes along a line`,
      );
    }
    return gap;
  }

  /** The cell-periodic parts u_i = exp(−2πi k·τ_i) (S^½c)_i, an orthonormal column for each band. */
  at({ origin, axes }: Plane, x: number, y: number): Dense {
    const k = origin.with(axes[0], x).with(axes[1], y);
    this.gapAt(k);
    const { vectors, overlap } = this.solver;
    const { rows } = vectors;
    const { bands } = this.pencil.lowest;
    const lowest = {
      rows,
      columns: bands,
      re: vectors.re.subarray(0, rows * bands),
      im: vectors.im.subarray(0, rows * bands),
    };
    return this.shifted(overlap ? orthogonalized(this.algebra, overlap, lowest) : lowest, k);
  }

  /** Row i times exp(−2πi k·τ_i). */
  shifted({ rows, columns, re, im }: Dense, k: readonly number[]): Dense {
    const { places } = this.pencil.lowest;
    const u = zeros(rows, columns);
    for (let i = 0; i < rows; i++) {
      const turns = k[0] * places[3 * i] + k[1] * places[3 * i + 1] + k[2] * places[3 * i + 2];
      const cos = Math.cos(2 * Math.PI * turns);
      const sin = Math.sin(2 * Math.PI * turns);
      for (let at = i; at < re.length; at += rows) {
        u.re[at] = re[at] * cos + im[at] * sin;
        u.im[at] = im[at] * cos - re[at] * sin;
      }
    }
    return u;
  }
}

/**
 * Whether a step of this size about (x, y) could pass over a valley, whatever its ends look like.
 * Without an x it is a step between whole lines.
 */
export function hidesValley(
  { axes, valleys }: Plane,
  x: number | undefined,
  y: number,
  size: number,
): boolean {
  const isNear = (apart: number): boolean => Math.abs(apart - Math.round(apart)) <= size;
  return valleys.some(
    ({ k, width }) =>
      size > width && isNear(k[axes[1]] - y) && (x === undefined || isNear(k[axes[0]] - x)),
  );
}
