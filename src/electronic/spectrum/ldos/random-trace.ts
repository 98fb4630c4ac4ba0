import ndarray from "ndarray";
import { scalingOf } from "../../../linalg/chebyshev/abreast.js";
import { peakOf } from "../../../linalg/dense/line-shape.js";
import { accurateSum } from "../../../linalg/sum.js";
import { InputError } from "../../../support/errors.js";
import type { Context } from "../../run/context.js";
import { checkWholeNumber } from "../../run/values.js";
import { project } from "../projections.js";
import { chebyshevMethod } from "./chebyshev.js";
import type { LdosOptions } from "./options.js";
import type { LdosProblem, LdosSolution } from "./problem.js";
import type { LdosResult } from "./result.js";
import type { Selection } from "./selection.js";

/** With no tolerance, the series is cut where its error is this share of the usual noise. */
const SHARE_OF_NOISE = 0.03;

type Estimates = Pick<LdosResult, "vectors" | "total" | "standardError" | "local" | "localError">;

export function checkRandomTrace(
  { vectors, method = "auto", compression, local, map }: LdosOptions,
  problem: LdosProblem,
  hasColumns: boolean,
  isMeshed: boolean,
): void {
  checkWholeNumber("the number of vectors, whose spread gives the error,", vectors as number, 2);
  const reason = [
    !["auto", "chebyshev"].includes(method) &&
      `belongs to the method "chebyshev", not to "${method}"`,
    compression === "on" && "takes no compression",
    isMeshed && "is of one large sample, and takes no k mesh",
    problem.unfitForMoments,
    (map || (local && !hasColumns)) && "gives totals and sums, and not each site's share",
  ].find(Boolean);
  if (reason) throw new InputError(`a random trace (vectors) ${reason}`);
}

/**
 * Tr line(E − H) as the mean of ⟨v|line|v⟩ over random v, times `scale`. Each sum over sites has the
 * vectors' parts on those sites. Chosen sites have their own recurrence, and no noise.
 */
export async function randomTrace(
  context: Context,
  problem: LdosProblem,
  { vectors, scale, selection }: { vectors: number; scale: number; selection?: Selection },
): Promise<LdosSolution & Estimates> {
  const { matrix } = context.hamiltonian;
  const { energies, broadening } = problem;
  const groups = selection?.columnOf;
  const sizes = groups ? selection.reduce(new Float64Array(matrix.size).fill(1)) : [matrix.size];
  // A line holds about n·η/halfWidth levels, and the noise is the root of that many peaks.
  const width = broadening / scalingOf(matrix, broadening).halfWidth;
  const share = SHARE_OF_NOISE * Math.sqrt(width / (matrix.size * vectors));
  const { length } = sizes;
  const { values, ...solution } = await project(
    context,
    { ...problem, share, columns: vectors * length, perColumn: 1 },
    {
      groups,
      startOf: (c) => ({ random: Math.floor(c / length), ...(groups && { group: c % length }) }),
    },
  );
  if (problem.chosen) await chebyshevMethod.solve(context, problem);

  // The cut's bound counts too, so that the error holds in a gap, where the vectors agree.
  const cut = solution.residual * peakOf(problem);
  const samples = new Float64Array(vectors);
  const estimate = (
    columns: number,
    sample: (at: number, column: number) => number,
    sitesOf: (column: number) => number,
  ): Float64Array[] => {
    const [means, errors] = [0, 1].map(() => new Float64Array(energies.length * columns));
    for (let e = 0; e < means.length; e++) {
      const [point, column] = [Math.floor(e / columns), e % columns];
      for (let r = 0; r < vectors; r++) samples[r] = sample((point * vectors + r) * length, column);
      const mean = accurateSum(samples) / vectors;
      const spread = samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (vectors - 1);
      means[e] = scale * mean;
      errors[e] = scale * Math.hypot(Math.sqrt(spread / vectors), cut * sitesOf(column));
    }
    return [means, errors];
  };
  const [total, standardError] = estimate(
    1,
    (at) => accurateSum(values.subarray(at, at + length)),
    () => matrix.size,
  );
  const sums =
    groups &&
    estimate(
      length,
      (at, column) => values[at + column],
      (column) => sizes[column],
    );
  const [local, localError] = sums?.map((each) => ndarray(each, [energies.length, length])) ?? [];
  return {
    ...{ ...solution, method: "chebyshev", compression: null, vectors, total, standardError },
    ...(sums && { local, localError }),
  };
}
