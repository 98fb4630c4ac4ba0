import { mapParts, pick, type Complex, type Values } from "./complex.js";
import { InputError } from "./errors.js";
import type { AnalysisOptions } from "./hierarchy/analysis.js";
import { Inversion, planFor, SINGULAR_NORM } from "./hierarchy/inversion.js";
import { stackDoubles } from "./hierarchy/plan.js";
import type { ShiftedMatrix } from "./hierarchy/shifted.js";
import { Substitution } from "./hierarchy/substitution.js";
import { Workspace } from "./hierarchy/workspace.js";
import { chooseBackend, createCore } from "./kernels/backend.js";
import type { Backend, BackendChoice } from "./kernels/kernels.js";
import { preparePencil, toShift, warnOfResidual, type Shift } from "./pencil.js";
import { requireMemory } from "./platform/memory.js";
import type { MatrixLike } from "./sparse/convert.js";
import { copyPattern, type SparseMatrix, type SparsePattern } from "./sparse/matrix.js";

/** The options of {@link factorize}. */
export interface FactorizeOptions extends AnalysisOptions {
  /** z, by default 0. */
  readonly shift?: Shift;
  /** S, by default the identity. */
  readonly overlap?: MatrixLike;
  readonly backend?: BackendChoice;
  readonly onWarning?: (message: string) => void;
}

/** The factor of M = H − zS. Results have no `im` where M and the right-hand side are real. */
export interface Factorization {
  readonly size: number;
  readonly backend: Backend;
  readonly factorEntries: number;
  /** ln det M, on the branch that {@link selectedInverse} uses. */
  readonly logDeterminant: Complex;
  /** The x with M x = b, refined once. */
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
  const shift = toShift(options.shift ?? 0);
  const backend = chooseBackend(options.backend, options.onWarning);
  const { analysis, pencil } = preparePencil(input, options.overlap, options);
  const { pattern, factorEntries } = analysis;
  const { size } = pattern;
  const plan = planFor(pencil, shift, "factor");
  requireMemory(8 * stackDoubles(analysis, plan), `the factor of ${size} sites`);

  const zeros = (length: number): Values =>
    plan.complex ? zeroVector(length) : { re: new Float64Array(length) };
  const scratch = (): Values => zeros(pattern.columns.length);
  const workspace = new Workspace(createCore(backend));
  const inversion = new Inversion(analysis, pencil, shift, plan, { workspace, scratch }).upward();
  inversion.requireAllPivots();
  const substitution = new Substitution(inversion.hierarchy);
  if (plan.pivoting !== "none" && !(probeInverse(substitution, size) < SINGULAR_NORM)) {
    throw inversion.singular();
  }

  function solve(given: ArrayLike<number> | Values): Values {
    const { rows, columns } = inversion.scaling ?? {};
    const values = "re" in given ? given : { re: given, im: undefined };
    const b = scaled(rightHandSide(values, size), rows);
    const x = substitution.solve({ re: b.re.slice(), im: b.im.slice() });
    subtractProduct(pattern, inversion.matrix, x, b);
    const correction = substitution.solve(b);
    for (let i = 0; i < size; i++) {
      x.re[i] += correction.re[i];
      x.im[i] += correction.im[i];
    }
    scaled(x, columns);
    return plan.complex || values.im ? x : { re: x.re };
  }

  return {
    size,
    backend,
    factorEntries,
    logDeterminant: inversion.logDeterminant,
    solve,

    selectedInverse() {
      const inverse = scratch();
      const residual = inversion.downward(inverse).finish(inverse);
      warnOfResidual(residual, options.onWarning);
      const diagonal = mapParts(inverse, (part) => pick(part, analysis.diagonalEntry));
      return { diagonal, elements: { ...copyPattern(pattern), ...inverse }, residual };
    },

    elementsAt(positions) {
      const outside = positions.find(
        (at) => at.length !== 2 || at.some((i) => i >>> 0 !== i || i >= size),
      );
      if (outside)
        throw new InputError(
          `(${outside.join(", ")}) is no position in a ${size} × ${size} matrix`,
        );
      const elements = zeros(positions.length);
      const byColumn = [...positions.keys()].sort((a, b) => positions[a][1] - positions[b][1]);
      for (let k = 0; k < byColumn.length;) {
        const column = positions[byColumn[k]][1];
        const x = solve(new Float64Array(size).fill(1, column, column + 1));
        for (; k < byColumn.length && positions[byColumn[k]][1] === column; k++) {
          const [row] = positions[byColumn[k]];
          elements.re[byColumn[k]] = x.re[row];
          if (elements.im && x.im) elements.im[byColumn[k]] = x.im[row];
        }
      }
      return elements;
    },
  };
}

type Vector = Required<Values>;

function zeroVector(length: number): Vector {
  return { re: new Float64Array(length), im: new Float64Array(length) };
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

function scaled(x: Vector, factors?: Float64Array): Vector {
  factors?.forEach((factor, i) => {
    x.re[i] *= factor;
    x.im[i] *= factor;
  });
  return x;
}

/** b −= M·x. */
function subtractProduct(
  { size, rowStart, columns }: SparsePattern,
  { re, im, shift }: ShiftedMatrix,
  x: Vector,
  b: Vector,
): void {
  for (let i = 0; i < size; i++) {
    b.re[i] += shift.re * x.re[i] - shift.im * x.im[i];
    b.im[i] += shift.re * x.im[i] + shift.im * x.re[i];
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const imaginary = im ? im[e] : 0;
      b.re[i] -= re[e] * x.re[columns[e]] - imaginary * x.im[columns[e]];
      b.im[i] -= re[e] * x.im[columns[e]] + imaginary * x.re[columns[e]];
    }
  }
}

/** ‖G b‖ for entries of b that are of modulus 1 and in no pattern, which is about ‖G‖ or more. */
function probeInverse(substitution: Substitution, size: number): number {
  const phases = Float64Array.from({ length: size }, (_, i) => i * i);
  const x = substitution.solve({ re: phases.map(Math.cos), im: phases.map(Math.sin) });
  return Math.sqrt(x.re.reduce((sum, re, i) => sum + re * re + x.im[i] ** 2, 0));
}
