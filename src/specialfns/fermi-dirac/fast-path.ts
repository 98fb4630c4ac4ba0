// The common half-integer orders at θ = 0, by piecewise polynomials. See pieces.ts.
import { COEFFICIENTS } from "./coefficients.js";
import { isHalfInteger, wholePower } from "./integrand.js";
import { BREAKPOINTS, ORDERS, TERMS } from "./pieces.js";

const FIRST = BREAKPOINTS[0];
const LAST = BREAKPOINTS[BREAKPOINTS.length - 1];
const PIECES = BREAKPOINTS.length + 1;

/** The piece that holds each unit interval from FIRST on. */
const PIECE_OF = Uint8Array.from({ length: LAST - FIRST }, (_, unit) =>
  BREAKPOINTS.findIndex((end) => end > FIRST + unit),
);

export const hasFastPath = (k: number): boolean =>
  isHalfInteger(k) && k >= ORDERS[0] && k <= ORDERS[ORDERS.length - 1];

/** Horner's rule on the even and the odd terms at once, which halves its chain of dependence. */
function polynomial(piece: number, x: number): number {
  const start = piece * TERMS;
  const x2 = x * x;
  let odd = COEFFICIENTS[start + TERMS - 1];
  let even = 0;
  for (let i = start + TERMS - 2; i > start; i -= 2) {
    even = (even + COEFFICIENTS[i]) * x2;
    odd = odd * x2 + COEFFICIENTS[i - 1];
  }
  return COEFFICIENTS[start] + (even + odd * x);
}

/** F_k(η)/Γ(k + 1), for any η: infinities give their limits, and NaN gives NaN. */
export function fastPath(k: number, eta: number): number {
  const order = (k + 0.5) | 0;
  if (eta >= LAST) {
    const series = polynomial(order * PIECES + PIECES - 1, 1 / (eta * eta));
    return series * Math.sqrt(eta) * wholePower(eta, order);
  }
  if (eta >= FIRST) {
    const piece = PIECE_OF[(Math.floor(eta) - FIRST) | 0];
    const midpoint = (BREAKPOINTS[piece - 1] + BREAKPOINTS[piece]) / 2;
    return polynomial(order * PIECES + piece, eta - midpoint);
  }
  const fugacity = Math.exp(eta);
  return fugacity * polynomial(order * PIECES, fugacity);
}
