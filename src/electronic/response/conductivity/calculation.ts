import { InputError } from "../../../support/errors.js";
import { shown } from "../../../support/quote.js";
import { thermalEnergy } from "../../../support/units/energy.js";
import { meshedCellOf } from "../../bands/mesh.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import { energyList, listOrRange } from "../../run/energies.js";
import { cheaperOf, methodFor } from "../../run/method.js";
import type { EngineOptions } from "../../run/options.js";
import { checkSpin, checkTolerance, checkWholeNumber } from "../../run/values.js";
import { checkLine } from "../../spectrum/line.js";
import type { Hamiltonian, System } from "../../system/hamiltonian.js";
import { degeneracyOf, spinorRows, spinRowsOf } from "../../system/spin.js";
import { chebyshevMethod } from "./chebyshev.js";
import { denseMethod } from "./dense.js";
import { extentOf } from "./extent.js";
import { CONDUCTIVITY_OPTIONS, type ConductivityOptions } from "./options.js";
import { poleMethod } from "./poles.js";
import type { ConductivityMethod, ConductivityProblem, ConductivitySolution } from "./problem.js";
import { CONDUCTIVITY_RESULT, type ConductivityResult } from "./result.js";
import { sampleOperators, type SampleOperators } from "./velocity.js";

const cheaper = cheaperOf<ConductivityProblem & { compression?: string }, ConductivitySolution>(
  denseMethod,
  poleMethod,
);
const METHODS: Record<string, ConductivityMethod> = {
  auto: {
    settings: [],
    solve: (context, problem) => (problem.meshed ? denseMethod : cheaper).solve(context, problem),
  },
  poles: poleMethod,
  dense: denseMethod,
  chebyshev: chebyshevMethod,
};

export const conductivityCalculation: Calculation<ConductivityOptions, ConductivityResult> = {
  name: "conductivity",
  options: CONDUCTIVITY_OPTIONS,
  result: CONDUCTIVITY_RESULT,
  solve: solveConductivity,
  dependsOn: () => ["crystal", "positions"],
  alsoDependsOn: ({ overlapPotential }) => ({ overlapPotential }),
};

/** The static conductivity tensor at each μ, and the optical one, from Kubo's formula. */
export function conductivity(
  system: System,
  options: ConductivityOptions & EngineOptions,
): Promise<ConductivityResult> {
  return calculate(conductivityCalculation, system, options);
}

async function solveConductivity(
  context: Context,
  options: ConductivityOptions,
): Promise<ConductivityResult> {
  const { hamiltonian } = context;
  if (hamiltonian.mass) {
    throw new InputError(
      "the conductivity does not take the compact stencil: choose another (--stencil)",
    );
  }
  const extent = extentOf(hamiltonian);
  const { dimension, axes, length } = extent;
  const { tol = CONDUCTIVITY_OPTIONS.tol.default, method = CONDUCTIVITY_OPTIONS.method.default } =
    options;
  const { volume = extent.volume * length ** dimension } = options;
  checkTolerance(tol, 1e-8, 1e-2);
  if (!(Number.isFinite(volume) && volume > 0))
    throw new InputError(`the volume must be above zero, got ${shown(volume)}`);
  const spin = checkSpin(options.spin ?? degeneracyOf(hamiltonian));
  if (spin > degeneracyOf(hamiltonian)) {
    throw new InputError(
      "the system's rows hold one electron each, so the spin degeneracy must be 1",
    );
  }
  const points = await pointsOf(options, hamiltonian);
  const spins = options.spinCurrent ? spinsOf(hamiltonian) : undefined;
  const meshed = meshedCellOf(hamiltonian, options);
  const scale = (spin * length ** 2) / volume;
  let operators: SampleOperators | undefined;
  const sample = (): SampleOperators => (operators ??= sampleOperators(hamiltonian, extent, spins));
  const isRandom = options.vectors !== undefined;
  const vectors = isRandom
    ? checkWholeNumber("the number of vectors", options.vectors, 2)
    : undefined;
  const problem = { points, extent, spins, meshed, sample, scale, tol, vectors };
  const name = isRandom && method === "auto" ? "chebyshev" : method;
  const chosen = methodFor(METHODS, name, problem, () => isRandom);
  const { engine, sums, errors, ...solution } = await chosen.solve(context, problem);

  const { mu, frequencies, kT, broadening } = points;
  const tensors = (values: Float64Array, first: number, count: number): number[][][] =>
    Array.from({ length: count }, (_, k) =>
      axes.map((_, a) =>
        axes.map((_, b) => 0 + scale * values[((first + k) * axes.length + a) * axes.length + b]),
      ),
    );
  return {
    mu,
    conductivity: tensors(sums, 0, mu.length),
    ...(frequencies.length > 0 && { frequencies, optical: tensors(sums, 1, frequencies.length) }),
    ...(errors && { standardError: tensors(errors, 0, mu.length) }),
    ...(errors &&
      frequencies.length > 0 && { opticalStandardError: tensors(errors, 1, frequencies.length) }),
    axes: axes.map((axis) => "xyz"[axis]),
    dimension,
    volume,
    lengthUnit: extent.isMeasured ? "angstrom" : "cell",
    spinCurrent: spins !== undefined,
    kT,
    broadening,
    spin,
    method: solution.method,
    ...(meshed && { kPoints: meshed.mesh.cells }),
    ...summarize(context, engine),
  };
}

async function pointsOf(
  options: ConductivityOptions,
  { unit }: Hamiltonian,
): Promise<ConductivityProblem["points"]> {
  const mu = await listOrRange("mu", options.mu, options, unit);
  const given = options.frequencies ?? [];
  const isStatic = typeof given === "object" && given.length === 0;
  const frequencies = Float64Array.from(
    isStatic ? [] : await energyList("a frequency", given, unit),
  );
  if (frequencies.some((frequency) => frequency < 0))
    throw new InputError("a frequency must not be negative");
  if (frequencies.length > 0 && mu.length > 1) {
    throw new InputError(`the optical conductivity is for one μ, got ${mu.length}`);
  }
  const { broadening } = await checkLine(options, unit);
  return { mu, frequencies, broadening, kT: await thermalEnergy(options, unit) };
}

function spinsOf(system: Hamiltonian): Float64Array {
  if (!spinRowsOf(system)?.startsWith("spinors")) {
    throw new InputError("a spin current needs a system of spinors (--spinors)");
  }
  const spins = new Float64Array(system.matrix.size).fill(-0.5);
  for (const row of spinorRows(system).up) spins[row] = 0.5;
  return spins;
}
