import { ComputationError } from "../../support/errors.js";
import type { Complex, Values } from "../complex.js";
import { accuracyOf, evidenceOf, singularAt, type Accuracy } from "./accuracy.js";
import type { Analysis } from "./analysis.js";
import { ascend, descend, type Range } from "./walk.js";
import { DensePasses } from "./passes.js";
import type { Pencil } from "./pencil.js";
import type { Plan } from "./plan.js";
import { applyGauge, doublingsOf, equilibrate, scaleEntries, type Scaling } from "./scaling.js";
import { formShifted, isComplexAt, scaleOf, type ShiftedMatrix } from "./shifted.js";
import { logDeterminantOf, missingPivots, negativePivots, TALLY_LENGTH } from "./tally.js";
import type { Workspace } from "./workspace.js";

/**
 * The downward pass multiplies rounding errors by the squares of the multipliers, which reach
 * |H|/Im z. Where that is moderate, a few large ones do no harm and are cheaper than pivots.
 */
const GROWTH = { lenient: 256, strict: 24, moderateUpTo: 2048 };

/** A lenient inversion that leaves a larger residual is done again with pivots. */
const RETRY_RESIDUAL = 1e-9;

/** Whether large multipliers were let pass and did harm, so that searching for pivots may do better. */
export function needsPivots({ mostGrowth }: Pick<Plan, "mostGrowth">, residual: number): boolean {
  return mostGrowth > GROWTH.strict && !(residual <= RETRY_RESIDUAL);
}

/** The fastest plan that is safe for H − zS. */
export function planFor(pencil: Pencil, shift: Complex, keep: Plan["keep"]): Plan {
  const { symmetric } = pencil;
  const halfPlane = pencil.definite ? Math.sign(shift.im) : 0;
  const pivoting = halfPlane || symmetric ? "diagonal" : "rows";
  const mostGrowth = halfPlane ? GROWTH.lenient : 0;
  return { complex: isComplexAt(pencil, shift), symmetric, keep, halfPlane, pivoting, mostGrowth };
}

/** Whether H − zS must be formed and scaled. Otherwise H is read where it lies. */
export function needsCopy(pencil: Pencil, plan: Plan): boolean {
  return pencil.s !== undefined || plan.mostGrowth === 0;
}

/** Whether products of entries of this size, and of their inverses, stay far from underflow. */
function isModerate(scale: number): boolean {
  return scale > 1e-9 && scale < 1e9;
}

/** Where a shifted matrix keeps its numbers. Threads that split one inversion share its tally. */
interface Storage {
  /** Gives room for a matrix on the pattern, if H − zS has to be formed. */
  readonly scratch: () => Values;
  readonly tally?: Float64Array;
  /** For a part of a matrix: the plan is final, and the scaling is the whole's, if that has one. */
  readonly settled?: { readonly scaling?: Scaling };
}

/** M = H − zS as it is to be eliminated, and what is known of it once that is done. */
export class ScaledMatrix {
  readonly scaling?: Scaling;
  readonly matrix: ShiftedMatrix;
  readonly plan: Plan;
  readonly tally: Float64Array;

  constructor(
    readonly analysis: Analysis,
    readonly pencil: Pencil,
    readonly shift: Complex,
    plan: Plan,
    { scratch, tally, settled }: Storage,
  ) {
    this.tally = tally ?? new Float64Array(TALLY_LENGTH * analysis.parent.length);
    this.matrix = { re: pencil.h.re, im: pencil.h.im, shift };
    const scale = scaleOf(this.matrix);
    const isSharp = !settled && scale > GROWTH.moderateUpTo * Math.abs(shift.im);
    this.plan = isSharp ? { ...plan, mostGrowth: Math.min(plan.mostGrowth, GROWTH.strict) } : plan;
    if (settled ? !settled.scaling : !needsCopy(pencil, plan) && isModerate(scale)) return;

    const { pattern } = analysis;
    this.matrix = formShifted(analysis, pencil, shift, scratch());
    if (pencil.gauge) applyGauge(pattern, this.matrix, pencil.gauge, 1);
    if (!Number.isFinite(scaleOf(this.matrix))) {
      throw new ComputationError("H − zS overflows, or has an entry that is not a number");
    }
    this.scaling = settled?.scaling ?? equilibrate(pattern, this.matrix);
    if (settled) scaleEntries(pattern, this.matrix, this.scaling.rows, this.scaling.columns);
  }

  get negativePivots(): number {
    return negativePivots(this.tally);
  }

  get missingPivots(): number {
    return missingPivots(this.tally);
  }

  get logDeterminant(): Complex {
    return logDeterminantOf(this.tally, this.plan, doublingsOf(this.scaling));
  }

  requireAllPivots(): void {
    if (this.missingPivots > 0) throw singularAt(this.shift);
  }

  /** Checks what the downward pass stored, and undoes its scaling. */
  finish(inverse: Values): Accuracy {
    const evidence = evidenceOf(this.analysis, this.matrix, inverse, this.plan.halfPlane);
    const accuracy = accuracyOf(evidence, this.tally, this.shift);
    this.unscale(inverse);
    return accuracy;
  }

  /** (RMC)⁻¹ = C⁻¹GR⁻¹. */
  unscale(inverse: Values): void {
    const { analysis, scaling, pencil } = this;
    if (scaling) scaleEntries(analysis.pattern, inverse, scaling.columns, scaling.rows);
    if (pencil.gauge) applyGauge(analysis.pattern, inverse, pencil.gauge, -1);
  }
}

/** A scaled matrix on its way through the hierarchy. Making one empties the workspace. */
export class Inversion extends ScaledMatrix {
  readonly hierarchy: DensePasses;

  constructor(
    analysis: Analysis,
    pencil: Pencil,
    shift: Complex,
    plan: Plan,
    storage: Storage & { readonly workspace: Workspace },
  ) {
    super(analysis, pencil, shift, plan, storage);
    this.hierarchy = new DensePasses(
      analysis,
      storage.workspace,
      this.plan,
      this.matrix,
      this.tally,
    );
  }

  upward(range?: Range): this {
    ascend(this.hierarchy, range);
    return this;
  }

  downward(inverse: Values, range?: Range, boundary?: object): this {
    this.requireAllPivots();
    descend(this.hierarchy, inverse, range, boundary);
    return this;
  }
}
