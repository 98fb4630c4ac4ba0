import ndarray from "ndarray";
import { secondsOf } from "../../linalg/cost/rates.js";
import { blochCost, type BlochTask } from "../../linalg/dense/bloch.js";
import { InputError } from "../../support/errors.js";
import { requireMemory, requireToKeep } from "../../support/platform/memory.js";
import { sampleOf } from "../models/sample.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import { runInOrder } from "../run/in-order.js";
import type { EngineOptions } from "../run/options.js";
import { couplingsFrom, termsOf, type Couplings, type Crystal } from "../system/crystal.js";
import type { System } from "../system/hamiltonian.js";
import {
  cellOfSample,
  cutAxes,
  describeCell,
  requireInZone,
  slotsIn,
  termsAmong,
  zoneOf,
  type CellTerms,
} from "./cell.js";
import { judgeDefects } from "./defects.js";
import { KPOINT_OPTIONS, type BandsOptions } from "./options.js";
import { kPathOf } from "./path.js";
import { BANDS_RESULT, type BandsResult } from "./result.js";
import { surveyOf, termsByOrbital } from "./survey.js";

/** Much less is not worth a message to a thread, or a file. */
const SECONDS_PER_TASK = 0.03;

export const bandsCalculation: Calculation<BandsOptions, BandsResult> = {
  name: "bands",
  options: KPOINT_OPTIONS,
  result: BANDS_RESULT,
  solve: solveBands,
  takesUnitCell: true,
  dependsOn: () => ["crystal"],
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
  const sample = isCrystal(system)
    ? sampleOf(system, { size: Array(system.dimension).fill(1) })
    : system;
  return calculate(bandsCalculation, sample, options);
}

function isCrystal(system: System | Crystal): system is Crystal {
  return typeof system === "object" && system !== null && "hamiltonian" in system;
}

async function solveBands(context: Context, options: BandsOptions): Promise<BandsResult> {
  const { controls, engines } = context;
  const survey = surveyOf(context.hamiltonian);
  const { crystal } = survey;
  const cell = cellOfSample(survey);
  if (!cell.periodic.includes(true)) {
    throw new InputError(
      "the sample has no periodic axis, and so no bands: use states for its levels, or make an axis periodic (--boundary)",
    );
  }
  const cut = cutAxes(crystal, cell);
  const path = kPathOf(options, zoneOf(crystal, cell, cut));
  requireInZone(path, cut);
  const slots = slotsIn(survey, cell);
  const [orbitals, total] = [slots.length, path.kpoints.length];
  const keeps = requireToKeep(
    8 * orbitals * total,
    `the bands of ${orbitals} orbitals at ${total} k-points`,
  );
  requireMemory(32 * orbitals ** 2, `the bands of ${orbitals} orbitals`);

  const [h, s] = pencilOf(termsAmong(survey, cell, slots), orbitals);
  const engine = engines.alone({ cell: { size: orbitals, h, s } });
  const waves = Float64Array.from(path.kpoints.flat());
  const taskOf = (first: number, count: number): BlochTask => ({
    kind: "bloch",
    waves: waves.slice(3 * first, 3 * (first + count)),
  });
  const each = Math.ceil(SECONDS_PER_TASK / secondsOf(blochCost(taskOf(0, 1), engine.pencil)));
  const tasks = Array.from({ length: Math.ceil(total / each) }, (_, k) => taskOf(k * each, each));
  const energies = new Float64Array(total * orbitals);
  const defects = [new Float64Array(total), new Float64Array(total)];
  await runInOrder({ ...engine, ...controls, keeps }, "k-points", tasks, (result, k) => {
    energies.set(result.levels, k * each * orbitals);
    result.defects.forEach((own, matrix) => defects[matrix].set(own, k * each));
  });
  judgeDefects("the Hamiltonian", h, defects[0], path, controls.onWarning);
  if (s) judgeDefects("the overlap", s, defects[1], path, controls.onWarning);
  return {
    cell: describeCell(crystal, cell),
    ...path,
    energies: ndarray(energies, [total, orbitals]),
    ...summarize(context, engine),
    sites: orbitals,
  };
}

/** The compact stencil's H = B⁻¹M has the levels of the Hermitian pencil MB − εB². */
function pencilOf(
  { hamiltonian, overlap, mass }: CellTerms,
  orbitals: number,
): [Couplings, Couplings?] {
  if (!mass) return [hamiltonian, overlap];
  const leaving = termsByOrbital(mass, orbitals);
  const timesMass = (left: Couplings): Couplings =>
    couplingsFrom(
      [...termsOf(left)].flatMap((a) =>
        leaving[a.to].map((b) => ({
          ...{ dx: a.dx + b.dx, dy: a.dy + b.dy, dz: a.dz + b.dz, from: a.from, to: b.to },
          ...{ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re },
        })),
      ),
    );
  return [timesMass(hamiltonian), timesMass(mass)];
}
