import { accurateSum } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import { thermalEnergy } from "../../support/units/energy.js";
import { inWorkDir } from "../run/method.js";
import type { Atoms, CheckedAtoms } from "../models/structure/atoms.js";
import { addBandGradient } from "../models/structure/band-gradient.js";
import { Gradient } from "../models/structure/gradient.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import { checkTolerance, checkWholeNumber } from "../run/values.js";
import { difference } from "../scf/mixing/vectors.js";
import { hasMesh } from "../system/k-mesh.js";
import { ChargeTerm } from "./charge-term.js";
import { runCycle, type CycleState } from "./cycle.js";
import { cellOf, Electrons } from "./electrons.js";
import { ruleOf } from "./model.js";
import { DFTB_OPTIONS, type DftbOptions } from "./options.js";
import { SHELL_NAMES } from "./parameters.js";
import { repulsionOf } from "./repulsion.js";
import { DFTB_RESULT, type DftbResult } from "./result.js";
import { Trail } from "./trail.js";

const ROOM_TEMPERATURE = 300;

export const dftbCalculation: Calculation<DftbOptions, DftbResult> = {
  name: "dftb",
  options: DFTB_OPTIONS,
  result: DFTB_RESULT,
  solve: solveDftb,
  takesAtoms: true,
  alsoDependsOn: ({ structure }) => ({ structure }),
  normalize: async (_, options) => ({
    kT: await kTOf(options),
    temperature: undefined,
    method: hasMesh(options) ? options.method : inWorkDir(options.method),
  }),
};

/**
 * The energy, charges, forces and stress of atoms, by density-functional tight binding. A run that
 * does not converge warns, and returns its last step with `converged` false.
 */
export function dftb(atoms: Atoms, options: DftbOptions & EngineOptions): Promise<DftbResult> {
  return calculate(dftbCalculation, atoms, options);
}

async function solveDftb(context: Context, options: DftbOptions): Promise<DftbResult> {
  const given = context.hamiltonian.structure as CheckedAtoms;
  const atoms = {
    ...given,
    species: given.species.map(
      (name) => name.slice(0, 1).toUpperCase() + name.slice(1).toLowerCase(),
    ),
  };
  const { charge, scc, tol, maxSteps } = checked(options, atoms);
  const kT = await kTOf(options);
  const trail = (context.engines.companion ??= new Trail()) as Trail;
  const model = trail.modelFor(atoms, options);
  const kinds = Int32Array.from(atoms.species, (name) => model.elements.indexOf(name));
  const neutral = Float64Array.from(kinds, (kind) => accurateSum(model.atoms[kind].occupations));
  const filling = { electrons: accurateSum(neutral) - charge, kT };

  const electrons = new Electrons(atoms, ruleOf(model, kinds), options, filling);
  const charges = scc ? new ChargeTerm(model, atoms, kinds, neutral, trail.kernel) : undefined;
  trail.kernel = charges?.smooth?.kernel;
  const { options: settings } = context.engines;
  const engines = await trail.enginesFor(electrons.cell, atoms, settings);
  const cold = neutral.map((n) => n - charge / kinds.length);
  const start =
    (settings.journal?.latest as CycleState | undefined) ??
    trail.startFor(atoms, cold, [filling, scc, options.kMesh, options.kShift]);
  const outcome = await runCycle(
    { ...context, engines },
    { electrons, charges, total: filling.electrons, kT, tol, maxSteps },
    start,
  );
  trail.note(atoms, start.input, outcome);

  const { converged, steps, change, potential, output } = outcome;
  const { populations, entropy, mu, method } = output;
  const gradient = new Gradient(atoms);
  addBandGradient(gradient, { ...electrons, potential }, output.waves ?? []);
  charges?.addGradient(gradient, populations);
  const energies = {
    band: output.band,
    ...(charges && { charges: charges.evaluate(populations).energy }),
    repulsion: repulsionOf(model, atoms, kinds, gradient),
  };
  const energy = accurateSum(Object.values(energies));
  if (!Number.isFinite(energy)) throw new InputError(`the parameters give the energy ${energy}`);
  const net = difference(neutral, populations);
  const moment = (axis: number): number =>
    accurateSum(net.map((q, a) => q * atoms.positions[3 * a + axis]));

  output.warnings.forEach((warning) => context.controls.onWarning(warning));
  if (!converged) {
    context.controls.onWarning(
      `not converged: step ${steps} still changed an atom's charge by ${change.toExponential(1)}. ` +
        "Allow more steps with --max-steps (maxSteps), or raise the temperature",
    );
  }
  return {
    ...{
      converged,
      steps,
      change,
      energy,
      energies,
      freeEnergy: energy - kT * entropy,
      entropy,
      mu,
    },
    ...filling,
    charges: net,
    dipole: atoms.periodic.includes(true) ? null : Float64Array.from([0, 1, 2], moment),
    ...gradient.results(),
    shells: Object.fromEntries(
      model.elements.map((name, k) => [name, SHELL_NAMES[model.momenta[k]]]),
    ),
    method,
    ...(options.hamiltonian && {
      hamiltonian: {
        ...cellOf(atoms, ruleOf(model, kinds, potential)),
        electrons: filling.electrons,
      },
    }),
    ...summarize({ ...context, hamiltonian: electrons.cell }, output.engine),
  };
}

function checked(
  options: DftbOptions,
  { periodic }: CheckedAtoms,
): Required<Pick<DftbOptions, "charge" | "scc" | "tol" | "maxSteps">> {
  const {
    charge = 0,
    scc = true,
    tol = DFTB_OPTIONS.tol.default,
    maxSteps = DFTB_OPTIONS.maxSteps.default,
  } = options;
  if (!Number.isFinite(charge))
    throw new InputError(`the charge must be a number, got ${shown(charge)}`);
  checkTolerance(tol, 1e-10, 1e-2);
  if (options.thirdOrder && !scc)
    throw new InputError("the third order needs self-consistent charges");
  if (scc && charge !== 0 && periodic.includes(true) && periodic.includes(false)) {
    throw new InputError(
      "a charged sheet or wire has no finite energy: make all three axes periodic, for a uniform background",
    );
  }
  return { charge, scc, tol, maxSteps: checkWholeNumber("maxSteps", maxSteps, 1) };
}

function kTOf({ temperature, kT }: DftbOptions): Promise<number> {
  return thermalEnergy(
    { kT, temperature: temperature ?? (kT === undefined ? ROOM_TEMPERATURE : undefined) },
    "ev",
  );
}
