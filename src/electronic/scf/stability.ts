// A solution is a minimum of the free energy if every eigenvalue of Kχ is below 1, where χ = ∂n/∂V
// is the electrons' response and K = ∂V/∂n that of the terms. Kχ is symmetric in the product
// −u·χv, so Lanczos's method finds its largest eigenvalue, at one density for each product with χ.
import { joined } from "../../linalg/complex.js";
import { addScaled, dot } from "../../linalg/sum.js";
import type { Occupied } from "./electrons.js";
import { fieldAt, interactionOf, sampleOf, type Loop } from "./loop.js";
import type { Sample } from "./mixing/descent.js";
import { difference, largestOnSite } from "./mixing/vectors.js";

/** The poles' tolerance, and the change of the potential as a share of kT or of the gap. */
const [TOL, NUDGE] = [1e-10, 1e-3];
/** An eigenvalue counts from here. A mode that costs nothing has 1, to within about `NUDGE`. */
const UNSTABLE = 1.002;
/** The test passes once no unstable mode can have this share of a random mode's weight in it. */
const UNSEEN = 1e-7;
const MOST_PRODUCTS = 80;
/** Once there is an unstable mode, so many more products single out the worst. */
const SHARPENING = 4;
/** A level that is partly filled at kT = 0 is tested at this share of the couplings. */
const COLD = 1e-4;
/** The longest move off a saddle, in electrons on a site, and how often it may be halved. */
const [LONGEST_MOVE, HALVINGS] = [1, 12];

/** A change of the potential, and −χ times it. */
interface Mode {
  readonly potential: Float64Array;
  readonly loss: Float64Array;
}

/** Which changes are tried. */
export interface Probe {
  /** The first change of the potential: for one spin after the other, or for both alike. */
  readonly seed: Float64Array;
  /** Whether only changes of n↑ − n↓ are tried. */
  readonly isOfSpin: boolean;
}

/** A state near the solution with a lower free energy, if the solution is a saddle. */
export async function belowSaddle(
  input: Float64Array,
  output: Occupied,
  { seed, isOfSpin }: Probe,
  given: Loop,
): Promise<Sample | undefined> {
  const loop = asTested(given, output);
  const { sites, electrons, kT } = loop;
  const isPolarized = seed.length > sites;
  const field = fieldAt(input, loop);
  const level = isPolarized ? joined([field.up, field.down]) : field.up;
  const occupy = (change: Float64Array, factor: number): Promise<Occupied> => {
    const v = level.slice();
    addScaled(v, factor, change);
    const spins = { up: v.subarray(0, sites), down: v.subarray(-sites) };
    return electrons.occupy(spins, { isPolarized, kT, tol: TOL }, output);
  };
  const base = await occupy(seed, 0);
  const gap = Math.min(...base.gapBySpin, loop.coupling);
  const nudge = NUDGE * (Math.max(kT, gap) || COLD * (loop.coupling || 1));
  const largest = (v: Float64Array): number => largestOnSite(v, sites) || 1;
  const loss = async (v: Float64Array): Promise<Float64Array> => {
    const factor = nudge / largest(v);
    const { density } = await occupy(v, factor);
    return difference(base.density, density).map((n) => n / factor);
  };
  const interaction = interactionOf(loop);
  const feedback = ({ loss }: Mode): Float64Array => {
    const factor = 1e-5 / largest(loss);
    const [less, more] = [-factor, factor].map(
      (step) => interaction(base.density.map((n, i) => n + step * loss[i])).gradient,
    );
    const v = difference(less, more).map((value) => value / (2 * factor));
    return isOfSpin ? v.map((value, i) => (value - v[(i + sites) % v.length]) / 2) : v;
  };
  // A shift of all levels that share a μ moves no electron.
  const groups = "mu" in loop.filling ? 0 : loop.bySpin && isPolarized ? 2 : 1;
  const mode = await unstableMode(seed, feedback, (v) => loss(lessMeans(v, groups)));
  if (!mode) return undefined;

  const saddle = sampleOf(base, loop, TOL);
  let best = saddle;
  // At a degenerate level the response is steep and soon saturates, so the potential sets the scale.
  const reach = LONGEST_MOVE / largest(mode.loss);
  const longest = Math.max(reach, (0.1 * loop.coupling) / largest(mode.potential));
  for (let factor = longest; factor > reach / 2 ** HALVINGS; factor /= 2) {
    const sample = sampleOf(await occupy(mode.potential, -factor), loop, TOL);
    if (sample.value < best.value - saddle.noise) best = sample;
    else if (best !== saddle) break;
  }
  return best === saddle ? undefined : best;
}

