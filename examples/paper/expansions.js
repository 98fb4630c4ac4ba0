// Matsubara poles and a cut tail against optimal poles: the error that each inversion buys.
import { density } from "resolvent";
import { rounded, scientific, table } from "./markdown.js";
import { KT, MU, solvedSystem } from "./model.js";

const RUNS = [
  ...[20, 40, 80, 160].map((poles) => ({ method: "matsubara", poles, rCut: 8, tol: 1e-12 })),
  ...[1e-4, 1e-6, 1e-8, 1e-10, 1e-12].map((tol) => ({ method: "poles", tol })),
];

/** Each run's largest error in a site's density, against the exact solution. */
export async function compareExpansions({ full }) {
  const side = full ? 128 : 48;
  const { model, exact } = solvedSystem(side);
  const reference = exact.density(MU, KT);
  const rows = [];
  for (const options of RUNS) {
    const result = await density(model, { mu: MU, kT: KT, threads: 1, ...options });
    const errors = reference.map((value, i) => Math.abs(result.density.data[i] - value));
    const { poles: inversions, errorBound, seconds } = result;
    const error = errors.reduce((a, b) => Math.max(a, b));
    const expansion = options.method === "poles" ? "optimal" : "Matsubara";
    rows.push({ side, expansion, options, inversions, error, errorBound, seconds });
  }
  return rows;
}

export function expansionTable(rows) {
  const { side } = rows[0];
  return table(`Matsubara and optimal poles at ${side} × ${side}`, rows, {
    expansion: (row) => row.expansion,
    setting: ({ options }) =>
      options.rCut ? `rCut ${options.rCut}` : `tol ${options.tol.toExponential()}`,
    inversions: (row) => row.inversions,
    error: (row) => scientific(row.error),
    bound: (row) => scientific(row.errorBound),
    seconds: (row) => rounded(row.seconds),
  });
}
