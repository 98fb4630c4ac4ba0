/** ψ(½ + w) − ln w ~ Σ SERIES[k − 1]/w²ᵏ. From |w| = 16 on, the next term is under 1e-16. */
const SERIES = [1 / 24, -7 / 960, 31 / 8064, -127 / 30720, 511 / 67584];
const ASYMPTOTIC_FROM = 16;

/**
 * The means of ln z, 1/z, 1/z² and 1/z³ over z = x + ξ + iy, where ξ has the density −f′, as four
 * pairs from `at` on. With c = 2πi·kT the first is ψ(½ + z/c) + ln c, and the others are its derivatives.
 */
export function thermalMeans(x: number, y: number, kT: number, out: Float64Array, at = 0): void {
  const step = 2 * Math.PI * kT;
  for (let k = 0; k < 8; k++) out[at + k] = 0;
  // ψ(w) = ψ(w + 1) − 1/w.
  for (; x * x + y * y < (ASYMPTOTIC_FROM * step) ** 2; y += step) {
    const square = x * x + (y + step / 2) ** 2;
    const vRe = x / square;
    const vIm = -(y + step / 2) / square;
    for (let p = 0, re = -step * vIm, im = step * vRe; p < 4; p++) {
      out[at + 2 * p] += (p || -1) * re;
      out[at + 2 * p + 1] += (p || -1) * im;
      const next = re * vRe - im * vIm;
      im = re * vIm + im * vRe;
      re = next;
    }
  }
  const square = x * x + y * y;
  const uRe = x / square;
  const uIm = -y / square;
  const tRe = -step * step * (uRe * uRe - uIm * uIm);
  const tIm = -step * step * 2 * uRe * uIm;
  out[at] += Math.log(square) / 2;
  out[at + 1] += Math.atan2(y, x);
  for (let p = 0, re = 1, im = 0; p < 4; p++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let k = step > 0 ? SERIES.length : 0; k > 0; k--) {
      const factor = p === 0 ? 1 : -2 * k * (p > 1 ? 2 * k + 1 : 1) * (p > 2 ? k + 1 : 1);
      const inner = sumRe + factor * SERIES[k - 1];
      sumRe = inner * tRe - sumIm * tIm;
      sumIm = inner * tIm + sumIm * tRe;
    }
    if (p > 0) sumRe += 1;
    out[at + 2 * p] += re * sumRe - im * sumIm;
    out[at + 2 * p + 1] += re * sumIm + im * sumRe;
    const next = re * uRe - im * uIm;
    im = re * uIm + im * uRe;
    re = next;
  }
}
