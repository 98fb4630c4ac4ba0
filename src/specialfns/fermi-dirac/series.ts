// The two ends of the η axis at θ = 0, where a few terms of a series replace a quadrature.
export const fugacitySeriesApplies = (eta: number): boolean => eta <= -2;

/** F_k(η)/(Γ(k + 1) e^η) = Σ (−e^η)^(r − 1)/r^(k + 1) */
export function fugacitySeries(k: number, eta: number): number {
  const fugacity = Math.exp(eta);
  let rest = 0;
  for (let r = 2, power = -fugacity, term = 1; Math.abs(term) > 1e-17; r++, power *= -fugacity) {
    term = power / r ** (k + 1);
    rest += term;
  }
  return 1 + rest;
}

/** 2(1 − 2^(1 − 2r)) ζ(2r): the coefficients of x^2r in πx/sin πx. */
const SOMMERFELD = [1];
for (let r = 1; r <= 20; r++) {
  let sum = 0;
  for (let j = r; j > 0; j--)
    sum = ((SOMMERFELD[r - j] - sum) * Math.PI ** 2) / (2 * j * (2 * j + 1));
  SOMMERFELD.push(sum);
}

/** The expansion is asymptotic: here its least term, and the e^(−η) that it omits, are nil. */
export const sommerfeldApplies = (k: number, eta: number): boolean => eta >= 42 && eta >= 3 * k;

/** F_k(η) = η^(k+1)/(k + 1) · Σ_r SOMMERFELD[r] · (k + 1)k⋯(k + 2 − 2r)/η^2r */
export function sommerfeld(k: number, eta: number): number {
  let rest = 0;
  for (let r = 1, term = 1; r < SOMMERFELD.length && Math.abs(term) > 1e-18; r++) {
    term *= ((k + (3 - 2 * r)) / eta) * ((k + (2 - 2 * r)) / eta);
    rest += SOMMERFELD[r] * term;
  }
  return ((eta ** k * eta) / (k + 1)) * (1 + rest);
}
