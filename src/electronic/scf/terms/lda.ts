import { accurateSum } from "../../../linalg/sum.js";
import type { Term } from "./term.js";

// Perdew and Wang, Phys. Rev. B 45, 13244 (1992): A, α₁ and β₁ to β₄ of each of their three fits.
const UNPOLARIZED = [0.031091, 0.2137, 7.5957, 3.5876, 1.6382, 0.49294];
const POLARIZED = [0.015545, 0.20548, 14.1189, 6.1977, 3.3662, 0.62517];
const LESS_STIFFNESS = [0.016887, 0.11125, 10.357, 3.6231, 0.88026, 0.49671];
/** f(ζ) = ((1 + ζ)^(4/3) + (1 − ζ)^(4/3) − 2)/F_SCALE, and f″(0). */
const F_SCALE = 2 ** (4 / 3) - 2;
const F_CURVATURE = 8 / (9 * F_SCALE);
/** Thinner gas, and the slightly negative density that poles leave in a vacuum, count as none. */
const LEAST_DENSITY = 1e-30;

/**
 * Exchange and correlation on a grid with `volume` bohr³ to a point. `hartree` is in H's unit.
 * Equal spins get one potential.
 */
export function ldaTerm(volume: number, hartree: number): Term {
  return {
    name: "xc",
    variables: ["charge", "spin"],
    orders: [],
    evaluate: ({ up, down }) => {
      const [vUp, vDown, energies] = [0, 1, 2].map(() => new Float64Array(up.length));
      for (let site = 0; site < up.length; site++) {
        const [a, b] = [Math.max(up[site], 0), Math.max(down[site], 0)];
        if ((a + b) / volume < LEAST_DENSITY) continue;
        const gas = uniformGas((a + b) / volume, (a - b) / (a + b));
        vUp[site] = hartree * gas.up;
        vDown[site] = hartree * gas.down;
        energies[site] = hartree * (a + b) * gas.energy;
      }
      const isEqual = up.every((n, site) => n === down[site]);
      return { potential: isEqual ? vUp : { up: vUp, down: vDown }, energy: accurateSum(energies) };
    },
  };
}

/** ε_xc for each electron at the polarisation ζ, and v = ε − (r_s/3) ∂ε/∂r_s + (±1 − ζ) ∂ε/∂ζ. */
function uniformGas(n: number, zeta: number): { energy: number; up: number; down: number } {
  const rs = Math.cbrt(3 / (4 * Math.PI * n));
  const [more, less] = [Math.cbrt(1 + zeta), Math.cbrt(1 - zeta)];
  const f = (more ** 4 + less ** 4 - 2) / F_SCALE;
  const fSlope = ((4 / 3) * (more - less)) / F_SCALE;
  const [g, gSlope] = [f * zeta ** 4, (fSlope * zeta + 4 * f) * zeta ** 3];

  const slater = -0.75 * Math.cbrt((3 * n) / Math.PI);
  let energy = slater * (1 + (F_SCALE / 2) * f);
  let potential = (4 / 3) * energy;
  let byZeta = slater * (F_SCALE / 2) * fSlope;
  // ε_c = ε₀ (1 − fζ⁴) + ε₁ fζ⁴ + α_c f (1 − ζ⁴)/f″(0)
  const add = (fit: readonly number[], weight: number, weightSlope: number): void => {
    const { value, slope } = fitted(fit, rs);
    energy += weight * value;
    potential += weight * (value - (rs / 3) * slope);
    byZeta += weightSlope * value;
  };
  add(UNPOLARIZED, 1 - g, -gSlope);
  if (zeta !== 0) {
    add(POLARIZED, g, gSlope);
    add(LESS_STIFFNESS, (g - f) / F_CURVATURE, (gSlope - fSlope) / F_CURVATURE);
  }
  return { energy, up: potential + (1 - zeta) * byZeta, down: potential - (1 + zeta) * byZeta };
}

/** −2A (1 + α r_s) ln(1 + 1/q), with q = 2A Σ β_k r_s^(k/2), and its derivative by r_s. */
function fitted(
  [a, alpha, b1, b2, b3, b4]: readonly number[],
  rs: number,
): { value: number; slope: number } {
  const root = Math.sqrt(rs);
  const q = 2 * a * root * (b1 + root * (b2 + root * (b3 + root * b4)));
  const qSlope = a * (b1 / root + 2 * b2 + 3 * b3 * root + 4 * b4 * rs);
  const logarithm = Math.log1p(1 / q);
  return {
    value: -2 * a * (1 + alpha * rs) * logarithm,
    slope: 2 * a * (((1 + alpha * rs) * qSlope) / (q * (q + 1)) - alpha * logarithm),
  };
}
