// The route of Pelzl, Smethells and King, Phys. Rev. E 65, 036707 (2002): the powers of r₂₃ and
// r₃₁ are expanded term by term, which leaves W_Q integrals over the one ratio that r₁₂ depends on.
import { levinU } from "../../accelerators/levin.js";
import { pairTerms } from "../../accelerators/series.js";
import * as dd from "../../double-double/index.js";
import type { DoubleDouble } from "../../double-double/index.js";
import { Vector } from "../../double-double/vector.js";
import { expansionOn, ruleOn, weightedPowers } from "../grid.js";
import type { Electron, Electrons, Integral } from "../integral.js";
import { sackCoefficients, seriesLength } from "../legendre.js";
import { WIntegrands } from "./w-integrals.js";

/** The one grid that every W_Q is integrated on. */
const RUNG = 6;
/** Levin's transformation gets these in pairs; with more, rounding wins. */
const TERMS = 52;

/**
 * The radial integral X(w, e, f)/Λ!, in which r₂₃ˡ has given r<^e r>^(l−e), r₃₁ᵐ has given
 * r<^f r>^(m−f), and r₁₂ⁿ its whole coefficient F(n, w; t) of P_w.
 */
type RadialIntegral = (w: number, e: number, f: number) => DoubleDouble;

function radialIntegrals([one, two, three]: Electrons, degree: number): RadialIntegral {
  const n = three.opposite;
  const highest = degree + 2 * TERMS + Math.max(0, one.opposite) + Math.max(0, two.opposite) + 8;
  const integrands = new WIntegrands(ruleOn(RUNG).nodes, degree, highest);

  /** The three orderings in which `inner` lies below `outer`; f belongs to `inner` and `three`. */
  const orderings = (inner: Electron, outer: Electron): ((e: number, f: number) => Vector) => {
    const [i, j, k, m] = [inner.radial, outer.radial, three.radial, outer.opposite];
    const [alpha, beta, gamma] = [inner.exponent, outer.exponent, three.exponent];
    const w1 = integrands.w1([gamma, alpha, beta]);
    const w2 = integrands.w2([alpha, beta, gamma]);
    const w3 = integrands.w3([alpha, gamma, beta]);
    return (e, f) =>
      w1(k + 2 + e + f, i + 1 + m - f)
        .addScaled(dd.ONE, w2(i + 1 + f, j + 3 + n + e))
        .addScaled(dd.ONE, w3(i + 1 + f, k + 2 + m + e - f));
  };
  const [oneBelow, twoBelow] = [orderings(one, two), orderings(two, one)];

  // The weight t F(n, w; t) is (w + ½) Q_w at n = −2, and a polynomial otherwise.
  const weights = expansionOn(RUNG, n)
    .slice(0, TERMS)
    .map((reduced, w) =>
      new Vector(reduced.length).setProduct(reduced, weightedPowers(RUNG, w + 1)),
    );
  return (w, e, f) => oneBelow(e, f).addScaled(dd.ONE, twoBelow(f, e)).dot(weights[w]);
}

/** Σ_p a(w, n, p) · summand(w + 2p) */
const overSack = (n: number, w: number, summand: (power: number) => DoubleDouble): DoubleDouble =>
  dd.sum(sackCoefficients(n, w).map((a, p) => dd.mul(a, summand(w + 2 * p))));

function legendreTerm(w: number, l: number, m: number, X: RadialIntegral): DoubleDouble {
  const sum = overSack(l, w, (e) => overSack(m, w, (f) => X(w, e, f)));
  return dd.divNumber(sum, (2 * w + 1) ** 2);
}

/**
 * The coefficient of P_w in the Gegenbauer polynomial C¹_v, over 2w + 1:
 * Γ(μ + ½) ν! / (2 Γ(ν + 3/2) μ!) with μ = (v − w)/2 and ν = (v + w)/2.
 */
function gegenbauerCoefficient(w: number, v: number): DoubleDouble {
  let b = dd.ONE;
  for (let i = 1; i <= (v - w) / 2; i++) b = dd.divNumber(dd.mulNumber(b, 2 * i - 1), 2 * i);
  for (let i = 1; i <= (v + w) / 2; i++) b = dd.divNumber(dd.mulNumber(b, 2 * i), 2 * i + 1);
  return b;
}

/** Term v of r₃₁⁻² = Σ r<^v r>^(−v−2) C¹_v(cos θ₃₁). */
function gegenbauerTerm(v: number, l: number, X: RadialIntegral): DoubleDouble {
  let term = dd.ZERO;
  for (let w = v % 2; w <= v; w += 2) {
    const coefficient = dd.divNumber(gegenbauerCoefficient(w, v), 2 * w + 1);
    term = dd.add(
      term,
      dd.mul(
        coefficient,
        overSack(l, w, (e) => X(w, e, v)),
      ),
    );
  }
  return term;
}

/** The terms of I/(64π³ Λ!): Gegenbauer's series for two indices at −2, else Legendre's. */
export function paperSeries({ electrons, degree }: Integral): {
  terms: DoubleDouble[];
  ends: boolean;
} {
  // So that l ≥ m ≥ n, which puts any −2 where the paper has it.
  const [one, two, three] = electrons.toSorted((x, y) => y.opposite - x.opposite);
  const [l, m, n] = [one.opposite, two.opposite, three.opposite];
  const X = radialIntegrals([one, two, three], degree);
  const length = m === -2 ? Infinity : seriesLength([l, m, n]);
  const terms = Array.from({ length: Math.min(length, TERMS) }, (_, index) =>
    m === -2 ? gegenbauerTerm(index, l, X) : legendreTerm(index, l, m, X),
  );
  return { terms, ends: length < Infinity };
}

/** I/(64π³ Λ!), always in double-double: Levin's transformation costs ten digits or so. */
export function integrateByPaper(integral: Integral): DoubleDouble {
  const { terms, ends } = paperSeries(integral);
  return ends ? dd.sum(terms) : levinU(pairTerms(terms)).doubleDouble;
}
