// The default route. Order the electrons by radius, as st : t : 1 with exponents a, b, c, and
// integrate out the overall size. What is left of each of the six orderings is
//   ∫₀¹ ∫₀¹ s^(i+2) t^(i+j+n+5) K(s, t) / (ast + bt + c)^(Λ+1) ds dt.
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { Vector } from "../double-double/vector.js";
import { LADDER, nodesOn, weightedPowers } from "./grid.js";
import type { Electron, Electrons, Integral, ReducedValue } from "./integral.js";
import { angularKernel } from "./kernel.js";

/** Σ kernel · weights / (slope · node + intercept)^power, along one row of the grid. */
type RowSum = (
  kernel: Vector,
  weights: Vector,
  slope: DoubleDouble,
  intercept: DoubleDouble,
) => DoubleDouble;

function rowSumInDoubles({ high: nodes }: Vector, power: number): RowSum {
  return ({ high: kernel }, { high: weights }, slope, intercept) => {
    let sum = 0;
    for (let i = 0; i < nodes.length; i++) {
      let square = slope[1] * nodes[i] + intercept[1];
      let denominator = 1;
      for (let bits = power; bits > 0; bits >>= 1, square *= square) {
        if (bits & 1) denominator *= square;
      }
      sum += kernel[i] * (weights[i] / denominator);
    }
    return dd.from(sum);
  };
}

function rowSumInDoubleDoubles(nodes: Vector, power: number): RowSum {
  const base = new Vector(nodes.length);
  const factor = new Vector(nodes.length);
  return (kernel, weights, slope, intercept) => {
    factor.setPower(base.fill(intercept).addScaled(slope, nodes), power);
    return factor.setQuotient(weights, factor).dot(kernel);
  };
}

/** The two orderings with `middle` between the others. Their kernels are each other's transpose. */
function orderingPair(rung: number, rowSum: RowSum, [one, middle, other]: Electrons): DoubleDouble {
  const [inner, outer] = other.opposite <= one.opposite ? [one, other] : [other, one];
  const kernel = angularKernel(rung, outer.opposite, inner.opposite, middle.opposite);
  const measure = (first: Electron, last: Electron): Vector[] => [
    weightedPowers(rung, first.radial + 2),
    weightedPowers(rung, first.radial + middle.radial + last.opposite + 5),
  ];
  const [s, t] = measure(inner, outer);
  const [reversedS, reversedT] = measure(outer, inner);
  const [a, b, c] = [inner.exponent, middle.exponent, outer.exponent];
  const nodes = nodesOn(rung);
  const rows = kernel.map((row, i) => {
    const x = nodes.at(i);
    const forward = rowSum(row, t, dd.add(dd.mul(a, x), b), c);
    const reversed = rowSum(row, reversedS, dd.mul(c, x), dd.add(dd.mul(b, x), a));
    return dd.add(dd.mul(s.at(i), forward), dd.mul(reversedT.at(i), reversed));
  });
  return dd.sum(rows);
}

function integrateOn(
  rung: number,
  [first, second, third]: Electrons,
  rowSum: RowSum,
): DoubleDouble {
  return dd.sum([
    orderingPair(rung, rowSum, [third, first, second]),
    orderingPair(rung, rowSum, [first, second, third]),
    orderingPair(rung, rowSum, [second, third, first]),
  ]);
}

const DOUBLE = { rowSum: rowSumInDoubles, epsilon: 2 ** -52, tolerance: 1e-14, firstRung: 0 };
const PRECISE = {
  rowSum: rowSumInDoubleDoubles,
  epsilon: 2 ** -104,
  tolerance: 1e-27,
  firstRung: 4,
};

/** The least that a change is believed to shrink to from one rung to the next. */
const PLAUSIBLE_GAIN = 1e-3;

/** The relative error that all rungs may share, so that their changes do not show it. */
function roundingError({ electrons, degree }: Integral, epsilon: number): number {
  // The series' terms reach 2^(l+m+n), where three distances can only reach √3^(l+m+n).
  const powers = electrons.reduce((sum, { opposite }) => sum + Math.max(0, opposite), 0);
  const series = 256 * PRECISE.epsilon * (4 / 3) ** (powers / 2);
  return (degree + 8) * epsilon + series;
}

/** Climbs the ladder until the value settles, or the ladder ends. */
export function integrateByCubature(integral: Integral, precise: boolean): ReducedValue {
  const { rowSum, epsilon, tolerance, firstRung } = precise ? PRECISE : DOUBLE;
  const rounding = roundingError(integral, epsilon);
  let value = dd.ZERO;
  let change = 1;
  let unsettled = 1;
  for (let rung = firstRung; rung < LADDER.length && unsettled > tolerance + rounding; rung++) {
    const finer = integrateOn(rung, integral.electrons, rowSum(nodesOn(rung), integral.degree + 1));
    const nextChange = dd.distance(finer, value) / Math.abs(finer[1]);
    // Two rungs can agree by chance; the change before them then gives it away.
    unsettled = Math.max(nextChange, PLAUSIBLE_GAIN * change);
    [value, change] = [finer, nextChange];
  }
  return { value, relativeError: 2 * unsettled + rounding };
}
