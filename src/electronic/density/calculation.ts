import ndarray from "ndarray";
import { accurateSum } from "../../linalg/sum.js";
import { addBandGradient } from "../models/structure/band-gradient.js";
import { Gradient } from "../models/structure/gradient.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import { methodFor } from "../run/method.js";
import type { EngineOptions } from "../run/options.js";
import { fieldShape } from "../system/field.js";
import type { System } from "../system/hamiltonian.js";
import { autoMethod } from "./auto.js";
import { sitesByAtom, sumByAtom } from "../system/atoms.js";
import { checkProblem, normalizeState } from "./check.js";
import { denseMethod } from "./dense/method.js";
import { NO_EDGES } from "./edges.js";
import { bondsOf } from "./forces.js";
import { matsubaraMethod } from "./matsubara/method.js";
import {
  DENSITY_OPTIONS,
  type DensityArguments,
  type DensityOptions,
  type DensityMethod,
} from "./options.js";
import { poleMethod } from "./poles/method.js";
import { purifyMethod } from "./purify/method.js";
import type { DensityProblem, DensityMethodOf } from "./problem.js";
import { DENSITY_RESULT, type DensityResult, type DensityResultFor } from "./result.js";

const METHODS: Record<DensityMethod, DensityMethodOf> = {
  poles: poleMethod,
  matsubara: matsubaraMethod,
  dense: denseMethod,
  purify: purifyMethod,
  auto: autoMethod,
};

export const densityCalculation: Calculation<DensityOptions, DensityResult> = {
  name: "density",
  options: DENSITY_OPTIONS,
  result: DENSITY_RESULT,
  solve: solveDensity,
  normalize: normalizeState,
  dependsOn: ({ byAtom }) => (byAtom ? ["positions", "crystal"] : []),
  keepsResult: true,
};

/** The electron density, energy and entropy at a temperature, for an electron count or at a μ. */
export function density<const Given = unknown>(
  system: System,
  options: DensityArguments<Given> & EngineOptions,
): Promise<DensityResultFor<Given>> {
  return calculate(densityCalculation, system, options) as Promise<DensityResultFor<Given>>;
}

async function solveDensity(context: Context, options: DensityOptions): Promise<DensityResult> {
  // New values for a solver may come bare, and its cell is that of the first system.
  const { crystal = context.engines.template.crystal } = context.hamiltonian;
  const hamiltonian = { ...context.hamiltonian, crystal };
  const bonds = options.forces ? bondsOf(hamiltonian) : undefined;
  const needed = bonds && {
    densityMatrix: true,
    energyDensityMatrix: options.energyDensityMatrix || Boolean(hamiltonian.overlap),
  };
  const problem = await checkProblem(
    [{ hamiltonian, weight: 1 }],
    { ...options, ...needed },
    context.controls,
  );
  const atoms = options.byAtom ? sitesByAtom(hamiltonian) : undefined;
  const { engine, density, counts, edges, p, w, ...solution } = await fillLevels(
    context,
    { ...problem, journal: context.engines.options.journal },
    options,
  );
  const gradient = bonds && new Gradient(bonds.atoms);
  if (gradient && p)
    addBandGradient(gradient, bonds, [{ k: [0, 0, 0], share: 1, p: p[0], w: w?.[0] }]);
  return {
    ...solution,
    ...gradient?.results(),
    ...(edges ?? NO_EDGES),
    density: ndarray(density, fieldShape(hamiltonian)),
    ...(atoms && { byAtom: ndarray(sumByAtom(atoms, density)) }),
    electrons: accurateSum(density),
    kT: problem.kT,
    spin: problem.spin,
    counts: counts ?? null,
    compression: solution.compression ?? null,
    ...(p && options.densityMatrix && { densityMatrix: p[0] }),
    ...(w && options.energyDensityMatrix && { energyDensityMatrix: w[0] }),
    ...summarize(context, engine),
  };
}

/** Runs the method that the options name. */
export function fillLevels(
  context: Context,
  problem: DensityProblem,
  options: DensityOptions,
): ReturnType<DensityMethodOf["solve"]> {
  const { method = DENSITY_OPTIONS.method.default } = options;
  // Of the settings of compression, only "on" asks for anything.
  const isSet = (name: string): boolean =>
    name === "compression"
      ? problem.compression === "on"
      : options[name as keyof DensityOptions] !== undefined;
  return methodFor(METHODS, method, problem, isSet).solve(context, problem);
}
