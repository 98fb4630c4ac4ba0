// Fukushima's half and double argument transformations: J. Comput. Appl. Math., 2012.
import type { Amplitude, Characteristic } from "./amplitude.js";
import { arctangentRatio } from "./arctangent.js";

// L terms of the Maclaurin series suffice below y·max(1, |n|, |m|) = (2^-53 (2L + 3)/(3L + 3))^(1/L).
// The paper takes L = 9. Six more terms cost less than the level that they save.
const SERIES_TERMS = 15;
const SERIES_RADIUS = 0.084;

const RECIPROCALS = Float64Array.from({ length: 2 * SERIES_TERMS + 2 }, (_, i) => 1 / i);

export interface Integrals {
  readonly F: number;
  readonly D: number;
  /** weight · J */
  readonly J: number;
}

/**
 * F, D and J at the reduced amplitude, for any m and any n short of the pole.
 *
 * Halves the argument u = F until y is small, and sums the series there. With primes for the
 * halved level, the addition theorems are F = 2F′, D = 2D′ + sy′ and J = 2J′ + T(sy′/q, h),
 * where q = 1 − ny + ncdy′ and h = n·nc·(n − m). They are linear, so each level's share is added
 * on the way down and nothing is stored.
 *
 * `weight` multiplies J from within, since J may underflow where weight·J does not.
 */
export function halving(at: Amplitude, characteristic: Characteristic, weight: number): Integrals {
  const { n, nc, excess } = characteristic;
  const { m } = at;
  const small = SERIES_RADIUS / Math.max(1, Math.abs(n), Math.abs(m));
  let { y, c, d } = at;
  let { gap } = characteristic;
  let s = Math.abs(at.s);
  let copies = 1;
  let D = 0;
  let J = 0;

  while (y >= small) {
    const halfY = y / ((1 + c) * (1 + d));
    D += copies * s * halfY;
    if (n === 0) {
      J += copies * s * (weight * halfY);
    } else {
      // Each complement is 1 − (…) where that is safe, and otherwise a sum of positive terms.
      const halfGap = n * halfY < 0.5 ? 1 - n * halfY : gap + n * halfY * (c + d + c * d);
      const q = gap + n * halfY * c * d;
      const r = halfY / q;
      const z = -(n * r) * (nc * r) * (excess * y);
      const w = gap * (halfGap / q) * (halfGap / q);
      J += copies * s * (weight * r) * arctangentRatio(z, w);
      gap = halfGap;
    }
    const halfX = halfY < 0.5 ? 1 - halfY : (c + d) / (1 + d);
    const halfD2 = m * halfY < 0.5 ? 1 - m * halfY : (c + d) / (1 + c);
    y = halfY;
    s = Math.sqrt(y);
    c = Math.sqrt(halfX);
    d = Math.sqrt(halfD2);
    copies *= 2;
  }

  // 1/(cd) = Σ g_l and 1/(cd(1 − ny)) = Σ e_l, where g_l and e_l are of order l in y.
  const my = m * y;
  const ny = n * y;
  const mean = (y + my) / 2;
  const product = y * my;
  let previous = 0;
  let g = 1;
  let e = 1;
  let restF = 0;
  let restD = 0;
  let restJ = 0;
  for (let l = 1; l < SERIES_TERMS; l++) {
    const step = RECIPROCALS[l];
    const next = (2 - step) * mean * g - (1 - step) * product * previous;
    previous = g;
    g = next;
    e = ny * e + g;
    restF += g * RECIPROCALS[2 * l + 1];
    restD += g * RECIPROCALS[2 * l + 3];
    restJ += e * RECIPROCALS[2 * l + 3];
  }
  const length = copies * s;
  D += length * y * (1 / 3 + restD);
  J += length * (weight * y) * (1 / 3 + restJ);

  const sign = Math.sign(at.s);
  return { F: sign * (length + length * restF), D: sign * D, J: sign * J };
}

/** The same at n = 0, where J = D. */
export function halvingWithoutPole(at: Amplitude, weight = 1): Integrals {
  return halving(at, { n: 0, nc: 1, excess: -at.m, gap: 1 }, weight);
}
