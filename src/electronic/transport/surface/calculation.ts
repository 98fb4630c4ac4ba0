import ndarray from "ndarray";
import { InputError } from "../../../linalg/errors.js";
import { analyze } from "../../../linalg/hierarchy/analysis.js";
import type { HalfSpaceTask } from "../../../linalg/open/tasks.js";
import { createRunner } from "../../../linalg/parallel/runner.js";
import { requireMemory } from "../../../linalg/platform/memory.js";
import { toSparse } from "../../../linalg/sparse/convert.js";
import type { KPath } from "../../bands/kpoint-options.js";
import { kPathOf } from "../../bands/path.js";
import { UNIT_VECTORS } from "../../models/positions.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import { runInOrder } from "../../run/in-order.js";
import type { EngineOptions } from "../../run/options.js";
import { checkEnergy, shown } from "../../run/values.js";
import type { Crystal } from "../../system/crystal.js";
import type { System } from "../../system/hamiltonian.js";
import { energyRange } from "../energies.js";
import { reachOf } from "../leads/face.js";
import { SURFACE_OPTIONS, type SurfaceOptions, type SurfaceResult } from "./options.js";

/** So that even one k-point fills the threads. */
const ENERGIES_PER_TASK = 128;

export const surfaceCalculation: Calculation<SurfaceOptions, SurfaceResult> = {
  name: "surface",
  options: SURFACE_OPTIONS,
  solve: solveSurface,
  takesUnitCell: true,
  dependsOn: () => ["crystal"],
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
  const { crystal, unit } = hamiltonian;
  if (!crystal) throw new InputError("a surface needs a crystal: a model, or a Wannier90 file");
  if (crystal.mass)
    throw new InputError("a surface needs a sparse H, and the compact stencil's is dense");
  if (hamiltonian.overlap && !crystal.overlap) {
    throw new InputError("a surface needs the overlap of the crystal, not that of a sample");
  }
  if (hamiltonian.phases?.faces.length) {
    throw new InputError(
      "a surface is cut from the unit cell, which has no field: leave the field out",
    );
  }
  const { axis } = options;
  if (![1, 2, 3].slice(0, crystal.dimension).includes(axis)) {
    throw new InputError(
      `the axis must be from 1 to the crystal's ${crystal.dimension}, got ${shown(axis)}`,
    );
  }
  const broadening = await checkEnergy("broadening", options.broadening, unit);
  if (!(broadening > 0)) {
    throw new InputError(`the broadening must be above zero, got ${options.broadening}`);
  }
  const energies = await energyRange({ ...options, points: options.energies }, unit);
  const path = surfacePath(options, crystal, controls.onWarning);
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
  const layers = {
    orbitals: crystal.orbitals.length,
    axis: axis - 1,
    depth: reachOf(crystal, axis - 1),
    h: crystal.hamiltonian,
    s: crystal.overlap,
  };
  // The tasks read the layers alone, so the runner's own matrix is of one site.
  const analysis = analyze([toSparse([[1]])]);
  const pencil = { h: { re: Float64Array.of(1) }, symmetric: true, definite: true, layers };
  const engine = { analysis, pencil, runner: createRunner(analysis, engines.options) };
  const data = new Float64Array(3 * shape[1] * shape[2]);
  let [done, residual] = [0, 0];
  try {
    await runInOrder({ ...engine, ...controls }, "k-points", tasks, (result) => {
      const count = result.traces.length / 3;
      result.traces.forEach((trace, at) => {
        data[Math.floor(at / count) * shape[1] * shape[2] + done + (at % count)] = trace / Math.PI;
      });
      done += count;
      residual = Math.max(residual, result.residual);
    });
  } finally {
    await engine.runner.dispose();
  }
  const spectrum = ndarray(data, shape);
  const run = { ...summarize(context, engine), sites: layers.orbitals };
  return { ...path, energies, spectrum, axis, broadening, residual, ...run };
}

/** Distances are those of the surface's own zone, where a step along the axis has no length. */
function surfacePath(
  options: SurfaceOptions,
  crystal: Crystal,
  onWarning: (message: string) => void,
): KPath {
  const { dimension, vectors = UNIT_VECTORS } = crystal;
  const axis = options.axis - 1;
  // The end of a chain has only one k-point.
  const isImplied = dimension === 1 && (options.path ?? options.kpoints) === undefined;
  const given = isImplied ? { kpoints: [[0]] } : options;
  const inPlane = vectors.slice(0, dimension).filter((_, k) => k !== axis);
  const a = inPlane[0] ?? vectors[0];
  const b = inPlane[1] ?? UNIT_VECTORS[a.map(Math.abs).indexOf(Math.min(...a.map(Math.abs)))];
  // A normal of huge length stands in for the axis.
  const normal = [0, 1, 2].map(
    (k) => 1e12 * (a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]),
  );
  const path = kPathOf(given, { dimension, vectors: vectors.with(axis, normal) });
  if (path.kpoints.some((k) => k[axis] !== 0)) {
    onWarning(
      `coordinate ${options.axis} of each k-point is ignored, since the surface cuts that axis: the ` +
        `other coordinates lie in the surface's zone`,
    );
  }
  return path;
}
