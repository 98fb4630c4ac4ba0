// The Hamiltonian H = B⁻¹A of a compact stencil. A − EB is not Hermitian and has no inertia, but
// B(H − E)B = AB − EB² is, and by congruence it has the inertia of H − E.
import { zeros, type Values } from "../../linalg/complex.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import { hermitianPart } from "../../linalg/sparse/hermitian.js";
import type { SparseMatrix, SparsePattern } from "../../linalg/sparse/matrix.js";
import { valuesOn } from "../../linalg/sparse/pattern.js";
import { minusProduct, productOnPattern } from "../../linalg/sparse/product.js";
import { InputError } from "../../support/errors.js";

/** AB − EB², on a symmetric pattern that holds both products. */
export function congruentPencil(a: SparseMatrix, b: SparseMatrix, pattern: SparsePattern): Pencil {
  const [h, s] = [a, b].map((left) =>
    valuesOn(pattern, hermitianPart(productOnPattern(left, b, pattern))),
  );
  return { h, s, symmetric: !h.im && !s.im, definite: true };
}

/** B⁻¹A is Hermitian if AB is. Comparing yᵀABx with its mirror image spares forming the product. */
export function requireHermitianProduct(a: SparseMatrix, b: SparseMatrix): void {
  const scattered = (frequency: number): Values => ({
    re: new Float64Array(a.size).map((_, i) => Math.sin(frequency * (i + 1) ** 1.5)),
  });
  const [x, y] = [scattered(1), scattered(Math.SQRT2)];
  const [abx, aby] = [apply(a, apply(b, x)), apply(a, apply(b, y))];
  let [re, im, scale] = [0, 0, 0];
  for (let i = 0; i < a.size; i++) {
    re += y.re[i] * abx.re[i] - x.re[i] * aby.re[i];
    im += y.re[i] * abx.im[i] + x.re[i] * aby.im[i];
    scale = Math.max(scale, Math.abs(abx.re[i]), Math.abs(abx.im[i]), Math.abs(aby.re[i]));
  }
  if (Math.hypot(re, im) > 1e-11 * Math.sqrt(a.size) * scale) {
    throw new InputError("the Hamiltonian B⁻¹A, with B the mass matrix, is not Hermitian");
  }
}

/** −A·x. */
function apply(matrix: SparseMatrix, x: Values): Required<Values> {
  return minusProduct(zeros(matrix.size, true), matrix, matrix, x) as Required<Values>;
}
