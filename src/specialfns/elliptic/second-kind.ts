// B and E at the reduced amplitude, from F and D, by whichever relation does not cancel.
import { type Amplitude, reciprocal } from "./amplitude.js";
import { type Integrals, halving, halvingWithoutPole } from "./halving.js";

export function reducedB(at: Amplitude, { F, D }: Integrals = halvingWithoutPole(at)): number {
  if (Math.abs(D) <= 0.55 * Math.abs(F)) return F - D;
  const { s, c, d, d2, m, mc } = at;
  if (m > 1) return reducedE(reciprocal(at)) / Math.sqrt(m);
  // B = mc·J(φ, m | m) + sc/d
  return halving(at, { n: m, nc: mc, excess: 0, gap: d2 }, mc).J + (s * c) / d;
}

export function reducedE(at: Amplitude): number {
  const { m, mc } = at;
  if (m > 1) return reducedB(reciprocal(at)) / Math.sqrt(m);
  // E = B + mc·D, and J at n = 0 is D.
  const integrals = halvingWithoutPole(at, mc);
  return reducedB(at, integrals) + integrals.J;
}
