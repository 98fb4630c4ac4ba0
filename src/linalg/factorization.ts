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
import { RefinedFactor, type Solution } from "./hierarchy/refinement.js";
import { Workspace } from "./hierarchy/workspace.js";
import { chooseBackend, createCore } from "./kernels/backend.js";
import type { Backend, BackendChoice } from "./kernels/kernels.js";
import { LARGE_ERROR, preparePencil, toShift, warnOfAccuracy, type Shift } from "./pencil.js";
import { isDense, type MatrixLike } from "./sparse/convert.js";
import { copyPattern, type SparseMatrix } from "./sparse/matrix.js";
import { sitesOfPairs, type Pairs } from "./sparse/pairs.js";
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

/** The most columns of G that are solved for at once, and the most elements in them. */
const [ABREAST, BLOCK_ELEMENTS] = [32, 2 ** 23];

/** Real numbers, or their real and imaginary parts. */
export type RightHandSides = ArrayLike<number> | Values;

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
  solve(b: RightHandSides): Values;
  /**
   * The X with M X = B, for `count` vectors at once. B and X are row-major: element (site, k) lies at
   * site·count + k. They are refined only if an error is above about 1e-11 of its vector.
   */
  solveMany(b: RightHandSides, count: number): Values;
  /** G = M⁻¹ on the diagonal and on the pattern, and max_i |Σ_j M_ij G_ji − 1|. */
  selectedInverse(): { diagonal: Values; elements: SparseMatrix; residual: number };
  /** G at any [row, column] positions, for one solve per distinct column. */
  elementsAt(positions: Pairs): Values;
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

  function solveChecked(b: Values): Solution {
    const first = factor.solve(b);
    const canImprove = needsPivots(plan, Infinity) || !Number.isFinite(first.error);
    const solution = canImprove && !(first.error <= LARGE_ERROR) ? careful().solve(b) : first;
    if (!Number.isFinite(solution.error)) throw new ComputationError("the solution overflows");
    return solution;
  }

  function solveBlock(b: Values, count: number): Solution {
    const together = count > 1 && factor.solve(b, count);
    if (together && together.error <= LARGE_ERROR) return together;
    // One at a time, each may fall back on a more careful factor.
    const x = zeros(size * count, plan.complex || Boolean(b.im));
    let largestError = 0;
    for (let k = 0; k < count; k++) {
      const one = mapParts(b, (part) => new Float64Array(size).map((_, i) => part[i * count + k]));
      const solution = solveChecked(one);
      largestError = Math.max(largestError, solution.error);
      for (let i = 0; i < size; i++) {
        x.re[i * count + k] = solution.x.re[i];
        if (x.im && solution.x.im) x.im[i * count + k] = solution.x.im[i];
      }
    }
    return { x, error: largestError };
  }

  function solveMany(given: RightHandSides, count: number): Values {
    if (!Number.isInteger(count) || count < 1) {
      throw new InputError(`the count of right-hand sides must be 1 or more, got ${count}`);
    }
    const b = rightHandSides(given, size, count);
    requireMemory(48 * size * count, `${count} right-hand sides of ${size} sites`);
    const { x, error } = solveBlock(b, count);
    warnOfError(error);
    return x;
  }

  function warnOfError(error: number): void {
    if (error <= LARGE_ERROR) return;
    (options.onWarning ?? console.warn)(
      `the matrix is nearly singular: the solution is right only to about ` +
        `${error.toExponential(0)} of its largest element`,
    );
  }

  const factorization: Factorization = {
    size,
    backend,
    factorEntries,
    logDeterminant: factor.inversion.logDeterminant,

    solve: (given) => solveMany(given, 1),
    solveMany,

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
        return { ...full, ...factorization.elementsAt(at) };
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
      const { rows, columns } = sitesOfPairs(positions, size);
      const elements = zeros(rows.length, plan.complex);
      const byColumn = [...columns.keys()].sort((a, b) => columns[a] - columns[b]);
      const distinct = [...new Set(byColumn.map((k) => columns[k]))];
      const width = Math.max(1, Math.min(ABREAST, Math.floor(BLOCK_ELEMENTS / size)));
      let largestError = 0;
      for (let first = 0, next = 0; first < distinct.length; first += width) {
        const some = distinct.slice(first, first + width);
        const units = new Float64Array(size * some.length);
        some.forEach((column, k) => (units[column * some.length + k] = 1));
        const { x, error } = solveBlock({ re: units }, some.length);
        largestError = Math.max(largestError, error);
        some.forEach((column, k) => {
          for (let at; columns[(at = byColumn[next])] === column; next++) {
            elements.re[at] = x.re[rows[at] * some.length + k];
            if (elements.im && x.im) elements.im[at] = x.im[rows[at] * some.length + k];
          }
        });
      }
      warnOfError(largestError);
      return elements;
    },
  };
  return factorization;
}

function rightHandSides(given: RightHandSides, size: number, count: number): Values {
  const { re, im } = "re" in given ? given : { re: given, im: undefined };
  const wrong = [re, im].find((part) => part && part.length !== size * count);
  if (wrong) {
    const each = count === 1 ? "" : ` × ${count}`;
    throw new InputError(
      `the right-hand side must have ${size}${each} numbers, got ${wrong.length}`,
    );
  }
  const checked = (part: ArrayLike<number>): Float64Array => {
    const doubles = part instanceof Float64Array ? part : Float64Array.from(part);
    for (let k = 0; k < doubles.length; k++) {
      if (Number.isFinite(doubles[k])) continue;
      throw new InputError("the right-hand side holds a number that is not finite");
    }
    return doubles;
  };
  return im ? { re: checked(re), im: checked(im) } : { re: checked(re) };
}
