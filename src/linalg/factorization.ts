import { ComputationError, InputError } from "../support/errors.js";
import { refuseUnknownOptions, WARNS } from "../support/option-names.js";
import { requireMemory } from "../support/platform/memory.js";
import { typed, type Optional } from "../support/tables.js";
import { mapParts, pick, zeros, type Complex, type Values } from "./complex.js";
import type { Accuracy } from "./hierarchy/accuracy.js";
import { ANALYSIS_OPTIONS } from "./hierarchy/analysis.js";
import { Inversion, needsPivots, planFor } from "./hierarchy/inversion.js";
import type { Pencil } from "./hierarchy/pencil.js";
import { stackDoubles, type Plan } from "./hierarchy/plan.js";
import { RefinedFactor, zeroVector, type Solution, type Vector } from "./hierarchy/refinement.js";
import { Workspace } from "./hierarchy/workspace.js";
import { chooseBackend, createCore } from "./kernels/backend.js";
import type { Backend, BackendChoice } from "./kernels/kernels.js";
import { LARGE_ERROR, preparePencil, toShift, warnOfAccuracy, type Shift } from "./pencil.js";
import { isDense, type MatrixLike } from "./sparse/convert.js";
import { copyPattern, type SparseMatrix } from "./sparse/matrix.js";
import { withEveryElement } from "./sparse/pattern.js";

const OPTIONS = {
  ...ANALYSIS_OPTIONS,
  ...WARNS,
  /** z, by default 0. */
  shift: typed<Shift>(),
  /** S, by default the identity. */
  overlap: typed<MatrixLike>(),
  backend: typed<BackendChoice>(),
};

/** The options of {@link factorize}. */
export interface FactorizeOptions extends Optional<typeof OPTIONS> {}

/** The factor of M = H − zS. Results have no `im` where M and the right-hand side are real. */
export interface Factorization {
  readonly size: number;
  readonly backend: Backend;
  readonly factorEntries: number;
  /** ln det M, on the branch that {@link selectedInverse} uses. */
  readonly logDeterminant: Complex;
  /** The x with M x = b, refined until it is right to rounding. An error above 1e-8 draws a warning. */
  solve(b: ArrayLike<number> | Values): Values;
  /** G = M⁻¹ on the diagonal and on the pattern, and max_i |Σ_j M_ij G_ji − 1|. */
  selectedInverse(): { diagonal: Values; elements: SparseMatrix; residual: number };
  /** G at any [row, column] positions, for one solve per distinct column. */
  elementsAt(positions: readonly (readonly [number, number])[]): Values;
}

/**
 * Eliminates M = H − zS in the calling thread and keeps the factor, for any square H.
 * A singular M is a ComputationError.
 */
