import ndarray from "ndarray";
import { checkTileOptions, overall, tileRequest } from "../../../linalg/hierarchy/tiles/options.js";
import { warnOfAccuracy } from "../../../linalg/pencil.js";
import type { InversionResult, InversionTask } from "../../../linalg/tasks/tasks.js";
import { InputError } from "../../../support/errors.js";
import { requireToKeep } from "../../../support/platform/memory.js";
import type { EnergyUnit } from "../../../support/units/energy.js";
import type { Calculation } from "../../run/calculation.js";
import { calculate } from "../../run/calculator.js";
import { populationDiagonal, summarize, type Context } from "../../run/context.js";
import { runInOrder } from "../../run/in-order.js";
import type { Energy, EngineOptions } from "../../run/options.js";
import { checkEnergy, checkSpin, checkWholeNumber } from "../../run/values.js";
import { fieldShape } from "../../system/field.js";
import type { System } from "../../system/hamiltonian.js";
import { prepare } from "../prepare.js";
import { LDOS_OPTIONS, type LdosArguments, type LdosOptions } from "./options.js";
import { COLUMNS, LDOS_RESULT, type LdosResult, type LdosResultFor } from "./result.js";
import { selectionOf } from "./selection.js";

/** The task, the energy and the total of one point. */
const BYTES_PER_POINT = 200;

export const ldosCalculation: Calculation<LdosOptions, LdosResult> = {
  name: "ldos",
  options: LDOS_OPTIONS,
  result: LDOS_RESULT,
  alsoPrinted: COLUMNS,
  solve: solveLdos,
  dependsOn: ({ sumBy }) => (sumBy ? ["crystal"] : []),
};

/** The local and the total density of states at listed energies, or on a grid of them. */
export function ldos<const Given = unknown>(
  system: System,
  options: LdosArguments<Given> & EngineOptions,
): Promise<LdosResultFor<Given>> {
  return calculate(ldosCalculation, system, options) as Promise<LdosResultFor<Given>>;
}

/** ρ_i(E) = Im (G(E + iη) S)_ii / π, with one inversion for each energy. */
async function solveLdos(context: Context, options: LdosOptions): Promise<LdosResult> {
  const { hamiltonian, controls } = context;
  const { size } = hamiltonian.matrix;
  const spin = checkSpin(options.spin ?? LDOS_OPTIONS.spin.default);
  checkTileOptions(options);
  const points = pointsOf(options);
  const selection = selectionOf(hamiltonian, options);
  const width = selection?.columns.length ?? size;
  const broadening = await checkEnergy("broadening", options.broadening, hamiltonian.unit);
  if (!(broadening > 0)) {
    throw new InputError(`the broadening must be above zero, got ${options.broadening}`);
  }
  const isLocal = selection !== undefined || (options.local ?? LDOS_OPTIONS.local.default);
  const kept = requireToKeep(
    points * (BYTES_PER_POINT + (isLocal ? 8 * width : 0)),
    `the density of states of ${size} sites at ${points} energies`,
  );
  const energies = await energiesOf(options, points, hamiltonian.unit);

  const { engine } = await prepare(context, false, options.compression);
  const scale = spin / Math.PI;
  const tiles = tileRequest(engine.analysis, {
    ...options,
    tol: options.tol && options.tol / scale,
  });
  const diagonal = populationDiagonal(hamiltonian, engine);
  const tasks = Array.from(energies, (re): InversionTask => {
    return {
      kind: "inversion",
      shift: { re, im: broadening },
      diagonal,
      elements: false,
      ...(tiles && { tiles }),
    };
  });
  const total = new Float64Array(points);
  const local = isLocal ? new Float64Array(points * width) : undefined;
  const map = options.map ? new Float64Array(size) : undefined;
  const accuracies: Pick<InversionResult, "residual" | "rounding" | "compression">[] = [];
  let swamped: number | undefined;
  await runInOrder(
    { ...engine, ...controls, keeps: kept + 48 * size },
    "energies",
    tasks,
    (result, point) => {
      total[point] = scale * result.trace.im;
      const { residual, rounding, compression } = result;
      accuracies.push({ residual, rounding, compression });
      if (!tiles && isSwamped(result)) swamped ??= energies[point];
      const { im } = result.diagonal;
      if (!im) return;
      const row = selection?.reduce(im) ?? im;
      if (local) for (let i = 0; i < width; i++) local[point * width + i] = scale * row[i];
      if (map) for (let i = 0; i < size; i++) map[i] += (scale * im[i]) / points;
    },
  );
  warnOfAccuracy(accuracies, controls.onWarning);
  const tiled = overall(accuracies.map(({ compression }) => compression));
  if (swamped !== undefined) {
    controls.onWarning(
      `at the energy ${swamped} the density of states is so small beside the real part of G that ` +
        `it has under three right digits: a larger broadening resolves it`,
    );
  }
  return {
    energies,
    total,
    ...(local && {
      local: ndarray(local, [points, ...(selection ? [width] : fieldShape(hamiltonian))]),
    }),
    ...(selection && { columns: selection.columns }),
    ...(map && { map: ndarray(map, fieldShape(hamiltonian)) }),
    broadening,
    spin,
    residual: accuracies.reduce((most, { residual }) => Math.max(most, residual), 0),
    compression: tiled && { ...tiled, errorEstimate: scale * tiled.errorEstimate },
    ...summarize(context, engine),
  };
}

/** G's rounding is relative to |G|, which in a gap can dwarf Im G. */
function isSwamped({ diagonal: { re, im }, residual }: InversionResult): boolean {
  const largest = (part: Float64Array): number =>
    part.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  return Math.max(residual, Number.EPSILON) * largest(re) > 1e-3 * largest(im ?? re);
}

function pointsOf({ energies, from, to, points }: LdosOptions): number {
  const hasGrid = (from ?? to ?? points) !== undefined;
  if (hasGrid === (energies !== undefined)) {
    throw new InputError(
      `give listed energies, or from, to and points${hasGrid ? ", not both" : ""}`,
    );
  }
  if (hasGrid) return checkWholeNumber("the number of points", points as number, 1);
  if (typeof energies === "object" && energies?.length > 0) return energies.length;
  throw new InputError("energies must be a list of one energy at least");
}

async function energiesOf(
  options: LdosOptions,
  points: number,
  unit?: EnergyUnit,
): Promise<Float64Array> {
  if (options.energies) {
    const listed = Array.from(options.energies, (energy) => checkEnergy("an energy", energy, unit));
    return Float64Array.from(await Promise.all(listed));
  }
  const from = await checkEnergy("from", options.from as Energy, unit);
  const to = await checkEnergy("to", options.to as Energy, unit);
  if (from > to) throw new InputError(`the energies must ascend, got from ${from} to ${to}`);
  if (points === 1 && from < to) {
    throw new InputError(`one point cannot span from ${from} to ${to}: give more, or equal ends`);
  }
  const grid = new Float64Array(points).map((_, k) => from + ((to - from) * k) / (points - 1));
  return grid.fill(to, -1);
}
