// The general method, for any k, η and θ: a power series on (0, δ), where t^k is singular, then
// Gauss-Legendre panels, each about as wide as its distance from the nearest singularity.
import { type Arguments, edgeOf } from "./integrand.js";

/** The interval origin + (from, to). Near the edge it is measured from there, and stays exact. */
export interface Panel {
  readonly origin: number;
  readonly from: number;
  readonly to: number;
}

/** δ: a power of two, under a sixth of the way to the poles and to the branch point −2/θ. */
export function headLength(theta: number): number {
  return theta <= 0.5 ? 0.5 : 2 ** (-2 - Math.ceil(Math.log2(theta)));
}

/** Panels from δ to where the integrand has fallen by e^(−reach). Their count is logarithmic. */
export function layPanels({ k, eta, theta }: Arguments, reach: number): Panel[] {
  const edge = edgeOf(eta);
  const panels: Panel[] = [];
  let origin = 0;
  let at = headLength(theta);
  const advance = (to: number): void => {
    panels.push({ origin, from: at, to });
    at = to;
  };

  // Away from t = 0, doubling.
  while (at < edge / 2) advance(Math.min(2 * at, edge / 2));

  // Towards the edge, halving. Where f is still 1 and t^k is gentle, one panel does for many.
  origin = edge;
  at -= edge;
  while (at < 0) {
    const isFlat = at < -2 * reach && k * (-at / edge) < 4;
    advance(isFlat ? -reach : at < -4 ? at / 2 : 0);
  }

  // Down the tail, which is at most t^(k + 1) e^(−t): that peaks at k + 1, with width √k.
  const peak = Math.max(edge, k + 1);
  const fall = (past: number): number => past - (k + 1) * Math.log1p(past / peak);
  while (at < peak - edge || fall(at - (peak - edge)) < reach) {
    const t = edge + at;
    const widest = Math.max(16, 2 * Math.sqrt(k + 1), (k - t) / 2);
    advance(at + Math.min(t, Math.max(4, at), widest));
  }
  return panels;
}
