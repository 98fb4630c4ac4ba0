import { ComputationError } from "../../support/errors.js";
import { zeros, type Values } from "../complex.js";
import { Inversion, planFor } from "../hierarchy/inversion.js";
import { stackDoubles } from "../hierarchy/plan.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { BlockSolver } from "./block-solver.js";
import { BLOCK, type Span } from "./columns.js";
import type { Eigenproblem, Space } from "./space.js";

/** The shift keeps this far, beside the scale, from the energy asked for, which may be a level. */
const NUDGE = 4.123e-12;
const MOST_NUDGES = 4;
/** Where that is too near for accurate solves, it keeps this many times further, up to a limit. */
const [BACKING, WIDEST_NUDGE] = [100, 1e-6];

/** Residuals of solves that are left unrefined: what a sound factor leaves, and less after trouble. */
const [USUAL, STRICT] = [3e-11, 1e-12];

/** The bytes of a `ShiftInvert`, if no pivot is passed up. */
export function factorBytes({
  analysis,
  pencil,
}: Pick<Eigenproblem, "analysis" | "pencil">): number {
  const plan = planFor(pencil, { re: 0, im: 0 }, "factor");
  const vectors = 4 * BLOCK * analysis.pattern.size + analysis.mirror.length;
  return 8 * stackDoubles(analysis, plan) + (plan.complex ? 16 : 8) * vectors;
}

/** (H − σS)⁻¹S, whose eigenvalues 1/(ε − σ) are largest for the levels nearest σ. */
export class ShiftInvert {
  /** σ. */
  shift = NaN;
  /** Right-hand sides so far. */
  solves = 0;
  /** Some solve with this factor has been inaccurate. */
  isRough = false;
  private energy = NaN;
  private nudge = NUDGE;
  private factor?: { solver: BlockSolver; rows: Float64Array; columns: Float64Array };
  private readonly given: Values;
  private readonly solved: Values;
  private readonly work: Values;

  constructor(
    private readonly space: Space,
    private readonly workspace: Workspace,
  ) {
    [this.given, this.solved, this.work] = [0, 1, 2].map(() =>
      this.zeros(BLOCK * space.columns.length),
    );
  }

  /** Eliminates at a shift beside this energy, unless that is the factor at hand. */
  moveTo(energy: number): void {
    if (energy === this.energy) return;
    const { analysis, pencil, scale } = this.space.problem;
    const storage = {
      workspace: this.workspace,
      scratch: () => this.zeros(analysis.mirror.length),
    };
    for (let attempt = 0; attempt < MOST_NUDGES; attempt++) {
      this.shift = energy + this.nudge * (-30) ** attempt * Math.max(scale, Math.abs(energy));
      const z = { re: this.shift, im: 0 };
      const inversion = new Inversion(
        analysis,
        pencil,
        z,
        planFor(pencil, z, "factor"),
        storage,
      ).upward();
      if (inversion.missingPivots > 0 || !inversion.scaling) continue;
      this.factor = {
        solver: new BlockSolver(inversion, this.work, this.nudge > NUDGE ? STRICT : USUAL),
        ...inversion.scaling,
      };
      [this.energy, this.isRough] = [energy, false];
      return;
    }
    throw new ComputationError(`the matrix is singular at every shift tried beside ${energy}`);
  }

  /** Makes every later shift keep further from its energy. False if it is at its furthest. */
  backOff(): boolean {
    if (this.nudge > WIDEST_NUDGE) return false;
    [this.nudge, this.energy] = [BACKING * this.nudge, NaN];
    return true;
  }

  /** Writes the images of one block to the columns from `target` on, which may be its own. */
  apply(block: Span, target: number): Span {
    if (!this.factor) throw new ComputationError("there is no factor to solve with");
    const { space, given, solved } = this;
    const { solver, rows, columns } = this.factor;
    const { first, count } = space.timesS(block);
    const partsOf = (from: number, part: "re" | "im"): Float64Array[] =>
      Array.from({ length: count }, (_, j) => space.columns.at(from + j)[part] as Float64Array);

    // The factor is that of diag(rows)·M·diag(columns).
    interleave(partsOf(first, "re"), rows, given.re);
    if (given.im) interleave(partsOf(first, "im"), rows, given.im);
    if (!solver.solve(given, solved, count)) this.isRough = true;
    separate(solved.re, columns, partsOf(target, "re"));
    if (solved.im) separate(solved.im, columns, partsOf(target, "im"));
    this.solves += count;
    return { first: target, count };
  }

  private zeros(length: number): Values {
    return zeros(length, this.space.columns.complex);
  }
}

/** Sites that are transposed together, in the first-level cache. */
const STRIP = 256;

function interleave(vectors: Float64Array[], factors: Float64Array, block: Float64Array): void {
  const count = vectors.length;
  for (let from = 0; from < factors.length; from += STRIP) {
    const to = Math.min(from + STRIP, factors.length);
    for (let j = 0; j < count; j++) {
      const vector = vectors[j];
      for (let i = from; i < to; i++) block[i * count + j] = factors[i] * vector[i];
    }
  }
}

function separate(block: Float64Array, factors: Float64Array, vectors: Float64Array[]): void {
  const count = vectors.length;
  for (let from = 0; from < factors.length; from += STRIP) {
    const to = Math.min(from + STRIP, factors.length);
    for (let j = 0; j < count; j++) {
      const vector = vectors[j];
      for (let i = from; i < to; i++) vector[i] = factors[i] * block[i * count + j];
    }
  }
}
