import { ORBITALS, SHELLS, type Shell } from "../shells.js";

/** The integrals between two shells: σ, π and δ, as far as they exist. "pdp" is (pdπ). */
export function integralNames(first: Shell, second: Shell): string[] {
  const kinds = [..."spd"].slice(0, 1 + Math.min(SHELLS[first], SHELLS[second]));
  return kinds.map((kind) => first + second + kind);
}

const MOMENTA = Int32Array.from(ORBITALS, ({ shell }) => SHELLS[shell]);
const FORMS = Float64Array.from(
  ORBITALS.flatMap(({ form }) => form?.flat() ?? Array<number>(9).fill(0)),
);
const [FIRST_P, FIRST_D, AFTER_D] = [1, 4, 9];

/** The orbitals about a bond: each one's σ amplitude, and its two π amplitudes as a vector across the bond. */
export class BondFrame {
  private readonly sigma = new Float64Array(ORBITALS.length).fill(1);
  private readonly pi = new Float64Array(3 * ORBITALS.length);

  /** For the unit vector n from the first orbital to the second, and orbitals of up to this momentum. */
  aim(x: number, y: number, z: number, momentum: number): void {
    const { sigma, pi } = this;
    for (let o = FIRST_P; o < (momentum > 1 ? AFTER_D : momentum > 0 ? FIRST_D : 0); o++) {
      const isD = o >= FIRST_D;
      const f = 9 * o;
      // The lobe is the orbital's axis, or Q·n.
      const a = isD ? FORMS[f] * x + FORMS[f + 1] * y + FORMS[f + 2] * z : Number(o === 1);
      const b = isD ? FORMS[f + 3] * x + FORMS[f + 4] * y + FORMS[f + 5] * z : Number(o === 2);
      const c = isD ? FORMS[f + 6] * x + FORMS[f + 7] * y + FORMS[f + 8] * z : Number(o === 3);
      const along = a * x + b * y + c * z;
      const across = isD ? Math.SQRT2 : 1;
      sigma[o] = isD ? Math.sqrt(1.5) * along : along;
      pi[3 * o] = across * (a - along * x);
      pi[3 * o + 1] = across * (b - along * y);
      pi[3 * o + 2] = across * (c - along * z);
    }
  }

  /**
   * The table of Slater and Koster (1954), for two of the `ORBITALS` by number: V_σ σσ′ + V_π π·π′ +
   * V_δ δ·δ′. The d orbitals are orthonormal, which gives δ·δ′. The integrals are defined with the
   * lower l first, and the other order has the sign (−1)^(l + l′).
   */
  element(a: number, b: number, vs: number, vp: number, vd: number): number {
    const { sigma, pi } = this;
    const along = sigma[a] * sigma[b];
    const across =
      pi[3 * a] * pi[3 * b] + pi[3 * a + 1] * pi[3 * b + 1] + pi[3 * a + 2] * pi[3 * b + 2];
    const value = vs * along + vp * across + vd * (Number(a === b) - (along + across));
    return MOMENTA[a] - MOMENTA[b] === 1 ? -value : value;
  }
}
