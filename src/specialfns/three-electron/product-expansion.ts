// The Legendre expansion for the innermost and outermost electrons, whose radii are in the ratio
// u = st. It has a value at each pair of nodes: too many to keep, so it is made row by row.
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { Vector } from "../double-double/vector.js";
import { memoize } from "../memoize.js";
import { nodesOn, ruleOn } from "./grid.js";
import { inverseSquareAverage, sackCoefficients } from "./legendre.js";

/** Keeps the scale, a product of about 2w + m over w, within range. Exact, as a power of two. */
const DAMPING = 1 / 64;

/** F(−2, 0; st), a vector for each s. Its logarithms would otherwise dominate a kernel's cost. */
const inverseSquareAverages = memoize((rung: number): Vector[] => {
  const { nodes, complements } = ruleOn(rung);
  const triangle = nodes.map((s, i) =>
    nodes.slice(0, i + 1).map((t, j) => {
      const complement = dd.add(complements[i], dd.mul(s, complements[j]));
      return inverseSquareAverage(dd.mul(s, t), complement);
    }),
  );
  return nodes.map((_, i) => Vector.of(nodes.map((_, j) => triangle[i][j] ?? triangle[j][i])));
});

/**
 * For every m, g_w = u^w F(m, w; u)/(2w + 1) obeys
 *   (2w + 4 + m) g_(w+1) = (2w + 1)(1 + u²) g_w − (2w − 2 − m) u² g_(w−1).
 * Going up, g_w ~ u^(2w) sinks into noise of the size of ε g_0, but that is all that a sum needs.
 * The divisors are gathered in `scale`: a rounded coefficient would err alike at every node,
 * where other rounding errors average out.
 */
export class ProductExpansion {
  /** scale(w) · g_w, at each t. */
  value: Vector;
  private previous: Vector;
  private readonly scratch: Vector;
  private readonly square: Vector;
  private readonly onePlusSquare: Vector;

  constructor(
    private readonly rung: number,
    private readonly m: number,
  ) {
    const vector = (): Vector => new Vector(nodesOn(rung).length);
    this.value = vector();
    this.previous = vector();
    this.scratch = vector();
    this.square = vector();
    this.onePlusSquare = vector();
  }

  scale(w: number): DoubleDouble {
    let product = dd.ONE;
    for (let v = 0; v < w; v++) product = dd.mulNumber(product, DAMPING * (2 * v + 4 + this.m));
    return product;
  }

  /** Goes to w = 0, for s at the node `row`. */
  start(row: number): void {
    const nodes = nodesOn(this.rung);
    this.square.fill(nodes.at(row)).setProduct(this.square, nodes);
    this.square.setProduct(this.square, this.square);
    this.onePlusSquare.fill(dd.ONE).addScaled(dd.ONE, this.square);
    if (this.m !== -2) this.setPolynomial(sackCoefficients(this.m, 0));
    else this.value.fill(dd.ZERO).addScaled(dd.ONE, inverseSquareAverages(this.rung)[row]);
  }

  /** Steps from w to w + 1, at the nodes from `first` on. */
  advance(w: number, first: number): void {
    [this.value, this.previous] = [this.previous, this.value];
    const { m, value, previous, scratch } = this;
    if (w === 0 && m !== -2) {
      const factor = dd.divNumber(this.scale(1), 3);
      this.setPolynomial([dd.ZERO, ...sackCoefficients(m, 1).map((a) => dd.mul(a, factor))]);
      return;
    }
    if (w === 0) {
      // Q_1 = x Q_0 − 1
      value.fill(dd.from(-DAMPING));
    } else {
      const coefficient = DAMPING ** 2 * (m + 2 - 2 * w) * (m + 2 + 2 * w);
      scratch.setProduct(this.square, value, first);
      value.fill(dd.ZERO).addScaled(dd.from(coefficient), scratch, first);
    }
    scratch.setProduct(this.onePlusSquare, previous, first);
    value.addScaled(dd.from(DAMPING * (2 * w + 1)), scratch, first);
  }

  /** Sets the value to Σ a[p] u^(2p). */
  private setPolynomial(coefficients: DoubleDouble[]): void {
    this.value.fill(dd.ZERO);
    for (const a of coefficients.toReversed()) {
      this.scratch.setProduct(this.value, this.square);
      this.value.fill(a).addScaled(dd.ONE, this.scratch);
    }
  }
}
