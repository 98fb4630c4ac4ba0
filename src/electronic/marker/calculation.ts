import ndarray from "ndarray";
import { accurateSum } from "../../linalg/sum.js";
import { checkChoice } from "../../support/option-names.js";
import { thermalEnergy } from "../../support/units/energy.js";
import { checkProblem } from "../density/check.js";
import { fillLevels } from "../density/methods.js";
import type { DensityOptions } from "../density/options.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import { inWorkDir } from "../run/method.js";
import type { EngineOptions } from "../run/options.js";
import { checkEnergy, checkTolerance } from "../run/values.js";
import { prepare } from "../spectrum/prepare.js";
import { fieldShape } from "../system/field.js";
import type { Hamiltonian, System } from "../system/hamiltonian.js";
import { innerCellsOf } from "./inner.js";
import { MARKER_OPTIONS, type MarkerOptions } from "./options.js";
import { MARKER_RESULT, type MarkerResult } from "./result.js";
import { inOppositeFluxes, sheetOf } from "./sheet.js";

/** The quanta through an open sample: a small part of the one that moves an edge level to the next. */
const OPEN_QUANTA = 1e-3;
/** Below this flux through a cell, the densities' rounding would show. */
const LEAST_FLUX = 2e-6;
const FINEST_DENSITY = 1e-12;

export const markerCalculation: Calculation<MarkerOptions, MarkerResult> = {
  name: "marker",
  options: MARKER_OPTIONS,
  result: MARKER_RESULT,
  solve: solveMarker,
  dependsOn: () => ["positions", "crystal"],
  normalize: async ({ unit }, options) => ({
    kT: await thermalEnergy(options, unit),
    temperature: undefined,
    method: inWorkDir(options.method),
  }),
  keepsResult: true,
};

/**
 * The Chern number of a sample, and its map by Středa's formula: m_i = ∂n_i/∂φ at fixed μ, with φ
 * the flux quanta through one cell.
 */
export function marker(
  system: System,
  options: MarkerOptions & EngineOptions,
): Promise<MarkerResult> {
  return calculate(markerCalculation, system, options);
}

async function solveMarker(context: Context, options: MarkerOptions): Promise<MarkerResult> {
  const { crystal = context.engines.template.crystal } = context.hamiltonian;
  const system = { ...context.hamiltonian, crystal };
  const { tol = MARKER_OPTIONS.tol.default, method = MARKER_OPTIONS.method.default } = options;
  checkTolerance(tol, 1e-10, 1e-3);
  checkChoice("the method", method, MARKER_OPTIONS.method.kind);
  const mu = await checkEnergy("mu", options.mu, system.unit);
  const kT = await thermalEnergy(options, system.unit);
  const sheet = sheetOf(system);
  const cells = sheet.size[0] * sheet.size[1];
  // A torus holds whole quanta only.
  const isClosed = sheet.periodic.every(Boolean);
  const flux = isClosed ? 1 / cells : Math.max(OPEN_QUANTA / cells, LEAST_FLUX);

  const settings: DensityOptions = {
    kT,
    method,
    spin: 1,
    tol: Math.max(FINEST_DENSITY, (tol * flux) / 2),
  };
  const fill = async (
    systems: readonly Hamiltonian[],
    filling: DensityOptions,
  ): ReturnType<typeof fillLevels> => {
    const channels = systems.map((hamiltonian) => ({ hamiltonian, weight: 1 }));
    const problem = await checkProblem(channels, { ...settings, ...filling }, context.controls);
    return fillLevels({ ...context, hamiltonian: systems[0] }, problem);
  };
  // As two channels they share their poles, whose errors then cancel.
  const systems = inOppositeFluxes(system, sheet, flux);
  const both = await fill(systems, { mu });
  const sites = system.matrix.size;
  const plus = both.density.subarray(0, sites);
  let minus = { ...both, density: both.density.subarray(sites) };
  const electrons = accurateSum(plus);
  if (!isClosed && kT === 0 && Math.abs(electrons - accurateSum(minus.density)) > 0.1) {
    // An edge level has crossed μ. That step is no part of the derivative.
    minus = await fill([systems[1]], { electrons: Math.round(electrons), muGuess: mu });
  }
  const values = plus.map((n, site) => (n - minus.density[site]) / (2 * flux));

  const isInner = innerCellsOf(sheet);
  const innerCells = isInner.reduce((sum, each) => sum + each, 0);
  if (isClosed && innerCells === cells && kT === 0)
    await warnOfNoGap(context, mu, [electrons, accurateSum(minus.density)]);
  const chern = accurateSum(values.filter((_, site) => isInner[sheet.cellOf[site]])) / innerCells;
  const errorBound =
    both.errorBound === null || minus.errorBound === null
      ? null
      : (both.errorBound + minus.errorBound) / (2 * flux);
  if (errorBound !== null && errorBound > tol) {
    context.controls.onWarning(
      `the marker is certain only to ${errorBound.toExponential(0)} on each site: it is a ` +
        `difference of two densities, divided by a flux of ${flux.toExponential(0)}`,
    );
  }
  return {
    chern,
    marker: ndarray(values, fieldShape(system)),
    innerCells,
    flux,
    mu,
    kT,
    method: both.method as MarkerResult["method"],
    errorBound,
    ...summarize(context, both.engine),
  };
}

/** In a gap each quantum adds the same number of levels below μ. */
async function warnOfNoGap(context: Context, mu: number, sums: readonly number[]): Promise<void> {
  const [plus, minus] = sums.map(Math.round);
  const [level] = await (await prepare(context)).counter.below([mu]);
  if (plus - level === level - minus) return;
  context.controls.onWarning(
    `μ lies in no gap, so the marker's mean is no invariant: ${minus}, ${level} and ${plus} ` +
      "levels lie below it with −1, 0 and 1 more flux quanta",
  );
}
