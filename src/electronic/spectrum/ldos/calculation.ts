import ndarray from "ndarray";
import { checkTileOptions } from "../../../linalg/hierarchy/tiles/options.js";
import { requireToKeep } from "../../../support/platform/memory.js";
import { cellDependence, meshedCellOf } from "../../bands/mesh.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { summarize, type Context } from "../../run/context.js";
import { inWorkDir, methodFor } from "../../run/method.js";
import type { EngineOptions } from "../../run/options.js";
import { listOrRange } from "../../run/energies.js";
import { checkSpin } from "../../run/values.js";
import { fieldShape } from "../../system/field.js";
import type { System } from "../../system/hamiltonian.js";
import { hasMesh } from "../../system/k-mesh.js";
import { listedPointsOf } from "../../system/listed-points.js";
import { checkLine } from "../line.js";
import { unfitForMoments } from "../projections.js";
import { autoMethod } from "./auto.js";
import { chebyshevMethod } from "./chebyshev.js";
import { denseMethod } from "./dense.js";
import { ldosOnMesh } from "./mesh.js";
import { LDOS_OPTIONS, type LdosArguments, type LdosOptions } from "./options.js";
import { poleMethod } from "./poles.js";
import type { LdosProblem } from "./problem.js";
import { checkRandomTrace, randomTrace } from "./random-trace.js";
import { COLUMNS, LDOS_RESULT, type LdosResult, type LdosResultFor } from "./result.js";
import { selectionOf } from "./selection.js";

/** The task, the energy and the total of one point. */
const BYTES_PER_POINT = 200;

const METHODS = {
  auto: autoMethod,
  poles: poleMethod,
  dense: denseMethod,
  chebyshev: chebyshevMethod,
};

export const ldosCalculation: Calculation<LdosOptions, LdosResult> = {
  name: "ldos",
  options: LDOS_OPTIONS,
  result: LDOS_RESULT,
  alsoPrinted: COLUMNS,
  solve: solveLdos,
  normalize: (_, options) =>
    Promise.resolve(hasMesh(options) ? {} : { method: storedMethod(options) }),
  dependsOn: (options) =>
    options.sumBy === "atom"
      ? ["positions", "crystal"]
      : options.sumBy || hasMesh(options)
        ? ["crystal"]
        : [],
  takesListedPoints: true,
  alsoDependsOn: cellDependence,
};

/** Poles give neither Gaussian lines nor a random trace. */
function storedMethod({ method, vectors, lineShape }: LdosOptions): LdosOptions["method"] {
  if (vectors !== undefined) return (method ?? "auto") === "auto" ? "chebyshev" : method;
  return lineShape === "gaussian" ? method : inWorkDir(method);
}

/** The local and the total density of states at listed energies, or on a grid of them. */
export function ldos<const Given = unknown>(
  system: System,
  options: LdosArguments<Given> & EngineOptions,
): Promise<LdosResultFor<Given>> {
  return calculate(ldosCalculation, system, options) as Promise<LdosResultFor<Given>>;
}

/** ρ_i(E) = Im (G(E + iη) S)_ii / π. */
async function solveLdos(context: Context, options: LdosOptions): Promise<LdosResult> {
  const { hamiltonian } = context;
  const { size } = hamiltonian.matrix;
  const spin = checkSpin(options.spin ?? LDOS_OPTIONS.spin.default);
  checkTileOptions(options);
  const energies = await listOrRange(
    "energies",
    options.energies,
    options,
    hamiltonian.unit,
    BYTES_PER_POINT,
  );
  const points = energies.length;
  const selection = selectionOf(hamiltonian, options);
  const width = selection?.columns.length ?? size;
  const { lineShape, ...line } = await checkLine(options, hamiltonian.unit);
  const { vectors } = options;
  const isLocal =
    selection !== undefined ||
    (vectors === undefined && (options.local ?? LDOS_OPTIONS.local.default));
  const kept = requireToKeep(
    points * (BYTES_PER_POINT + (isLocal ? 8 * width : 0)),
    `the density of states of ${size} sites at ${points} energies`,
  );

  const scale = spin / Math.PI;
  let total: Float64Array | undefined;
  const local = isLocal ? new Float64Array(points * width) : undefined;
  const map = options.map ? new Float64Array(size) : undefined;
  const keep = (point: number, row: Float64Array): void => {
    if (local) for (let i = 0; i < width; i++) local[point * width + i] = scale * row[i];
  };
  const problem: LdosProblem = {
    energies,
    ...line,
    unfitForMoments: unfitForMoments(hamiltonian),
    tol: options.tol && options.tol / scale,
    compression: options.compression,
    needsSites: isLocal || map !== undefined,
    keeps: kept + 48 * size,
    chosen: selection?.sites && !map ? { sites: selection.sites, onPoint: keep } : undefined,
    onPoint(point, trace, sites) {
      (total ??= new Float64Array(points))[point] = scale * trace;
      if (!sites) return;
      keep(point, selection?.reduce(sites) ?? sites);
      if (map) for (let i = 0; i < size; i++) map[i] += (scale * sites[i]) / points;
    },
  };
  const { method = LDOS_OPTIONS.method.default } = options;
  const meshed = meshedCellOf(hamiltonian, options) ?? listedPointsOf(hamiltonian);
  if (vectors !== undefined)
    checkRandomTrace(options, problem, Boolean(selection), Boolean(meshed));
  const chosen = methodFor(METHODS, method, problem, () => options.compression === "on");
  const { engine, compression, ...solution } = await (vectors !== undefined
    ? randomTrace(context, problem, { vectors, scale, selection })
    : meshed
      ? ldosOnMesh(context, meshed, problem, chosen, method)
      : chosen.solve(context, problem));
  return {
    energies,
    ...(total && { total }),
    ...(local && {
      local: ndarray(local, [points, ...(selection ? [width] : fieldShape(hamiltonian))]),
    }),
    ...(selection && { columns: selection.columns }),
    ...(map && { map: ndarray(map, fieldShape(hamiltonian)) }),
    broadening: line.broadening,
    lineShape,
    spin,
    ...solution,
    ...(meshed && { kPoints: meshed.mesh.cells }),
    compression: compression && {
      ...compression,
      errorEstimate: scale * compression.errorEstimate,
    },
    ...summarize(context, engine),
  };
}
