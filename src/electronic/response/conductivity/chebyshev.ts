import { scalingOf } from "../../../linalg/chebyshev/abreast.js";
import { kuboMomentsCost, type KuboMomentsTask } from "../../../linalg/kubo/moments.js";
import { withoutZeros } from "../../../linalg/sparse/pattern.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory, requireToKeep } from "../../../support/platform/memory.js";
import { runInOrder } from "../../run/in-order.js";
import type { ConductivityMethod } from "./problem.js";

/** The moments' square takes 4 GB at this length. */
const MOST_MOMENTS = 16384;
/** The series of a double pole falls more slowly than a simple one's, by about this much. */
const SAFETY = 30;
const BYTES_PER_TASK = 300;

/** A random trace, with the standard error of the mean over its vectors. */
export const chebyshevMethod: ConductivityMethod = {
  settings: ["vectors"],
  refuses({ meshed, vectors, sample }) {
    if (vectors === undefined)
      return "takes a random trace, and needs a number of vectors (--vectors)";
    if (meshed) return 'takes no k mesh: take "dense", with no vectors';
    return sample().s && 'takes no overlap: take "poles" or "dense", with no vectors';
  },
  async solve({ engines, controls }, { points, sample, extent, vectors = 0, tol }) {
    const { pattern, h, operators, components } = sample();
    const matrix = { ...pattern, ...h };
    const scaling = scalingOf(matrix, points.broadening);
    // As a function of two levels, the response has poles at 2η, and at η + πkT.
    const distance = points.broadening + Math.min(points.broadening, Math.PI * points.kT);
    const length = Math.ceil(Math.log(SAFETY / tol) / Math.asinh(distance / scaling.halfWidth));
    if (length > MOST_MOMENTS) {
      throw new InputError(
        `a broadening of ${points.broadening} needs ${length} Chebyshev moments, past the limit of ` +
          `${MOST_MOMENTS}: take a larger broadening or tol, or "poles"`,
      );
    }
    const keeps = requireToKeep(vectors * BYTES_PER_TASK, `a random trace with ${vectors} vectors`);
    const all = operators.map(({ h: v }) =>
      withoutZeros({ ...pattern, ...(h.im ? v : { re: v.im }) }),
    );
    const [velocities, currents] = [
      all.slice(0, extent.axes.length),
      all.slice(extent.axes.length),
    ];
    const engine = engines.alone({ matrix, velocities, ...(currents.length > 0 && { currents }) });
    const tasks = Array.from({ length: vectors }, (_, random): KuboMomentsTask => {
      return { kind: "kubo-moments", ...points, ...scaling, length, random };
    });
    const { bytes } = kuboMomentsCost(tasks[0], engine.pencil);
    requireMemory(
      bytes,
      `the conductivity of ${matrix.size} sites from ${length} Chebyshev moments`,
    );
    const sums = new Float64Array(
      (points.mu.length + points.frequencies.length) * components.length,
    );
    const squares = sums.slice();
    // Welford's running mean, and sum of squared deviations.
    await runInOrder({ ...engine, ...controls, keeps }, "vectors", tasks, (result, k) =>
      result.sums.forEach((value, e) => {
        const step = value - sums[e];
        sums[e] += step / (k + 1);
        squares[e] += step * (value - sums[e]);
      }),
    );
    const errors = squares.map((sum) => Math.sqrt(sum / (vectors * (vectors - 1))));
    return { method: "chebyshev", engine, sums, errors };
  },
};