/** The same for the limit of a cooling. Its potential does not give back its density, so that is the one to beat. */
export async function belowLimit(
  input: Float64Array,
  output: Occupied,
  probe: Probe,
  given: Loop,
): Promise<Sample | undefined> {
  const lower = await belowSaddle(input, output, probe, given);
  const limit = sampleOf(output, asTested(given, output), given.tol);
  return lower && lower.value < limit.value - limit.noise ? lower : undefined;
}

function asTested(loop: Loop, { entropy }: Occupied): Loop {
  return { ...loop, kT: loop.kT || (entropy > 0 ? COLD * loop.coupling : 0) };
}

/** Takes from each of so many equal runs its mean, in place. */
function lessMeans(v: Float64Array, runs: number): Float64Array {
  for (let run = 0, length = v.length / runs; run < runs; run++) {
    const part = v.subarray(run * length, (run + 1) * length);
    const mean = part.reduce((sum, value) => sum + value) / length;
    part.forEach((value, i) => (part[i] = value - mean));
  }
  return v;
}

/**
 * Lanczos's polynomials p_k are all positive at λ while no Ritz value is above it, and the seed's
 * weight in the modes above λ is then at most 1/Σ p_k(λ)².
 */
async function unstableMode(
  seed: Float64Array,
  feedback: (mode: Mode) => Float64Array,
  lossOf: (potential: Float64Array) => Promise<Float64Array>,
): Promise<Mode | undefined> {
  const basis: Mode[] = [];
  const [diagonal, beside]: number[][] = [[], []];
  // `next` is β p, for the β that the next product gives.
  let [p, next, sum, crossed] = [0, 1, 0, Infinity];
  let potential: Float64Array = seed.slice();
  for (let k = 0; k < Math.min(MOST_PRODUCTS, seed.length, crossed + SHARPENING); k++) {
    const loss = await lossOf(potential);
    const beta = Math.sqrt(dot(potential, loss));
    if (!(beta > (k > 0 ? 1e-6 : 0))) break;
    const before = p;
    p = k > 0 ? next / beta : 1;
    sum += p * p;
    const mode = { potential: potential.map((v) => v / beta), loss: loss.map((n) => n / beta) };
    basis.push(mode);
    beside.push(beta);
    potential = feedback(mode);
    diagonal.push(dot(potential, mode.loss));
    next = (UNSTABLE - diagonal[k]) * p - beta * before;
    if (next <= 0) crossed = Math.min(crossed, k);
    if (crossed > k && sum * UNSEEN > seed.length) break;
    for (const known of basis.toReversed()) {
      addScaled(potential, -dot(potential, known.loss), known.potential);
    }
  }
  if (crossed === Infinity) return undefined;

  const { EigenvalueDecomposition } = await import("ml-matrix");
  const entry = (j: number, k: number): number =>
    j === k ? diagonal[j] : Math.abs(j - k) === 1 ? beside[Math.max(j, k)] : 0;
  const { eigenvectorMatrix } = new EigenvalueDecomposition(
    basis.map((_, j) => basis.map((_, k) => entry(j, k))),
    { assumeSymmetric: true },
  );
  const weights = eigenvectorMatrix.getColumn(basis.length - 1);
  const mode = { potential: seed.map(() => 0), loss: seed.map(() => 0) };
  basis.forEach(({ potential, loss }, k) => {
    const weight = weights[0] < 0 ? -weights[k] : weights[k];
    addScaled(mode.potential, weight, potential);
    addScaled(mode.loss, weight, loss);
  });
  return mode;
}
