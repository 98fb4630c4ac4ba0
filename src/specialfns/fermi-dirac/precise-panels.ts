// The general method in double-double, and in logarithms so that nothing overflows.
// See panel-layout.ts, and panels.ts for the same steps in plain form.
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import { preciseGaussLegendre } from "../quadrature/gauss-legendre.js";
import type { Arguments, Quantity, Scaled } from "./integrand.js";
import { type Panel, headLength, layPanels } from "./panel-layout.js";

const POINTS = 22;
const REACH = 60;
const HEAD_TERMS = 36;

/** ln(1 + e^x) */
function softplus(x: DoubleDouble): DoubleDouble {
  const tail = Math.abs(dd.toNumber(x)) > 80 ? dd.ZERO : dd.log1p(dd.exp(dd.neg(dd.abs(x))));
  return dd.toNumber(x) > 0 ? dd.add(x, tail) : tail;
}

function head({ k, eta, theta }: Arguments, quantity: Quantity): Scaled {
  const delta = headLength(theta);
  // f = e^min(η, 0)/(a + b·e^t), where one of a and b is 1 and the other e^(−|η|).
  const small = dd.exp(dd.from(-Math.abs(eta)));
  const f = [dd.div(dd.ONE, dd.addNumber(small, 1))];
  const pivot = dd.neg(eta < 0 ? f[0] : dd.mul(small, f[0]));
  for (let i = 1; i <= HEAD_TERMS; i++) {
    let sum = dd.ZERO;
    for (let j = i; j > 0; j--) sum = dd.divNumber(dd.add(sum, f[i - j]), j);
    f.push(dd.mul(pivot, sum));
  }

  const [extraPower, rootPower] = quantity === "theta" ? [1, -0.5] : [0, 0.5];
  const kernel: DoubleDouble[] = [];
  const root = [dd.ONE];
  let mantissa = dd.ZERO;
  for (let i = 0; i < HEAD_TERMS; i++) {
    const taylor = quantity === "eta" ? dd.mulNumber(f[i + 1], -(i + 1)) : f[i];
    kernel.push(dd.mulNumber(taylor, delta ** i));
    root.push(dd.mul(dd.mulNumber(root[i], (theta * delta) / 2), dd.ratio(rootPower - i, i + 1)));
    const coefficient = kernel.map((term, j) => dd.mul(term, root[i - j])).reduce(dd.add);
    mantissa = dd.add(mantissa, dd.div(coefficient, dd.addNumber(dd.from(k), i + 1 + extraPower)));
  }
  const logPower = dd.mul(dd.log(dd.from(delta)), dd.addNumber(dd.from(k), 1 + extraPower));
  return { mantissa: dd.ldexp(mantissa, -2 * extraPower), logScale: logPower };
}

/** x + y. The exact two-sum overflows on its way when an operand is the largest double. */
function wideSum(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  const sum = dd.add(x, y);
  if (Number.isFinite(dd.toNumber(sum))) return sum;
  return dd.ldexp(dd.add(dd.ldexp(x, -1), dd.ldexp(y, -1)), 1);
}

/** The logarithm of the integrand over e^min(η, 0), at t = origin + offset. */
function logIntegrand(
  { k, eta, theta }: Arguments,
  quantity: Quantity,
): (origin: number, offset: DoubleDouble) => DoubleDouble {
  const logHalfTheta = theta > 0 ? dd.sub(dd.log(dd.from(theta)), dd.LN2) : undefined;
  return (origin, offset) => {
    const logT = dd.log(wideSum(offset, dd.from(origin)));
    const logRoot = logHalfTheta ? dd.ldexp(softplus(dd.add(logT, logHalfTheta)), -1) : dd.ZERO;
    const logFactor =
      quantity === "theta" ? dd.sub(dd.sub(logT, logRoot), dd.ldexp(dd.LN2, 1)) : logRoot;
    const x = wideSum(offset, dd.addNumber(dd.from(origin), -eta));
    // −ln f = softplus(t − η) = t − η + softplus(η − t), and −ln(1 − f) = softplus(η − t).
    const vacancy = eta < 0 || quantity === "eta" ? softplus(dd.neg(x)) : dd.ZERO;
    const occupancy = eta < 0 ? dd.add(offset, vacancy) : softplus(x);
    const decay = quantity === "eta" ? dd.add(occupancy, vacancy) : occupancy;
    return dd.sub(dd.add(dd.mulNumber(logT, k), logFactor), decay);
  };
}

/** x·length for |x| ≤ 1. Double-double products stop short of the largest doubles. */
function stretch(x: DoubleDouble, length: DoubleDouble): DoubleDouble {
  const twos = dd.toNumber(length) > 1e290 ? 64 : 0;
  return dd.ldexp(dd.mul(x, dd.ldexp(length, -twos)), twos);
}

export function precisePanelSum(args: Arguments, quantity: Quantity): Scaled {
  const logOf = logIntegrand(args, quantity);
  const { nodes, weights } = preciseGaussLegendre(POINTS);
  const halfWidth = ({ from, to }: Panel): DoubleDouble =>
    dd.ldexp(dd.sub(dd.from(to), dd.from(from)), -1);

  // Midpoints give the scale of the sum. A panel whose ends are far below that is skipped.
  const panels = layPanels(args, REACH);
  const logSize = ({ origin, from, to }: Panel, offset: number): number =>
    dd.toNumber(logOf(origin, dd.from(offset))) + Math.log(to - from);
  const largest = Math.max(...panels.map((panel) => logSize(panel, panel.from / 2 + panel.to / 2)));
  const matters = (panel: Panel): boolean =>
    [panel.from, panel.to].some((end) => logSize(panel, end) > largest - REACH - 10);

  const first = head(args, quantity);
  let mantissa = dd.mul(first.mantissa, dd.exp(dd.addNumber(first.logScale, -largest)));
  for (const panel of panels.filter(matters)) {
    const half = halfWidth(panel);
    const middle = dd.addNumber(half, panel.from);
    const shift = dd.addNumber(dd.log(half), -largest);
    nodes.forEach((node, i) => {
      const exponent = dd.add(logOf(panel.origin, dd.add(middle, stretch(node, half))), shift);
      mantissa = dd.add(mantissa, dd.mul(weights[i], dd.exp(exponent)));
    });
  }
  return { mantissa, logScale: dd.addNumber(dd.from(largest), Math.min(args.eta, 0)) };
}
