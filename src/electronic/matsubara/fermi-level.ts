import type { DensityProblem } from "../method.js";

/** Levels are located to this many kT. */
const RESOLUTION = 0.5;

export interface FermiLevel {
  readonly mu: number;
  /** Whether μ lies so deep in a gap that the count is right to `tol` already. */
  readonly inGap: boolean;
  /** Eigenvalue counts done. */
  readonly counts: number;
}

/**
 * Where the search for μ starts: midway between the last level that holds an electron and the
 * first that holds a hole. Bisection on the inertia of H − E finds both, and a count costs a
 * fraction of one pole.
 */
export async function estimateFermiLevel(
  { runner, pencil, signal, onProgress, analysis, spectrum, spin, kT, tol }: DensityProblem,
  electrons: number,
): Promise<FermiLevel> {
  const halvings = Math.ceil(Math.log2((spectrum.upper - spectrum.lower) / (RESOLUTION * kT)));
  // The two bisections share their counts until one separates the two levels.
  const below = new Map<number, number>();
  const locate = async (level: number): Promise<number> => {
    let { lower, upper } = spectrum;
    for (let step = 0; step < halvings; step++) {
      const shift = (lower + upper) / 2;
      if (!below.has(shift)) {
        onProgress({ stage: "counts", done: step, total: halvings });
        await runner.run(pencil, [{ kind: "count", shift }], {
          onResult: ({ negative }) => below.set(shift, negative),
          signal,
        });
      }
      if ((below.get(shift) as number) > level) upper = shift;
      else lower = shift;
    }
    return (lower + upper) / 2;
  };
  const highest = await locate(Math.ceil(electrons / spin) - 1);
  const lowest = await locate(Math.floor(electrons / spin));
  const distance = (lowest - highest) / (2 * kT) - RESOLUTION / 2;
  const mostCarriers = spin * analysis.pattern.size * Math.exp(-distance);
  return { mu: (highest + lowest) / 2, inGap: mostCarriers <= tol, counts: below.size };
}
