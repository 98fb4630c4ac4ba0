import ndarray from "ndarray";
import { ComputationError, InputError } from "../../linalg/errors.js";
import type { Interval } from "../../linalg/rational/partial-fractions.js";
import { accurateSum } from "../../linalg/sum.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { prepare, summarize, type Context } from "../run/context.js";
import { requireRoomToInvert, type Engine } from "../run/engine.js";
import type { EngineOptions } from "../run/options.js";
import { requireResolvable, spectralBounds, withMargins } from "../spectrum/bounds.js";
import { couplingSizes } from "../spectrum/discs.js";
import { levelScale } from "../spectrum/resolution.js";
import { fieldShape } from "../system/field.js";
import type { Hamiltonian, System } from "../system/hamiltonian.js";
import { checkProblem, MOST_TOL, normalizeState } from "./check.js";
import { denseDensity } from "./dense/method.js";
import { NO_EDGES } from "./edges.js";
import { checkMatsubaraProblem, matsubaraDensity } from "./matsubara/method.js";
import { fixesError } from "./matsubara/parameters.js";
import { SATURATION } from "./occupation.js";
import {
  DENSITY_OPTIONS,
  type DensityArguments,
  type DensityOptions,
  type DensityResult,
  type DensityResultFor,
} from "./options.js";
import type { DensityProblem, DensitySolution, Filling } from "./problem.js";
import { polesOrDense } from "./stand-in.js";

/** A diagonal entry is a barrier, whose rounding kT need not resolve, from so many couplings up. */
const BARRIERS_FROM = 16;
/** The poles reach this many kT, or at zero temperature this many couplings. */
const HIGHEST_BARRIER = 1e27;

export const densityCalculation: Calculation<DensityOptions, DensityResult> = {
  name: "density",
  options: DENSITY_OPTIONS,
  solve: solveDensity,
  normalize: normalizeState,
  keepsResult: true,
  lacksTasks: ({ method }) => (method === "dense" ? "the dense method" : undefined),
};

/** The electron density, energy and entropy at a temperature, for an electron count or at a μ. */
export function density<const Given = unknown>(
  system: System,
  options: DensityArguments<Given> & EngineOptions,
): Promise<DensityResultFor<Given>> {
  return calculate(densityCalculation, system, options) as Promise<DensityResultFor<Given>>;
}

/** Checks the options, runs the chosen method, and completes its result. */
async function solveDensity(context: Context, options: DensityOptions): Promise<DensityResult> {
  // New values for a solver may come bare, and its cell is that of the first system.
  const { crystal = context.engines.template.crystal } = context.hamiltonian;
  const hamiltonian = { ...context.hamiltonian, crystal };
  const { method, ...checked } = await checkProblem(hamiltonian, options, context.controls);
  const { engine, density, counts, edges, ...solution } =
    method === "dense"
      ? { ...(await denseDensity(checked)), errorBound: null, engine: undefined }
      : await solveSparse(context, checked, method);
  return {
    method,
    ...solution,
    ...(edges ?? NO_EDGES),
    density: ndarray(density, fieldShape(context.hamiltonian)),
    electrons: accurateSum(density),
    kT: checked.kT,
    spin: checked.spin,
    counts: counts ?? null,
    compression: solution.compression ?? null,
    ...summarize(context, engine),
  };
}

async function solveSparse(
  context: Context,
  checked: DensityProblem,
  method: "poles" | "matsubara",
): Promise<DensitySolution & { engine: Engine }> {
  if (method === "matsubara") checkMatsubaraProblem(checked);
  const elements = checked.densityMatrix || checked.energyDensityMatrix;
  const { engine, counter } = await prepare(
    context,
    elements,
    method === "poles" ? checked.compression : "off",
  );
  await requireRoomToInvert(engine, elements);
  const bounds = await spectralBounds(engine, counter);
  const coupling = couplingSizes(engine).largest;
  const magnitude = Math.max(-bounds.lower, bounds.upper);
  const { kT } = checked;
  const hasBarriers = magnitude > BARRIERS_FROM * coupling && magnitude < HIGHEST_BARRIER * kT;
  if (kT > 0) requireResolvable(kT, method === "poles" && hasBarriers ? coupling : magnitude);
  const scale = kT || groundScale(context.hamiltonian, magnitude);
  const spectrum = withMargins(bounds, coupling, scale);
  const problem = {
    ...checked,
    ...engine,
    spectrum,
    coupling,
    filling: fillingIn(spectrum, checked),
  };
  const solution =
    method === "poles" ? await polesOrDense(problem, counter) : await matsubaraDensity(problem);
  if (!fixesError(checked.matsubara)) reportAccuracy(checked, solution.errorBound ?? 0);
  return { ...solution, counts: counter.done + (solution.counts ?? 0), engine };
}

/** Rounding that exceeds the tolerance is told, and refused if it exceeds every tolerance. */
function reportAccuracy({ tol, onWarning }: DensityProblem, bound: number): void {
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
  { filling, hamiltonian, spin, kT }: DensityProblem,
): Filling {
  if ("mu" in filling || kT === 0) return filling;
  if (filling.electrons === 0) return { mu: spectrum.lower - SATURATION * kT };
  const isFull = filling.electrons === spin * hamiltonian.matrix.size;
  return isFull ? { mu: spectrum.upper + SATURATION * kT } : filling;
}
