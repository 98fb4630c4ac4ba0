import { accurateSum } from "../../../linalg/sum.js";
import { planProjections, project, type Projections } from "../projections.js";
import type { LdosMethod, LdosProblem } from "./problem.js";

/** A recurrence from each chosen site, or else from every site. */
export const chebyshevMethod: LdosMethod = {
  settings: [],
  refuses: ({ unfitForMoments }) =>
    unfitForMoments && `${unfitForMoments}: take "dense", or "poles"`,
  cost({ hamiltonian }, problem) {
    const { seconds, bytes, refusal } = planProjections(
      hamiltonian,
      projectionsOf(problem, hamiltonian.matrix.size),
    );
    return { seconds: refusal ? Infinity : seconds, bytes: bytes + problem.keeps };
  },
  async solve(context, problem) {
    const { chosen, energies, needsSites } = problem;
    const asked = projectionsOf(problem, context.hamiltonian.matrix.size);
    const { values, ...solution } = await project(context, asked, {
      startOf: (column, term) => ({ site: chosen ? chosen.sites[column] : column + term }),
    });
    energies.forEach((_, point) => {
      const row = values.subarray(point * asked.columns, (point + 1) * asked.columns);
      if (chosen) chosen.onPoint(point, row);
      else problem.onPoint(point, accurateSum(row), needsSites ? row : undefined);
    });
    return { method: "chebyshev", compression: null, ...solution };
  },
};

function projectionsOf(problem: LdosProblem, size: number): Projections {
  const columns = problem.chosen?.sites.length ?? (problem.needsSites ? size : 1);
  return { ...problem, columns, perColumn: problem.chosen || problem.needsSites ? 1 : size };
}
