import { Determinant } from "../hierarchy/determinant.js";
import { FrontFactor } from "../hierarchy/factor.js";
import type { Plan } from "../hierarchy/plan.js";
import { Workspace } from "../hierarchy/workspace.js";
import { createCore } from "../kernels/backend.js";
import type { View } from "../kernels/core.js";
import { OVERWRITE, TRANSPOSE_A, type Backend } from "../kernels/kernels.js";
import { adjoint, isReal, zeros, type Dense } from "./matrix.js";
import { product } from "./products.js";

const GENERAL: Omit<Plan, "complex"> = {
  symmetric: false,
  pivoting: "rows",
  mostGrowth: 0,
  keep: "factor",
  halfPlane: 0,
};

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
      Object.assign(workspace, { complex, top, factorDepth });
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

  product(first: Dense, ...others: Dense[]): Dense {
    return others.reduce((a, b) => {
      if (a.re.length === 0 || b.re.length === 0) return zeros(a.rows, b.columns);
      return this.scoped(
        () => {
          const [left, right] = [this.push(a), this.push(b)];
          const result = this.workspace.push(a.rows, b.columns);
          this.workspace.core.multiply(
            a.rows,
            b.columns,
            a.columns,
            OVERWRITE,
            left,
            right,
            result,
          );
          return this.read(result, a.rows, b.columns);
        },
        isReal(a) && isReal(b),
      );
    }, first);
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
      const factor = new FrontFactor(workspace, { ...GENERAL, complex: true });
      const { start, width } = factor.eliminate(inner, size, size, determinant).slice(-1)[0];
      if (start + width < size) determinant.logModulus = -Infinity;
      return determinant;
    });
  }

  /** False, with the matrix spoilt, if a column has no pivot. */
  invertInPlace(view: View, size: number): boolean {
    return this.scoped(() => {
      const factor = new FrontFactor(this.workspace, { ...GENERAL, complex: view.imag > 0 });
      const panels = factor.eliminate(view, size, size, new Determinant(0));
      const { start, width } = panels[panels.length - 1];
      if (start + width < size) return false;
      factor.invert(view, size, panels);
      return true;
    }, view.imag === 0);
  }
}

/** For small work outside a task, on a heap of its own. */
export function algebraOn(backend: Backend): Algebra {
  const workspace = new Workspace(createCore(backend));
  workspace.reset(1, true, 0);
  return new Algebra(workspace);
}
