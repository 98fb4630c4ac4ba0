import {
  addMultiple,
  joinedValues,
  mapParts,
  zeros,
  type Complex,
  type Values,
} from "../../../linalg/complex.js";
import { evaluate, largestError } from "../../../linalg/rational/partial-fractions.js";
import { accurateSum } from "../../../linalg/sum.js";
import { fermi } from "../occupation.js";
import type { SparseProblem } from "../problem.js";
import { invert, type Metric } from "./metric.js";
import type { Pass } from "./pass.js";

/** W = constant · S⁻¹ + Σ weight · G, plus c · firstMoment with the occupation's constant c. */
export interface EnergyWeights {
  readonly constant: number;
  readonly weights: readonly Complex[];
  /** Its Hermitian part is Σ ε cc† = S⁻¹HS⁻¹. */
  readonly firstMoment?: Values;
  readonly inversions: number;
}

const CHECK_POINTS = 8;

/**
 * The better of two expansions of ε·f(ε) in a pass's poles. One is the occupation times ε:
 * ε·r(ε) = cε + Σ Re(w + wz/(ε − z)), whose error grows with |ε|. The other is a fit of its own,
 * which wins where the empty levels reach far, as on a barrier.
 */
export async function energyWeights(
  problem: SparseProblem,
  metric: Metric,
  pass: Pass,
  offset: number,
): Promise<EnergyWeights> {
  const { kT, spin } = problem;
  const { fit, centre } = pass;
  const exact = (x: number): number => (centre + kT * x) * fermi(x - offset);
  const grid = fit.grid(CHECK_POINTS);
  const [own, r] = [fit.approximate(exact), fit.at(offset)];
  const productError = grid.reduce(
    (most, x) => Math.max(most, Math.abs((centre + kT * x) * evaluate(r, x) - exact(x))),
    0,
  );
  if (largestError(own, exact, grid) < productError) {
    const weights = own.weights.map(({ re, im }) => ({ re: spin * kT * re, im: spin * kT * im }));
    return { constant: spin * own.constant, weights, inversions: 0 };
  }

  const { weights, poles } = pass.occupation(offset);
  const reach = Math.max(-(centre + kT * fit.target.lower), centre + kT * fit.target.upper);
  return {
    constant: accurateSum(weights.map(({ re }) => re)),
    weights: weights.map(({ re, im }, k) => ({
      re: re * poles[k].re - im * poles[k].im,
      im: re * poles[k].im + im * poles[k].re,
    })),
    ...(await firstMoment(problem, metric, reach)),
  };
}

/**
 * S⁻¹HS⁻¹ by the trapezoid rule on a circle round the levels, |ε| ≤ reach. Over m points z of its
 * upper half, Σ Re(−z²/(ε − z))/m = ε(1 − (ε/Y)^(2m) + …). Rounding grows as the radius Y and as
 * ‖S⁻¹‖², so a nearly singular S takes a small circle and more points.
 */
async function firstMoment(
  problem: SparseProblem,
  { amplification }: Metric,
  reach: number,
): Promise<Pick<EnergyWeights, "firstMoment" | "inversions">> {
  const { pencil, pencils, tol } = problem;
  if (!pencil.s)
    return { firstMoment: joinedValues(pencils.map((each) => each.pencil.h)), inversions: 0 };
  const allowed = tol / (8 * amplification ** 2);
  const widest = Math.max(allowed / (Number.EPSILON * amplification ** 2), 3);
  const m = Math.ceil(Math.log(1 / Math.max(allowed, 1e-14)) / (2 * Math.log(widest)));
  const balanced = Number.EPSILON ** (-1 / (2 * m + 1));
  const radius = Math.min(widest, balanced) * reach;
  const polar = (modulus: number, angle: number): Complex => ({
    re: modulus * Math.cos(angle),
    im: modulus * Math.sin(angle),
  });
  const sum = zeros(pencils.length * pencil.h.re.length, true);
  for (let k = 0; k < m; k++) {
    const angle = (Math.PI * (k + 0.5)) / m;
    const { elements } = await invert(
      problem,
      polar(radius, angle),
      (tol * reach) / (8 * radius ** 2),
    );
    // Y·G is of order 1, where Y² might overflow.
    const scaled = mapParts(elements, (part) => part.map((value) => radius * value));
    addMultiple(sum, polar(-radius / m, 2 * angle), scaled);
  }
  return { firstMoment: sum, inversions: m };
}
