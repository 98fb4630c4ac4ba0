import { accurateSum } from "../../../linalg/sum.js";
import type { Coulomb } from "../coulomb/coulomb.js";
import type { Term } from "./term.js";

/** ½ δn·K δn, with δn = n − neutral. */
export function hartreeTerm({ exact, rough }: Coulomb, neutral: Float64Array): Term {
  return {
    name: "hartree",
    variables: ["charge"],
    orders: [],
    isConvex: true,
    evaluate: ({ total }) => {
      const excess = total.map((n, i) => n - neutral[i]);
      const potential = exact(excess);
      return { potential, energy: accurateSum(excess.map((n, i) => n * potential[i])) / 2 };
    },
    response: rough,
  };
}
