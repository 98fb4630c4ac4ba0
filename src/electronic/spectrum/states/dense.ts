import { mapParts, realProduct, zeros, type Values } from "../../../linalg/complex.js";
import { addComplexProduct } from "../../../linalg/iterate/columns.js";
import { THREAD_BYTES } from "../../../linalg/tasks/cost.js";
import type { Engine } from "../../run/engine.js";
import { runOne } from "../../run/in-order.js";
import { diagonalizationCost } from "../../run/method.js";
import { couplingSizes } from "../discs.js";
import { TIE, type StatesMethod } from "./problem.js";

export const denseMethod: StatesMethod = {
  settings: [],
  cost({ hamiltonian }) {
    const { seconds, bytes } = diagonalizationCost(hamiltonian);
    return { seconds, bytes: THREAD_BYTES + bytes };
  },
  async solve({ hamiltonian, engines, controls }, { near, count }) {
    const engine = engines.inverting(hamiltonian);
    const task = { kind: "spectrum", isOrthogonal: !hamiltonian.overlap, tolerance: TIE } as const;
    const { levels, vectors } = await runOne({ ...engine, ...controls }, "levels", task);
    const size = levels.length;
    // From outside the spectrum, the levels come in the same order as from its end.
    const target = Math.min(Math.max(near, levels[0]), levels[size - 1]);
    const distanceOf = (k: number): number => Math.abs(levels[k] - target);
    const order = [...levels.keys()].sort((a, b) => distanceOf(a) - distanceOf(b));
    const furthest = distanceOf(order[count - 1]);
    const tie = TIE * Math.max(couplingSizes(engine).typical, Math.abs(target) + furthest);
    const nearest = order.slice(0, count).map((k) => {
      const vector = mapParts(vectors, (part) => part.subarray(k * size, (k + 1) * size));
      return { energy: levels[k], vector, residual: residualOf(engine, levels[k], vector) };
    });
    const leftOut = order.slice(count).filter((k) => distanceOf(k) <= furthest + tie).length;
    return { nearest, leftOut, counts: 0, solves: 0, engine, method: "dense" };
  },
};

/** ‖Hψ − εSψ‖/‖Sψ‖. */
function residualOf(
  { analysis: { pattern }, pencil: { h, s } }: Engine,
  energy: number,
  vector: Values,
): number {
  const times = (a: Values): Values =>
    addComplexProduct(pattern, a, vector, zeros(pattern.size, true));
  const [hx, sx] = [times(h), s ? times(s) : vector];
  const rest = {
    re: hx.re.map((x, i) => x - energy * sx.re[i]),
    im: hx.im?.map((y, i) => y - energy * (sx.im?.[i] ?? 0)),
  };
  return Math.sqrt(realProduct(rest, rest) / realProduct(sx, sx));
}
