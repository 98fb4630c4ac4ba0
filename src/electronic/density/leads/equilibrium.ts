/** The density of a device whose leads all have one μ: a sum over poles, with Σ(z) at each. */
import { addRealPart } from "../../../linalg/complex.js";
import { hoppingScale } from "../../../linalg/open/scattering.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { accurateSum, largestDifference } from "../../../linalg/sum.js";
import { runInOrder } from "../../run/in-order.js";
import { requireResolvable } from "../../spectrum/bounds.js";
import { SATURATION } from "../occupation.js";
import { FINEST_TOLERANCE } from "../poles/fermi-poles.js";
import { cachedFit } from "../poles/fit-cache.js";
import type { OpenEngine } from "./device.js";

/** The electrons of one spin on a device. */
export interface Population {
  readonly density: Float64Array;
  /** Σ_i ∫ E·f·ρ_i dE, the device's share of the band energy. */
  readonly energy: number;
  /** Of any site's density. */
  readonly error: number;
  readonly residual: number;
  readonly poles: number;
}

export interface Reservoir {
  readonly mu: number;
  readonly kT: number;
  readonly tol: number;
  readonly spectrum: Interval;
}

/** Room for Mulliken's populations, which take the fit's error times √((S⁻¹)_ii S_ii). */
const OVERLAP_MARGIN = 30;
/** The height of the pole that gives the mean energy, in units of the largest. */
const FAR = 3e4;
/** The least kT on the way to zero, as a share of the leads' hopping. */
const COLDEST = 1e-9;

/** Leads leave no gap at μ for a step's poles, so kT = 0 is the limit of ever lower ones. */
export async function equilibrium(engine: OpenEngine, state: Reservoir): Promise<Population> {
  if (state.kT > 0) return thermal(engine, state);
  const scale = hoppingScale(engine.pencil.exterior);
  const tol = state.tol / 4;
  let kT = 0.03 * scale * Math.sqrt(tol);
  for (let warm = await thermal(engine, { ...state, tol, kT }); ;) {
    const cold = await thermal(engine, { ...state, tol, kT: (kT /= 8) });
    const moved = largestDifference(cold.density, warm.density);
    // At a band edge the error falls only as √kT, and is then 0.55 of the last move.
    const error = cold.error + 0.6 * moved;
    warm = { ...cold, poles: warm.poles + cold.poles };
    if (error <= state.tol || kT < 8 * COLDEST * scale) return { ...warm, error };
  }
}

async function thermal(engine: OpenEngine, state: Reservoir): Promise<Population> {
  const { kT, tol, spectrum } = state;
  // Further out nothing changes, and ε − μ would lose the digits of ε.
  const reach = SATURATION * kT;
  const mu = Math.min(Math.max(state.mu, spectrum.lower - reach), spectrum.upper + reach);
  requireResolvable(kT, Math.max(-spectrum.lower, spectrum.upper));
  const margin = engine.pencil.s ? OVERLAP_MARGIN : 1;
  const fit = cachedFit({
    lower: (spectrum.lower - mu) / kT - 1,
    upper: (spectrum.upper - mu) / kT + 1,
    window: 0,
    tolerance: Math.max(tol / (2 * margin), FINEST_TOLERANCE),
  });
  const { constant, poles, weights } = fit.at(0);
  const density = new Float64Array(engine.analysis.pattern.size).fill(constant);
  const far = FAR * Math.max(-spectrum.lower, spectrum.upper, kT);
  const shifts = [
    ...poles.map(({ re, im }) => ({ re: mu + kT * re, im: kT * im })),
    { re: 0, im: far },
  ];
  const tasks = shifts.map((shift) => ({ kind: "open-inversion", shift }) as const);
  let [energy, rounding, residual] = [0, 0, 0];
  // E·r(E) = c·E + Σ Re(w + w·z/(E − z)), and E = Re Y²/(E − iY) for a large Y.
  await runInOrder(engine, "poles", tasks, ({ diagonal, residual: own }, k) => {
    const [z, re, im] = [shifts[k], accurateSum(diagonal.re), accurateSum(diagonal.im)];
    if (k === poles.length) return void (energy += constant * far * far * re);
    const weight = { re: kT * weights[k].re, im: kT * weights[k].im };
    addRealPart(density, weight, diagonal);
    energy +=
      weight.re * (density.length + z.re * re - z.im * im) - weight.im * (z.re * im + z.im * re);
    const size = diagonal.re.reduce(
      (most, re, site) => Math.max(most, Math.abs(re) + Math.abs(diagonal.im[site])),
      0,
    );
    rounding += Math.hypot(weight.re, weight.im) * size * (own + 16 * Number.EPSILON);
    residual = Math.max(residual, own);
  });
  const error = margin * fit.errorAt(0) + rounding;
  return { density, energy, error, residual, poles: tasks.length };
}
