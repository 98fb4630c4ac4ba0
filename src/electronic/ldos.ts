import ndarray from "ndarray";
import { InputError } from "../linalg/errors.js";
import type { InversionTask } from "../linalg/parallel/tasks.js";
import { warnOfResidual } from "../linalg/pencil.js";
import { requireMemory } from "../linalg/platform/memory.js";
import { checkEnergy, checkSpin, checkWholeNumber } from "./input/values.js";
import type { EnergyUnit } from "./hamiltonian.js";
import { populationDiagonal, prepare, summarize, type Job } from "./job.js";
import { fieldShape } from "./models/field.js";
import type { LdosOptions, LdosResult } from "./options.js";
import { runInOrder } from "./run-tasks.js";

/** The task, the energy and the total of one point. */
const BYTES_PER_POINT = 200;

/** ρ_i(E) = Im (G(E + iη) S)_ii / π, with one inversion for each energy. */
export async function solveLdos(job: Job, options: LdosOptions): Promise<LdosResult> {
  const { hamiltonian, controls } = job;
  const { size } = hamiltonian.matrix;
  const spin = checkSpin(options.spin ?? 1);
  const points = checkWholeNumber("the number of points", options.points, 1);
  const broadening = await checkEnergy("broadening", options.broadening, hamiltonian.unit);
  if (!(broadening > 0)) {
    throw new InputError(`the broadening must be above zero, got ${options.broadening}`);
  }
  const isLocal = options.local ?? true;
  requireMemory(
    points * (BYTES_PER_POINT + (isLocal ? 8 * size : 0)),
    `the density of states of ${size} sites at ${points} energies`,
  );
  const energies = await energyGrid(options, hamiltonian.unit);

  const { engine } = await prepare(job);
  const diagonal = populationDiagonal(hamiltonian, engine);
  const tasks = Array.from(energies, (re): InversionTask => {
    return { kind: "inversion", shift: { re, im: broadening }, diagonal, elements: false };
  });
  const total = new Float64Array(points);
  const local = isLocal ? new Float64Array(points * size) : undefined;
  const scale = spin / Math.PI;
  let residual = 0;
  await runInOrder({ ...engine, ...controls }, "energies", tasks, (result, point) => {
    total[point] = scale * result.trace.im;
    residual = Math.max(residual, result.residual);
    const { im } = result.diagonal;
    if (local && im) for (let i = 0; i < size; i++) local[point * size + i] = scale * im[i];
  });
  warnOfResidual(residual, controls.onWarning);
  return {
    energies,
    total,
    ...(local && { local: ndarray(local, [points, ...fieldShape(hamiltonian)]) }),
    broadening,
    spin,
    residual,
    ...summarize(job, engine),
  };
}

async function energyGrid(options: LdosOptions, unit?: EnergyUnit): Promise<Float64Array> {
  const { points } = options;
  const from = await checkEnergy("from", options.from, unit);
  const to = await checkEnergy("to", options.to, unit);
  if (from > to) throw new InputError(`the energies must ascend, got from ${from} to ${to}`);
  if (points === 1 && from < to) {
    throw new InputError(`one point cannot span from ${from} to ${to}: give more, or equal ends`);
  }
  const grid = new Float64Array(points).map((_, k) => from + ((to - from) * k) / (points - 1));
  return grid.fill(to, -1);
}
