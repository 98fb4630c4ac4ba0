import { Determinant } from "../hierarchy/determinant.js";
import { largestIn, swapColumns, swapRows } from "../hierarchy/exchange.js";
import { FrontFactor, type Panel } from "../hierarchy/factor.js";
import type { Plan } from "../hierarchy/plan.js";
import { PIVOTS, Workspace } from "../hierarchy/workspace.js";
import { createCore } from "../kernels/backend.js";
import type { View } from "../kernels/core.js";
import { NEGATE, OVERWRITE, TRANSPOSE_A, type Backend } from "../kernels/kernels.js";
import { adjoint, isReal, zeros, type Dense } from "./matrix.js";
import { product } from "./products.js";

const GENERAL: Omit<Plan, "complex"> = {
  symmetric: false,
  pivoting: "rows",
  mostGrowth: 0,
  keep: "factor",
  halfPlane: 0,
};

/** Up to this size a matrix is swept whole, since a factor's panels cost more than its arithmetic. */
const SWEPT_WHOLE = 48;

/** From so many rows on, a column is worth a view of its own. */
const LONG_COLUMN = 64;

// prettier-ignore
function copyColumns(rows: number, columns: number, from: Float64Array, start: number, step: number,
  to: Float64Array, at: number, stride: number): void {
  for (let j = 0; j < columns; j++, start += step, at += stride) {
    if (rows >= LONG_COLUMN) to.set(from.subarray(start, start + rows), at);
    else for (let i = 0; i < rows; i++) to[at + i] = from[start + i];
  }
}

/** Products and inverses of dense matrices, in the free part of a workspace. */
export class Algebra {
  constructor(readonly workspace: Workspace) {}

  /** Runs `work` on complex matrices, or on real ones, and then frees all that it has pushed. */
  scoped<T>(work: () => T, real = false): T {
    const { workspace } = this;
    const { complex, top, factorDepth } = workspace;
    workspace.complex = !real;
    try {
      return work();
    } finally {
      workspace.complex = complex;
      workspace.top = top;
      workspace.factorDepth = factorDepth;
    }
  }

  push(a: Dense): View {
    return this.write(a, this.workspace.push(a.rows, a.columns));
  }

  write({ rows, columns, re, im }: Dense, view: View): View {
    const { heap } = this.workspace.core;
    const { at, stride, imag } = view;
    copyColumns(rows, columns, re, 0, rows, heap, at, stride);
    if (imag) copyColumns(rows, columns, im, 0, rows, heap, at + imag, stride);
    return view;
  }

  read(view: View, rows: number, columns: number): Dense {
    return this.readInto(view, zeros(rows, columns));
  }

  readInto({ at, stride, imag }: View, a: Dense): Dense {
    const { rows, columns } = a;
    const { heap } = this.workspace.core;
    copyColumns(rows, columns, heap, at, stride, a.re, 0, rows);
    if (imag) copyColumns(rows, columns, heap, at + imag, stride, a.im, 0, rows);
    return a;
  }

  product(...factors: Dense[]): Dense {
    const [{ rows }, { columns }] = [factors[0], factors[factors.length - 1]];
    if (factors.some(({ re }) => re.length === 0)) return zeros(rows, columns);
    const { workspace } = this;
    return this.scoped(() => {
      let left = this.push(factors[0]);
      for (const b of factors.slice(1)) {
        const [result, right] = [workspace.push(rows, b.columns), this.push(b)];
        workspace.core.multiply(rows, b.columns, b.rows, OVERWRITE, left, right, result);
        [left, workspace.top] = [result, right.at];
      }
      return this.read(left, rows, columns);
    }, factors.every(isReal));
  }

  /** A†·B. */
  inner(a: Dense, b: Dense): Dense {
    return this.product(adjoint(a), b);
  }

  /** Undefined if a column has no pivot. */
  inverse(a: Dense): Dense | undefined {
    return this.scoped(() => {
      const view = this.push(a);
      return this.invertInPlace(view, a.rows) ? this.read(view, a.rows, a.rows) : undefined;
    }, isReal(a));
  }

  /** Σ arg λ over the eigenvalues, each from −π to 0, of a matrix with (A − A†)/i ≤ 0. */
  phaseOfDeterminant(a: Dense): number {
    return this.scoped(() => {
      const plan: Plan = { ...GENERAL, complex: true, pivoting: "diagonal", halfPlane: 1 };
      const determinant = new Determinant(plan.halfPlane);
      new FrontFactor(this.workspace, plan).eliminate(this.push(a), a.rows, a.rows, determinant);
      return determinant.phase;
    });
  }

  /** det A†·B. A singular product has the modulus 0. */
  innerDeterminant(a: Dense, b: Dense): Determinant {
    return this.scoped(() => {
      const { workspace } = this;
      const [size, determinant] = [a.columns, new Determinant(0)];
      const [left, right, inner] = [this.push(a), this.push(b), workspace.push(size, size)];
      product(workspace, size, size, a.rows, TRANSPOSE_A | OVERWRITE, left, right, inner);
      const isRegular =
        size <= SWEPT_WHOLE
          ? this.sweepWhole(inner, size, determinant)
          : this.factorOf(inner, size, determinant);
      if (!isRegular) determinant.logModulus = -Infinity;
      return determinant;
    });
  }

  /** False, with the matrix spoilt, if a column has no pivot. */
  invertInPlace(view: View, size: number): boolean {
    if (size <= SWEPT_WHOLE) return this.sweepWhole(view, size);
    return this.scoped(() => {
      const found = this.factorOf(view, size, new Determinant(0));
      found?.factor.invert(view, size, found.panels);
      return found !== undefined;
    }, view.imag === 0);
  }

  // prettier-ignore
  private factorOf(a: View, size: number,
    determinant: Determinant): { factor: FrontFactor; panels: Panel[] } | undefined {
    const factor = new FrontFactor(this.workspace, { ...GENERAL, complex: a.imag > 0 });
    const panels = factor.eliminate(a, size, size, determinant);
    const { start, width } = panels[panels.length - 1];
    return start + width < size ? undefined : { factor, panels };
  }

  /** Gauss-Jordan in place. Exchanged rows of A are exchanged columns of A⁻¹. */
  private sweepWhole(a: View, size: number, determinant?: Determinant): boolean {
    const { core } = this.workspace;
    const { heap } = core;
    const rows: number[] = [];
    for (let t = 0; t < size; t++) {
      const row = (rows[t] = largestIn(heap, a, t, t, size));
      if (row !== t) swapRows(heap, a, size, t, row);
      core.sweep(size, size, 0, 0, t, t + 1, PIVOTS, a);
      const [re, im] = [heap[PIVOTS + 2 * t], heap[PIVOTS + 2 * t + 1]];
      if (!(re * re + im * im > 0)) return false;
      determinant?.multiply(re, im);
      if (row !== t) determinant?.negate();
    }
    for (let t = size - 1; t >= 0; t--) if (rows[t] !== t) swapColumns(heap, a, size, t, rows[t]);
    core.copy(size, size, NEGATE, a, a);
    return true;
  }
}

/** For small work outside a task, on a heap of its own. */
export function algebraOn(backend: Backend): Algebra {
  const workspace = new Workspace(createCore(backend));
  workspace.reset(1, true, 0);
  return new Algebra(workspace);
}
