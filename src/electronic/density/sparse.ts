/** What the methods that work with shifts have in common. */
import type { Interval } from "../../linalg/rational/partial-fractions.js";
import { ComputationError, InputError } from "../../support/errors.js";
import { statesOf } from "../run/channels.js";
import type { Context } from "../run/context.js";
import { requireRoomToInvert } from "../run/engine.js";
import { requireResolvable, spectralBounds, withMargins } from "../spectrum/bounds.js";
import { Counter } from "../spectrum/counter.js";
import { largestCoupling } from "../spectrum/discs.js";
import { prepare } from "../spectrum/prepare.js";
import { levelScale } from "../spectrum/resolution.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { MOST_TOL } from "./check.js";
import { SATURATION } from "./occupation.js";
import type { DensityProblem, Filling, SparseProblem } from "./problem.js";

/** A diagonal entry is a barrier, whose rounding kT need not resolve, from so many couplings up. */
const BARRIERS_FROM = 16;
/** The poles reach this many kT, or at zero temperature this many couplings. */
const HIGHEST_BARRIER = 1e27;

/** Lays the problem out, and bounds its spectrum. A method that `passesBarriers` needs no kT that resolves them. */
export async function sparseProblemOf(
  context: Context,
  checked: DensityProblem,
  passesBarriers: boolean,
): Promise<{ problem: SparseProblem; counter: Counter }> {
  const { kT, channels, compression } = checked;
  const elements = checked.densityMatrix || checked.energyDensityMatrix;
  const { engine, counter } = await prepare(context, elements, compression, channels);
  await requireRoomToInvert(engine, elements);
  const bounds = await spectralBounds(engine, counter);
  const coupling = largestCoupling(engine);
  const magnitude = Math.max(-bounds.lower, bounds.upper);
  const hasBarriers = magnitude > BARRIERS_FROM * coupling && magnitude < HIGHEST_BARRIER * kT;
  if (kT > 0) requireResolvable(kT, passesBarriers && hasBarriers ? coupling : magnitude);
  const spectrum = withMargins(bounds, coupling, kT || groundScale(checked.hamiltonian, magnitude));
  const filling = fillingIn(spectrum, checked, statesOf(engine));
  return { problem: { ...checked, ...engine, spectrum, coupling, filling }, counter };
}

/** Rounding that exceeds the tolerance is told, and refused if it exceeds every tolerance. */
export function reportAccuracy({ tol, onWarning }: DensityProblem, bound: number): void {
  if (bound <= tol) return;
  const message =
    `the tolerance ${tol} cannot be reached in double precision for this system: ` +
    `the error bound is ${bound.toExponential(1)}`;
  if (bound <= MOST_TOL) return onWarning(message);
  throw new ComputationError(
    `${message}. Raise the temperature, or remove nearly dependent basis functions`,
  );
}

/** What stands in for kT as the scale of a ground state's margins. Refuses barriers out of reach. */
function groundScale(hamiltonian: Hamiltonian, magnitude: number): number {
  const scale = levelScale(hamiltonian);
  if (magnitude <= HIGHEST_BARRIER * scale) return scale;
  throw new InputError(
    `at zero temperature a barrier may be at most ${HIGHEST_BARRIER} times the couplings, ` +
      `got ${magnitude.toPrecision(3)} beside ${scale.toPrecision(3)}`,
  );
}

/** An empty or a full filling has no finite μ, so it gets one that is as good to the last bit. */
function fillingIn(
  spectrum: Interval,
  { filling, spin, kT }: DensityProblem,
  states: number,
): Filling {
  if ("mu" in filling || kT === 0) return filling;
  if (filling.electrons === 0) return { mu: spectrum.lower - SATURATION * kT };
  const isFull = filling.electrons === spin * states;
  return isFull ? { mu: spectrum.upper + SATURATION * kT } : filling;
}
