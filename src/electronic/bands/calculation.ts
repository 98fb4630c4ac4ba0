import ndarray from "ndarray";
import { blochBytes, type BlochTask } from "../../linalg/dense/bloch.js";
import { requireMemory, requireToKeep } from "../../support/platform/memory.js";
import { sampleOf } from "../models/sample.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import type { Crystal } from "../system/crystal.js";
import type { System } from "../system/hamiltonian.js";
import { cutAxes, describeCell, requireInZone, slotsIn, zoneOf } from "./cell.js";
import { solveAtPoints } from "./levels.js";
import { BANDS_OPTIONS, type BandsOptions } from "./options.js";
import { kPathOf } from "./path.js";
import { pencilOf, periodicCellOf } from "./problem.js";
import { BANDS_RESULT, PRINTED_WEIGHTS, type BandsResult } from "./result.js";
import { surveyOf } from "./survey.js";
import { weightColumns } from "./weights.js";

export const bandsCalculation: Calculation<BandsOptions, BandsResult> = {
  name: "bands",
  options: BANDS_OPTIONS,
  result: BANDS_RESULT,
  alsoPrinted: PRINTED_WEIGHTS,
  solve: solveBands,
  takesUnitCell: true,
  dependsOn: ({ weights }) => (weights ? ["positions", "crystal"] : ["crystal"]),
  alsoDependsOn: ({ overlapPotential }) => ({ overlapPotential }),
  keepsResult: true,
  catchesUp: () => true,
  isOutdated: (result) => !("cell" in result),
};

/** The levels of H(k) c = ε S(k) c of a sample's cell, along a path or at listed k-points. */
export async function bands(
  system: System | Crystal,
  options: BandsOptions & EngineOptions,
): Promise<BandsResult> {
  return calculate(bandsCalculation, asSample(system), options);
}

/** A crystal as a sample of one cell. */
export function asSample(system: System | Crystal): System {
  return isCrystal(system) ? sampleOf(system, { size: Array(system.dimension).fill(1) }) : system;
}

function isCrystal(system: System | Crystal): system is Crystal {
  return typeof system === "object" && system !== null && "hamiltonian" in system;
}

async function solveBands(context: Context, options: BandsOptions): Promise<BandsResult> {
  const { controls, engines } = context;
  const survey = surveyOf(context.hamiltonian);
  const { crystal } = survey;
  const cell = periodicCellOf(survey);
  const cut = cutAxes(crystal, cell);
  const path = kPathOf(options, zoneOf(crystal, cell, cut));
  requireInZone(path, cut);
  const slots = slotsIn(survey, cell);
  const [orbitals, total] = [slots.length, path.kpoints.length];
  const weighed = options.weights
    ? weightColumns(context.hamiltonian, survey, slots, options.weights)
    : undefined;
  const waves = new Float64Array(3 * total);
  for (let at = 0; at < waves.length; at++) waves[at] = path.kpoints[(at / 3) | 0][at % 3];
  const task: BlochTask = {
    kind: "bloch",
    waves,
    // The compact stencil's wave function is Bc.
    ...((weighed || options.vectors) && { vectors: crystal.mass ? "orthogonal" : "own" }),
    ...(weighed && { groups: weighed.groups }),
    ...(options.vectors && { keepsVectors: true }),
  };
  const keeps = requireToKeep(
    blochBytes(task, orbitals),
    `the bands of ${orbitals} orbitals at ${total} k-points`,
  );
  requireMemory(32 * orbitals ** 2, `the bands of ${orbitals} orbitals`);

  const engine = engines.alone({ cell: pencilOf(survey, cell, slots) });
  const { levels, vectors, weights, spins } = await solveAtPoints(
    { ...engine, ...controls, keeps },
    task,
  );
  return {
    cell: describeCell(crystal, cell),
    ...path,
    energies: ndarray(levels, [total, orbitals]),
    ...(vectors && { vectors }),
    ...(weighed &&
      weights && {
        columns: weighed.columns,
        weights: ndarray(weights, [total, orbitals, weighed.columns.length]),
      }),
    ...(spins && { spins: ndarray(spins, [total, orbitals, 3]) }),
    ...summarize(context, engine),
    sites: orbitals,
  };
}
