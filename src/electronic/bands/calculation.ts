import ndarray from "ndarray";
import { toStandardForm } from "../../linalg/dense/hermitian/congruence.js";
import { hermitianEigenvalues } from "../../linalg/dense/hermitian/eigen.js";
import { zeroSquare } from "../../linalg/dense/hermitian/matrix.js";
import { InputError } from "../../linalg/errors.js";
import { chooseBackend, createCore } from "../../linalg/kernels/backend.js";
import { requireRoom } from "../../linalg/platform/room.js";
import { sampleOf } from "../models/sample.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import { pauses } from "../run/pauses.js";
import { couplingsFrom, termsOf, type Couplings, type Crystal } from "../system/crystal.js";
import type { System } from "../system/hamiltonian.js";
import { BlochSum } from "./bloch.js";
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
import { BANDS_OPTIONS, type BandsOptions, type BandsResult } from "./options.js";
import { kPathOf } from "./path.js";
import { surveyOf, termsByOrbital } from "./survey.js";

export const bandsCalculation: Calculation<BandsOptions, BandsResult> = {
  name: "bands",
  options: BANDS_OPTIONS,
  solve: solveBands,
  takesUnitCell: true,
  dependsOn: () => ["crystal"],
  alsoDependsOn: ({ overlapPotential }) => ({ overlapPotential }),
  keepsResult: true,
  isOutdated: (result) => !("cell" in result),
  lacksTasks: () => "a band structure",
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
  const { onWarning, onProgress, signal } = context.controls;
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
  requireRoom(
    ((crystal.overlap ?? crystal.mass) ? 48 : 32) * orbitals ** 2 + 8 * orbitals * total,
    `the bands of ${orbitals} orbitals at ${total} k-points`,
  );

  const [terms, metric] = pencilOf(termsAmong(survey, cell, slots), orbitals);
  const hamiltonian = new BlochSum(terms, "the Hamiltonian", onWarning);
  const overlap = metric && new BlochSum(metric, "the overlap", onWarning);
  const [h, s] = [zeroSquare(orbitals), zeroSquare(overlap ? orbitals : 0)];
  const energies = new Float64Array(total * orbitals);
  const backend = chooseBackend(context.engines.options.backend, onWarning);
  const core = createCore(backend);
  const pause = pauses(signal);
  for (const [point, k] of path.kpoints.entries()) {
    onProgress({ stage: "k-points", done: point, total });
    await pause();
    hamiltonian.at(k, h);
    if (overlap && !toStandardForm(h, overlap.at(k, s))) {
      throw new InputError(`the overlap is not positive definite at k = (${k.join(", ")})`);
    }
    energies.set(hermitianEigenvalues(h, core), point * orbitals);
  }
  onProgress({ stage: "k-points", done: total, total });
  return {
    cell: describeCell(crystal, cell),
    ...path,
    energies: ndarray(energies, [total, orbitals]),
    ...summarize(context),
    sites: orbitals,
    backend,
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