export function factorize(input: MatrixLike, options: FactorizeOptions = {}): Factorization {
  refuseUnknownOptions("factorize", options, OPTIONS);
  const shift = toShift(options.shift ?? 0);
  const backend = chooseBackend(options.backend, options.onWarning);
  const { analysis, pencil } = preparePencil(input, options.overlap, options);
  const { pattern, factorEntries } = analysis;
  const { size } = pattern;
  const plan = planFor(pencil, shift, "factor");
  requireMemory(8 * stackDoubles(analysis, plan), `the factor of ${size} sites`);

  const scratch = (): Values => zeros(pattern.columns.length, plan.complex);
  const eliminate = (which: Pencil, how: Plan): Inversion => {
    const storage = { workspace: new Workspace(createCore(backend)), scratch };
    return new Inversion(analysis, which, shift, how, storage).upward();
  };
  const factor = new RefinedFactor(eliminate(pencil, plan));
  let fallback: RefinedFactor | undefined;
  // A gauge can outrun the range of a double, and a lenient factor can be too rough to refine.
  const careful = (): RefinedFactor =>
    (fallback ??= new RefinedFactor(
      eliminate({ ...pencil, gauge: undefined }, { ...plan, mostGrowth: 0 }),
    ));

  function solveChecked(b: Vector): Solution {
    const first = factor.solve(b);
    const canImprove = needsPivots(plan, Infinity) || !Number.isFinite(first.error);
    const solution = canImprove && !(first.error <= LARGE_ERROR) ? careful().solve(b) : first;
    if (!Number.isFinite(solution.error)) throw new ComputationError("the solution overflows");
    return solution;
  }

  function warnOfError(error: number): void {
    if (error <= LARGE_ERROR) return;
    (options.onWarning ?? console.warn)(
      `the matrix is nearly singular: the solution is right only to about ` +
        `${error.toExponential(0)} of its largest element`,
    );
  }

  return {
    size,
    backend,
    factorEntries,
    logDeterminant: factor.inversion.logDeterminant,

    solve(given) {
      const values = "re" in given ? given : { re: given, im: undefined };
      const { x, error } = solveChecked(rightHandSide(values, size));
      warnOfError(error);
      return plan.complex || values.im ? x : { re: x.re };
    },

    selectedInverse() {
      const inverse = scratch();
      const invert = ({ inversion }: RefinedFactor): Accuracy =>
        inversion.downward(inverse).finish(inverse);
      let accuracy = invert(factor);
      if (needsPivots(plan, accuracy.residual)) {
        accuracy = invert(careful());
      }
      warnOfAccuracy([accuracy], options.onWarning);
      const { residual } = accuracy;
      const diagonal = mapParts(inverse, (part) => pick(part, analysis.diagonalEntry));
      const elements = { ...copyPattern(pattern), ...inverse };
      if (!isDense(input) && !isDense(options.overlap)) return { diagonal, elements, residual };
      // Every element of a dense input takes a solve for each column, so only if it is read.
      const everyElement = (): SparseMatrix => {
        const full = withEveryElement(elements);
        const at = Array.from(full.columns, (j, e) => [Math.floor(e / size), j] as const);
        return { ...full, ...this.elementsAt(at) };
      };
      let all: SparseMatrix | undefined;
      return {
        diagonal,
        residual,
        get elements() {
          return (all ??= everyElement());
        },
      };
    },

    elementsAt(positions) {
      const outside = positions.find(
        (at) => at.length !== 2 || at.some((i) => i >>> 0 !== i || i >= size),
      );
      if (outside)
        throw new InputError(
          `(${outside.join(", ")}) is no position in a ${size} × ${size} matrix`,
        );
      const elements = zeros(positions.length, plan.complex);
      const byColumn = [...positions.keys()].sort((a, b) => positions[a][1] - positions[b][1]);
      let largestError = 0;
      for (let k = 0; k < byColumn.length;) {
        const column = positions[byColumn[k]][1];
        const unit = zeroVector(size);
        unit.re[column] = 1;
        const { x, error } = solveChecked(unit);
        largestError = Math.max(largestError, error);
        for (; k < byColumn.length && positions[byColumn[k]][1] === column; k++) {
          const [row] = positions[byColumn[k]];
          elements.re[byColumn[k]] = x.re[row];
          if (elements.im) elements.im[byColumn[k]] = x.im[row];
        }
      }
      warnOfError(largestError);
      return elements;
    },
  };
}

function rightHandSide(
  { re, im }: { re: ArrayLike<number>; im?: ArrayLike<number> },
  size: number,
): Vector {
  if (re.length !== size || (im && im.length !== size)) {
    throw new InputError(`the right-hand side must have ${size} numbers, got ${(im ?? re).length}`);
  }
  const b = { re: Float64Array.from(re), im: im ? Float64Array.from(im) : new Float64Array(size) };
  if (!b.re.every(Number.isFinite) || !b.im.every(Number.isFinite)) {
    throw new InputError("the right-hand side holds a number that is not finite");
  }
  return b;
}
