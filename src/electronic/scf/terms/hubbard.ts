import { accurateSum } from "../../../linalg/sum.js";
import type { Term } from "./term.js";

/** Σ U_i n_i↑ n_i↓. */
export function hubbardTerm(u: Float64Array): Term {
  return {
    name: "hubbard",
    variables: ["charge", "spin"],
    orders: [...new Set(Array.from(u.filter(Boolean), (value) => (value > 0 ? "spin" : "charge")))],
    evaluate: ({ up, down }) => {
      const potential = { up: down.map((n, i) => u[i] * n), down: up.map((n, i) => u[i] * n) };
      return { potential, energy: accurateSum(up.map((n, i) => n * potential.up[i])) };
    },
  };
}
