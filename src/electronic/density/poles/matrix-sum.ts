import { addMultiple, zeros, type Complex, type Values } from "../../../linalg/complex.js";
import { hermitianPart } from "../../../linalg/sparse/hermitian.js";
import { copyPattern, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { symmetricUnion } from "../../../linalg/sparse/pattern.js";
import { productOnPattern } from "../../../linalg/sparse/product.js";
import { valueSharesOf } from "../../run/channels.js";
import type { SparseProblem } from "../problem.js";

/** The Hermitian part of Σ wG on the pattern: what Σ Re(w/(ε − z)) is for a matrix. */
export class MatrixSum {
  private readonly sum: Values;

  constructor(private readonly problem: SparseProblem) {
    const { pencils, analysis } = problem;
    // For real H and S the Hermitian part is real.
    const isComplex = pencils.some(({ pencil: { h, s } }) => h.im ?? s?.im);
    this.sum = zeros(pencils.length * analysis.mirror.length, isComplex);
  }

  add(weight: Complex, g: Values): void {
    addMultiple(this.sum, weight, g);
  }

  /** Adds the constant term, `constant` · S⁻¹, and returns each channel's matrix. */
  finish(constant: number, inverseOfS?: Values): SparseMatrix[] {
    const { analysis, hamiltonian } = this.problem;
    const { matrix, mass } = hamiltonian;
    if (inverseOfS) this.add({ re: constant, im: 0 }, inverseOfS);
    return valueSharesOf(this.problem, this.sum).map((values) => {
      if (!inverseOfS) for (const entry of analysis.diagonalEntry) values.re[entry] += constant;
      const sum = { ...copyPattern(analysis.pattern), ...values };
      return hermitianPart(
        mass ? productOnPattern(sum, mass, symmetricUnion(sum.size, [matrix, mass])) : sum,
      );
    });
  }
}
