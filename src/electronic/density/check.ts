import { checkCompression } from "../../linalg/hierarchy/tiles/layout.js";
import { InputError } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import { thermalEnergy } from "../../support/units/energy.js";
import type { Channel } from "../run/channels.js";
import { inWorkDir } from "../run/method.js";
import type { Controls } from "../run/options.js";
import { checkEnergy, checkSpin, checkTolerance, checkWholeNumber } from "../run/values.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { hasMesh, type MeshOptions } from "../system/k-mesh.js";
import { degeneracyOf } from "../system/spin.js";
import { electronsOfCells } from "./cells.js";
import {
  DENSITY_OPTIONS,
  type STATE_OPTIONS,
  type DensityMethod,
  type DensityOptions,
} from "./options.js";
import type { DensityProblem, Filling } from "./problem.js";

export const MOST_TOL = 1e-3;

/** The options of `density`, checked, with defaults filled in and energies in the system's unit. */
export async function checkProblem(
  channels: readonly Channel[],
  options: DensityOptions,
  controls: Controls,
): Promise<DensityProblem> {
  const [{ hamiltonian }] = channels;
  const { tol = DENSITY_OPTIONS.tol.default, method = DENSITY_OPTIONS.method.default } = options;
  checkTolerance(tol, 1e-12, MOST_TOL);
  const compression = checkCompression(options.compression);
  const spin = checkSpin(options.spin ?? degeneracyOf(hamiltonian));
  return {
    ...controls,
    hamiltonian,
    channels,
    method,
    kT: await thermalEnergy(options, hamiltonian.unit),
    spin,
    filling: await checkFilling(
      hamiltonian,
      options,
      spin * channels.reduce((sum, { weight }) => sum + weight, 0),
    ),
    gapGuess: await checkGapGuess(options, hamiltonian),
    tol,
    compression,
    densityMatrix: Boolean(options.densityMatrix),
    energyDensityMatrix: Boolean(options.energyDensityMatrix),
    matsubara: checkMatsubara(options),
  };
}

type State = Pick<DensityOptions, keyof typeof STATE_OPTIONS>;

/** The temperature as kT, the filling as μ or as a number of electrons, and the method that runs. */
export async function normalizeState<Name extends DensityMethod>(
  hamiltonian: Hamiltonian,
  options: State & MeshOptions & { readonly method?: Name },
): Promise<State & { method?: Name | "poles" }> {
  const electrons = options.mu === undefined ? electronCount(hamiltonian, options) : undefined;
  const kT = await thermalEnergy(options, hamiltonian.unit);
  return {
    electrons,
    electronsPerCell: undefined,
    electronsPerSite: undefined,
    kT,
    temperature: undefined,
    method: hasMesh(options) ? options.method : inWorkDir(options.method),
  };
}

async function checkFilling(
  hamiltonian: Hamiltonian,
  options: DensityOptions,
  spin: number,
): Promise<Filling> {
  const { unit, matrix } = hamiltonian;
  const { mu, muGuess } = options;
  const names = ["electrons", "electronsPerCell", "electronsPerSite", "mu"] as const;
  const given = names.filter((name) => options[name] !== undefined);
  if (given.length > 1) throw new InputError(`give one filling, got ${given.join(" and ")}`);
  if (mu !== undefined) {
    if (muGuess !== undefined) throw new InputError("a guess of μ needs an electron count, not μ");
    return { mu: await checkEnergy("mu", mu, unit) };
  }

  const electrons = electronCount(hamiltonian, options);
  const states = spin * matrix.size;
  // A count per cell, times the cells, can round to just above a full filling.
  if (electrons > states * (1 + 4 * Number.EPSILON)) {
    throw new InputError(
      `${electrons} electrons are more than the ${states} states ` +
        `(${matrix.size} sites, spin degeneracy ${spin})`,
    );
  }
  const guess = muGuess === undefined ? undefined : await checkEnergy("muGuess", muGuess, unit);
  return { electrons: Math.min(electrons, states), guess };
}

async function checkGapGuess(
  { gapGuess, mu, muGuess }: DensityOptions,
  { unit }: Hamiltonian,
): Promise<number | undefined> {
  if (gapGuess === undefined) return undefined;
  const width = await checkEnergy("gapGuess", gapGuess, unit);
  if (width < 0) throw new InputError(`a guess of the gap must be 0 or more, got ${gapGuess}`);
  if (mu === undefined && muGuess === undefined) {
    throw new InputError("a guess of the gap needs μ, or a guess of μ, for its middle");
  }
  return width;
}

function electronCount(hamiltonian: Hamiltonian, options: DensityOptions): number {
  const count =
    options.electrons ??
    options.electronsPerCell ??
    options.electronsPerSite ??
    hamiltonian.electrons;
  if (count === undefined) {
    throw new InputError("give the number of electrons, the electrons per cell, or μ");
  }
  if (!Number.isFinite(count) || count < 0) {
    throw new InputError(`the number of electrons must be 0 or more, got ${shown(count)}`);
  }
  if (options.electronsPerSite !== undefined) return count * hamiltonian.matrix.size;
  return options.electronsPerCell === undefined ? count : electronsOfCells(hamiltonian, count);
}

function checkMatsubara(options: DensityOptions): DensityProblem["matsubara"] {
  const checked = (name: string, value: number | undefined, least: number): number | undefined =>
    value === undefined ? undefined : checkWholeNumber(name, value, least);
  return {
    poles: checked("the number of poles", options.poles, 1),
    rCut: checked("the cut-off radius", options.rCut, 0),
    chebyshev: checked("the number of Chebyshev terms", options.chebyshev, 1),
  };
}
