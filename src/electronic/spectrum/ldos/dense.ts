import type { Values } from "../../../linalg/complex.js";
import { secondsOf } from "../../../linalg/cost/rates.js";
import { algebraOn, type Algebra } from "../../../linalg/dense/algebra.js";
import { broaden } from "../../../linalg/dense/line-shape.js";
import { expand } from "../../../linalg/dense/matrix.js";
import { retireCore } from "../../../linalg/kernels/backend.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { tripletsOf } from "../../../linalg/sparse/triplets.js";
import { THREAD_BYTES } from "../../../linalg/tasks/cost.js";
import { InputError } from "../../../support/errors.js";
import { pauses } from "../../../support/pauses.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { runOne } from "../../run/in-order.js";
import { diagonalizationCost } from "../../run/method.js";
import type { LdosMethod, LdosProblem } from "./problem.js";

/** The most relative rounding that is accepted. */
const MOST_ROUNDING = 1e-10;
/** The squares of doubles that are held while the shares are formed. */
const SQUARES = 12;

/** Σ_k w_ik line(E − ε_k), where w_ik is the share of level k on site i. */
export const denseMethod: LdosMethod = {
  settings: [],
  cost({ hamiltonian }, { energies, needsSites, keeps }) {
    const { size } = hamiltonian.matrix;
    const { seconds, bytes } = diagonalizationCost(hamiltonian);
    // All of the vectors, and their product with S, take about as long again as a density.
    const sums = { flops: 2 * size ** 2 * energies.length, steps: 4 * size * energies.length };
    return {
      seconds: needsSites ? 2 * seconds + secondsOf(sums) : seconds,
      bytes: THREAD_BYTES + keeps + bytes + (needsSites ? 8 * SQUARES * size ** 2 : 0),
    };
  },
  async solve({ hamiltonian, engines, controls }, problem) {
    const { energies, broadening, needsSites } = problem;
    const { overlap, matrix } = hamiltonian;
    const { size } = matrix;
    if (needsSites) requireMemory(8 * SQUARES * size ** 2, `the states of ${size} sites`);
    const engine = engines.inverting(hamiltonian);
    const { levels, vectors, amplification, rounding } = await runOne(
      { ...engine, ...controls },
      "levels",
      {
        kind: "spectrum",
        isOrthogonal: !overlap,
        tolerance: MOST_ROUNDING,
        upTo: needsSites ? undefined : { count: 0, margin: 0 },
      },
    );
    // A change δH moves G_ii by up to ‖δH‖ Im G_ii/η, and Im G_ii is at most 1/η.
    const reach = Math.max(-levels[0], levels[size - 1]);
    const residual = (amplification * rounding * reach) / broadening;
    if (!isFineEnough(problem, residual, amplification)) {
      throw new InputError(
        `the method "dense" is too coarse for a broadening of ${broadening} beside a level ` +
          `${reach.toPrecision(3)} from zero: take "poles"${problem.gaussian ? ", with Lorentzian lines" : ""}`,
      );
    }

    const algebra = algebraOn(engine.runner.backend);
    const shares = needsSites ? sharesOf(algebra, vectors, size, overlap) : undefined;
    const shared = { levels, shares: shares ?? new Float64Array(0), rows: shares ? size : 0 };
    const pause = pauses(controls.signal);
    const runs = broaden(algebra.workspace, shared, problem, energies, (point, sites, total) =>
      problem.onPoint(point, total, shares && sites),
    );
    while (!runs.next().done) await pause();
    retireCore(engine.runner.backend, algebra.workspace.core);
    return { method: "dense", engine, residual, compression: null };
  },
};

export function isFineEnough(
  { tol = Infinity, broadening }: LdosProblem,
  residual: number,
  amplification: number,
): boolean {
  return residual <= Math.min(MOST_ROUNDING, (tol * broadening) / amplification);
}

/** w_ik = Re c̄_ik (Sc_k)_i. */
function sharesOf(
  algebra: Algebra,
  vectors: Values,
  size: number,
  overlap?: SparseMatrix,
): Float64Array {
  const { re, im } = vectors;
  const image = overlap
    ? algebra.product(expand(tripletsOf(overlap), size, size), {
        rows: size,
        columns: size,
        re,
        im: im ?? new Float64Array(re.length),
      })
    : vectors;
  const shares = new Float64Array(re.length);
  for (let e = 0; e < re.length; e++) shares[e] = re[e] * image.re[e];
  if (im && image.im) for (let e = 0; e < re.length; e++) shares[e] += im[e] * image.im[e];
  return shares;
}
