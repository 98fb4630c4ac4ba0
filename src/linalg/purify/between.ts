/** The few levels between two gaps, by Rayleigh and Ritz in the range of the difference of their projectors. */
import { InputError } from "../../support/errors.js";
import { mapParts, type Values } from "../complex.js";
import type { Algebra } from "../dense/algebra.js";
import { eigenpairs, type Eigenpairs } from "../dense/eigen.js";
import {
  hermitianPart,
  scaled,
  select,
  sideBySide,
  span,
  zeros,
  type Dense,
} from "../dense/matrix.js";
import { addComplexProduct } from "../iterate/columns.js";
import { SIDE } from "../kernels/patches.js";
import type { Patches } from "../patches/matrix.js";
import { randomProbes, subtract } from "../patches/probes.js";
import type { SparsePattern } from "../sparse/matrix.js";
import type { Purification } from "./purification.js";

/** So many more random vectors than levels span their states well. */
const SPARE_VECTORS = 8;

/** Of each block, which has `counts[block]` of them. Levels and states are in the pencil's own scales. */
export async function levelsBetween(
  purification: Purification,
  [lower, upper]: readonly Patches[],
  counts: readonly number[],
  algebra: Algebra,
): Promise<Eigenpairs[]> {
  const {
    blocks: { pattern, pencils },
    scales,
    purifier: { layout },
  } = purification;
  const spans = counts.map((): Dense[] => []);
  for (let first = 0; first < Math.max(...counts) + SPARE_VECTORS; first += SIDE) {
    let probes = randomProbes(layout.shape, 4 + first);
    // The first pass leaves the projectors' errors in every row; the second, only near the states.
    for (let pass = 0; pass < 2; pass++) {
      const image = await purification.applied(probes, "S");
      probes = subtract(
        await purification.applied(image, upper),
        await purification.applied(image, lower),
      );
    }
    spans.forEach((vectors, block) => {
      for (let column = 0; column < SIDE; column++) {
        const { re, im = new Float64Array(re.length) } = layout.vectorOf(probes, column, block);
        vectors.push(
          scaled({ rows: re.length, columns: 1, re, im }, (i) => scales.factors[block][i]),
        );
      }
    });
  }
  return pencils.map(({ h, s }, block) => {
    const within = (a: Values | undefined, c: Dense): Eigenpairs =>
      eigenpairs(algebra, hermitianPart(algebra.inner(c, a ? times(pattern, a, c) : c)));
    if (counts[block] === 0)
      return { values: new Float64Array(0), vectors: zeros(pattern.size, 0) };
    const all = sideBySide(pattern.size, spans[block]);
    const gram = within(s, all);
    const first = all.columns - counts[block];
    if (!(Math.abs(gram.values[first - 1]) < 1e-3 * gram.values[first]))
      throw new InputError("the levels in the gap cannot be told from those beside it");
    const kept = select(gram.vectors, undefined, span(first, all.columns));
    const basis = algebra.product(
      all,
      scaled(kept, (_, j) => gram.values[first + j] ** -0.5),
    );
    const { values, vectors } = within(h, basis);
    return { values, vectors: algebra.product(basis, vectors) };
  });
}

function times(pattern: SparsePattern, a: Values, x: Dense): Dense {
  const y = zeros(x.rows, x.columns);
  for (let at = 0; at < x.re.length; at += x.rows) {
    const [from, to] = [x, y].map((all) => mapParts(all, (part) => part.subarray(at, at + x.rows)));
    addComplexProduct(pattern, a, from.im?.some(Boolean) ? from : { re: from.re }, to);
  }
  return y;
}

/** A += Σ_k weights_k c_k c_k†, on the pattern. */
export function addStates(
  { size, rowStart, columns }: SparsePattern,
  a: Values,
  states: Dense,
  weights: ArrayLike<number>,
): Values {
  for (let k = 0; k < states.columns; k++) {
    const [re, im] = [states.re, states.im].map((part) => part.subarray(k * size));
    for (let i = 0; i < size && weights[k] !== 0; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        const j = columns[e];
        a.re[e] += weights[k] * (re[i] * re[j] + im[i] * im[j]);
        if (a.im) a.im[e] += weights[k] * (im[i] * re[j] - re[i] * im[j]);
      }
    }
  }
  return a;
}
