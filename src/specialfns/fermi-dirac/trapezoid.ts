// The trapezoid rule with residues, for half-integer k. With t = x² the integrand is even and
// analytic, so the rule's whole error comes from the poles z_j = √t_j, and is added back:
//   F = h Σ_{i=−∞…∞} g(x_i²)|x_i| f(x_i²) − 4π Σ_j Im[g(t_j)/(e^(−2πi·z_j/h) − 1)].
import { CompensatedSum } from "../../linalg/sum.js";
import * as dd from "../double-double/index.js";
import {
  fermiConstants,
  isHalfInteger,
  weightAtPole,
  timesFugacity,
  wholePower,
  type Arguments,
  type Scaled,
} from "./integrand.js";
import { complexWeight, divide, evenWeight, pole, squareRoot } from "./precise-complex.js";

/** The count of nodes grows like √(ηθ), so the rule is kept to the range of the paper's tables. */
export function trapezoidApplies({ k, eta, theta }: Arguments): boolean {
  return isHalfInteger(k) && k < 10 && eta <= 1000 && theta <= 50;
}

/** The step, and the counts of nodes and poles, that leave an error of about e^(−decay). */
function plan(
  { k, eta, theta }: Arguments,
  decay: number,
): Record<"h" | "nodes" | "poles", number> {
  // The half-width of the strip: the branch point x = i√(2/θ) must stay outside.
  const d = Math.min(Math.sqrt(2 / Math.abs(theta)), Math.sqrt(decay) / 2);
  // A step of few bits makes every x² exact.
  const h = Math.floor((2 ** 16 * 2 * Math.PI * d) / (decay + d * d + 2 * k)) / 2 ** 16;
  const nodes = Math.ceil(Math.sqrt(Math.max(eta, 0) + decay + 2 + 3 * k) / h);
  // Im √t < d below the parabola Im t = 2d√(η + d²).
  const height = 2 * d * Math.sqrt(Math.max(eta + d * d, 0));
  return { h, nodes, poles: Math.round(height / (2 * Math.PI)) };
}

/** Im[g(t)/(e^(−2πi√t/h) − 1)] at t = η + i·height. */
function residue(args: Arguments, height: number, h: number, isOver: boolean): number {
  const { eta } = args;
  const larger = Math.sqrt((Math.hypot(eta, height) + Math.abs(eta)) / 2);
  const smaller = height / (2 * larger);
  const [re, im] = eta >= 0 ? [larger, smaller] : [smaller, larger];
  // The phase counts from the nearest node, by re² = η + im², or it would lose digits to its size.
  const node = h * Math.round(re / h);
  const offset = eta > 1 ? (eta - node * node + im * im) / (re + node) : re - node;
  const growth = Math.exp((2 * Math.PI * im) / h);
  const x = growth * Math.cos((2 * Math.PI * offset) / h) - 1;
  const y = growth * Math.sin((2 * Math.PI * offset) / h);
  const g = weightAtPole(args, height, isOver);
  return (g.im * x + g.re * y) / (x * x + y * y);
}

/** F_k, or with `isOver` G_k, which has 1/√(1 + θt/2) in place of the root. */
export function trapezoid(args: Arguments, isOver = false): number {
  const { k, eta, theta } = args;
  const { h, nodes, poles } = plan(args, 40);
  const { edge, a, b } = fermiConstants(eta);
  const sum = new CompensatedSum();
  for (let i = 0; i <= nodes; i++) {
    const t = i * h * (i * h);
    const root = Math.sqrt(1 + (theta * t) / 2);
    const weight = (i === 0 ? 1 : 2) * wholePower(t, k + 0.5) * (isOver ? 1 / root : root);
    sum.add(weight / (t < edge - 42 ? a : a + b * Math.exp(t - edge)));
  }
  let residues = 0;
  for (let j = poles - 1; j >= 0; j--) residues += residue(args, (2 * j + 1) * Math.PI, h, isOver);
  return timesFugacity(h * sum.value, eta) - 4 * Math.PI * residues;
}

export function preciseTrapezoid(args: Arguments): Scaled {
  const { eta } = args;
  const { h, nodes, poles } = plan(args, 60);
  // f(t) = e^shift/(e^shift + e^(t − η + shift))
  const shift = Math.min(eta, 0);
  const fugacity = dd.exp(dd.from(shift));
  let sum = dd.ZERO;
  for (let i = 0; i <= nodes; i++) {
    const t = dd.from(i * h * (i * h));
    const denominator = dd.add(fugacity, dd.exp(dd.addNumber(t, shift - eta)));
    sum = dd.add(sum, dd.mulNumber(dd.div(evenWeight(args, t), denominator), i === 0 ? h : 2 * h));
  }
  const frequency = dd.divNumber(dd.PI, h / 2);
  for (let j = 0; j < poles; j++) {
    const t = pole(eta, j);
    const z = squareRoot(t);
    const growth = dd.exp(dd.mul(frequency, z.im));
    const [sin, cos] = dd.sinCos(dd.mul(frequency, z.re));
    const kernel = { re: dd.addNumber(dd.mul(growth, cos), -1), im: dd.neg(dd.mul(growth, sin)) };
    const { im } = divide(complexWeight(args, t), kernel);
    sum = dd.sub(sum, dd.div(dd.mul(dd.ldexp(dd.PI, 2), im), fugacity));
  }
  return { mantissa: sum, logScale: dd.from(shift) };
}
