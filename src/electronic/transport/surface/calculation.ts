import ndarray from "ndarray";
import type { HalfSpaceTask } from "../../../linalg/open/tasks.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { shown } from "../../../support/quote.js";
import { cutAxes, describeCell, requireInZone, zoneOf } from "../../bands/cell.js";
import { kPathOf } from "../../bands/path.js";
import type { KPath } from "../../bands/result.js";
import { surveyOf } from "../../bands/survey.js";
import { UNIT_VECTORS } from "../../models/positions.js";
import type { Supercell } from "../../models/supercell.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import { runInOrder } from "../../run/in-order.js";
import type { EngineOptions } from "../../run/options.js";
import { checkLine } from "../../spectrum/line.js";
import type { Crystal } from "../../system/crystal.js";
import type { System } from "../../system/hamiltonian.js";
import { energyRange } from "../../run/energies.js";
import { depthProfileOf } from "./depth.js";
import { halfSpacesOf } from "./layers.js";
import { SURFACE_OPTIONS, type SurfaceOptions } from "./options.js";
import { SURFACE_RESULT, type SurfaceResult } from "./result.js";

/** So that even one k-point fills the threads. */
const ENERGIES_PER_TASK = 128;

export const surfaceCalculation: Calculation<SurfaceOptions, SurfaceResult, "surfaceSpectrum"> = {
  name: "surface",
  functionName: "surfaceSpectrum",
  options: SURFACE_OPTIONS,
  result: SURFACE_RESULT,
  solve: solveSurface,
  catchesUp: () => true,
  takesUnitCell: true,
  dependsOn: () => ["crystal"],
  alsoDependsOn: (system, { axis }) => ({
    overlapPotential: system.overlapPotential,
    trimmed: system.trimmed,
    depthProfile: [1, 2, 3].includes(axis) ? depthProfileOf(system, axis - 1) : undefined,
  }),
};

/** The spectral function of a semi-infinite crystal, at both of its faces and in the bulk. */
export function surfaceSpectrum(
  system: System,
  options: SurfaceOptions & EngineOptions,
): Promise<SurfaceResult> {
  return calculate(surfaceCalculation, system, options);
}

async function solveSurface(context: Context, options: SurfaceOptions): Promise<SurfaceResult> {
  const { hamiltonian, controls, engines } = context;
  const { unit } = hamiltonian;
  const survey = surveyOf(hamiltonian);
  const { crystal } = survey;
  if (crystal.mass)
    throw new InputError("a surface needs a sparse H, and the compact stencil's is dense");
  const { axis } = options;
  if (![1, 2, 3].slice(0, crystal.dimension).includes(axis)) {
    throw new InputError(
      `the axis must be from 1 to the crystal's ${crystal.dimension}, got ${shown(axis)}`,
    );
  }
  const { broadening } = await checkLine(options, unit);
  const energies = await energyRange({ ...options, points: options.energies }, unit);
  const { cell, layers, explicit } = halfSpacesOf(hamiltonian, survey, axis - 1);
  const cut = [axis - 1, ...cutAxes(crystal, cell)];
  const path = surfacePath(options, crystal, cell, cut);
  // A work directory whose tasks are planned has had its k-points accepted.
  if (!engines.options.journal?.isBegun) requireInZone(path, cut);
  const shape = [3, path.kpoints.length, energies.length];
  requireMemory(40 * shape[1] * shape[2], `a spectrum of ${shape[1]} × ${shape[2]} points`);

  const tasks = path.kpoints.flatMap((wave) =>
    Array.from(
      { length: Math.ceil(energies.length / ENERGIES_PER_TASK) },
      (_, k): HalfSpaceTask => {
        const shifts = [...energies.subarray(k * ENERGIES_PER_TASK, (k + 1) * ENERGIES_PER_TASK)];
        return { kind: "half-space", wave, shifts, damping: broadening };
      },
    ),
  );
  const engine = engines.alone({ layers });
  const data = new Float64Array(3 * shape[1] * shape[2]);
  let [done, residual] = [0, 0];
  await runInOrder({ ...engine, ...controls }, "k-points", tasks, (result) => {
    const count = result.traces.length / 3;
    result.traces.forEach((trace, at) => {
      data[Math.floor(at / count) * shape[1] * shape[2] + done + (at % count)] = trace / Math.PI;
    });
    done += count;
    residual = Math.max(residual, result.residual);
  });
  const spectrum = ndarray(data, shape);
  const run = { ...summarize(context, engine), sites: layers.orbitals };
  const cells = { cell: describeCell(crystal, cell), layers: explicit };
  return { ...cells, ...path, energies, spectrum, axis, broadening, residual, ...run };
}

/** Distances are those of the surface's own zone, where a step along the axis has no length. */
function surfacePath(
  options: SurfaceOptions,
  crystal: Crystal,
  cell: Supercell,
  cut: readonly number[],
): KPath {
  const zone = zoneOf({ ...crystal, vectors: crystal.vectors ?? UNIT_VECTORS }, cell, cut);
  // The end of a chain or of a ribbon has only one k-point.
  const isImplied =
    cell.periodic.filter(Boolean).length === 1 && (options.path ?? options.kpoints) === undefined;
  return kPathOf(isImplied ? { kpoints: [[0]] } : options, zone);
}
