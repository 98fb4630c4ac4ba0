import type { ChebyshevResult, ChebyshevTask } from "../../../linalg/chebyshev/task.js";
import { inversionAt } from "../../../linalg/tasks/tasks.js";
import { runInOrder } from "../../run/in-order.js";
import type { SparseProblem } from "../problem.js";
import type { Parameters } from "./parameters.js";
import { matsubaraFrequency } from "./tail.js";

/** The tail is split by the system's size alone, so that its sums never depend on the threads. */
const MOST_TAIL_TASKS = 256;
const FEWEST_SITES_PER_TASK = 64;

/** −2kT Re Σ_l G(μ + iω_l), for one spin. */
export interface MatsubaraSum {
  readonly mu: number;
  readonly diagonal: Float64Array;
  trace: number;
  energy: number;
  residual: number;
  /** The density of states at μ, broadened by πkT. */
  statesPerEnergy: number;
}

export async function sumPoles(
  problem: SparseProblem,
  poles: number,
  mu: number,
): Promise<MatsubaraSum> {
  const { kT, analysis } = problem;
  const { size } = analysis.pattern;
  // The smallest terms come first, and ω₁ last.
  const tasks = Array.from({ length: poles }, (_, k) =>
    inversionAt({ re: mu, im: matsubaraFrequency(poles - k, kT) }, "G"),
  );
  const weight = -2 * kT;
  const sum = {
    mu,
    diagonal: new Float64Array(size),
    trace: 0,
    energy: 0,
    residual: 0,
    statesPerEnergy: 0,
  };
  await runInOrder(problem, "poles", tasks, ({ diagonal: { re }, trace, residual }, k) => {
    const { shift } = tasks[k];
    for (let i = 0; i < size; i++) sum.diagonal[i] += weight * re[i];
    sum.trace += weight * trace.re;
    // Tr HG = n + z Tr G.
    sum.energy += weight * (size + shift.re * trace.re - shift.im * trace.im);
    sum.residual = Math.max(sum.residual, residual);
    sum.statesPerEnergy = trace.im / Math.PI;
  });
  return sum;
}

/** The tail's diagonal for one spin at one μ, and the traces of the T_k, which serve any μ. */
export async function sumTail(
  problem: SparseProblem,
  { radius, tail: { centre, halfWidth } }: Parameters,
  coefficients: readonly number[],
): Promise<ChebyshevResult> {
  const { size } = problem.analysis.pattern;
  const share = Math.max(FEWEST_SITES_PER_TASK, Math.ceil(size / MOST_TAIL_TASKS));
  const tasks = Array.from({ length: Math.ceil(size / share) }, (_, k): ChebyshevTask => {
    const [from, to] = [k * share, Math.min((k + 1) * share, size)];
    return { kind: "chebyshev", from, to, radius, centre, halfWidth, coefficients };
  });
  const diagonal = new Float64Array(size);
  const moments = new Float64Array(coefficients.length + 1);
  await runInOrder(problem, "tail", tasks, (part, index) => {
    diagonal.set(part.diagonal, tasks[index].from);
    part.moments.forEach((moment, k) => (moments[k] += moment));
  });
  return { diagonal, moments };
}
