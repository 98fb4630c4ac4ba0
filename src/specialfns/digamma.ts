import type { Complex } from "../linalg/complex.js";
import { outsideDomain } from "./domain.js";

/** B₂ₖ/2k for k = 1 … 7. From |z| = 12 on, the next term is under 3e-18. */
const STIRLING = [1 / 12, -1 / 120, 1 / 252, -1 / 240, 1 / 132, -691 / 32760, 1 / 12];
const ASYMPTOTIC_FROM = 12;

/**
 * ψ(z) = Γ′(z)/Γ(z) for Re z > 0, to within 2e-15 × max(1, |ψ|).
 * ψ(z) = ψ(z + 1) − 1/z leads out to where ψ(z) ~ ln z − 1/2z − Σ B₂ₖ/(2k z²ᵏ).
 */
export function digamma({ re: x, im: y }: Complex): Complex {
  if (!(x > 0)) throw outsideDomain("digamma", "Re z must be positive", { "Re z": x });
  let re = 0;
  let im = 0;
  let modulus = Math.hypot(x, y);
  for (; modulus < ASYMPTOTIC_FROM; modulus = Math.hypot(++x, y)) {
    re -= x / modulus / modulus;
    im += y / modulus / modulus;
  }

  const [inverseRe, inverseIm] = [x / modulus / modulus, -y / modulus / modulus];
  const [squareRe, squareIm] = [inverseRe ** 2 - inverseIm ** 2, 2 * inverseRe * inverseIm];
  let [sumRe, sumIm] = [0, 0];
  for (let k = STIRLING.length - 1; k >= 0; k--) {
    const inner = sumRe + STIRLING[k];
    [sumRe, sumIm] = [inner * squareRe - sumIm * squareIm, inner * squareIm + sumIm * squareRe];
  }
  return {
    re: re + Math.log(modulus) - inverseRe / 2 - sumRe,
    im: im + Math.atan2(y, x) - inverseIm / 2 - sumIm,
  };
}
