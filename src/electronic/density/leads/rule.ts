/** A rule of integration on an arc of energies. No node is at an end, where a density may diverge. */
import { FEJER, type Arc } from "../../transport/panel.js";

const POINTS = 18;
const ANGLES = Array.from({ length: POINTS }, (_, j) => (Math.PI * (j + 0.5)) / POINTS);

/** Row k takes the samples to the coefficient of T_k. */
const TRANSFORM = ANGLES.map((_, k) =>
  ANGLES.map((angle) => ((k === 0 ? 1 : 2) * Math.cos(k * angle)) / POINTS),
);

/** The last coefficients, which say how far a function is from its polynomial. */
export const LAST_ROWS = TRANSFORM.slice(-2);

function angleAt({ from, to }: Arc, x: number): number {
  return (from + to + x * (to - from)) / 2;
}

/** For x from −1 to 1. */
export function energyOn(arc: Arc, x: number): number {
  return arc.centre - arc.radius * Math.cos(angleAt(arc, x));
}

/** Each node's energy and dE/dx. A density times that slope is smooth in x, even at a band edge. */
export function nodesOf(arc: Arc): { energy: number; slope: number }[] {
  return ANGLES.map(Math.cos).map((x) => ({
    energy: energyOn(arc, x),
    slope: (arc.radius * Math.sin(angleAt(arc, x)) * (arc.to - arc.from)) / 2,
  }));
}

/** The q_j with ∫ weight(E)·p(x) dx = Σ q_j p(x_j). The weight is smooth between ascending `knots`. */
export function weightsOf(arc: Arc, knots: number[], weight: (energy: number) => number): number[] {
  const placeOf = (energy: number): number => {
    const angle = Math.acos(Math.max(-1, Math.min(1, (arc.centre - energy) / arc.radius)));
    return Math.max(-1, Math.min(1, (2 * angle - arc.from - arc.to) / (arc.to - arc.from)));
  };
  const cuts = [-1, ...knots.map(placeOf), 1];
  const moments = new Float64Array(POINTS);
  for (let cut = 1; cut < cuts.length; cut++) {
    const half = (cuts[cut] - cuts[cut - 1]) / 2;
    for (const [node, share] of FEJER) {
      const x = cuts[cut - 1] + half * (1 + node);
      const mass = half * share * weight(energyOn(arc, x));
      for (let k = 0, [before, here] = [x, 1]; k < POINTS; k++) {
        moments[k] += mass * here;
        [before, here] = [here, 2 * x * here - before];
      }
    }
  }
  return ANGLES.map((_, j) =>
    moments.reduce((sum, moment, k) => sum + moment * TRANSFORM[k][j], 0),
  );
}
