/** A rule of integration on an arc of energies. No node is at an end, where a density may diverge. */
import { energyAt, momentsOn, slopeAt, type Arc } from "../../transport/arc.js";

const POINTS = 18;
const ANGLES = Array.from({ length: POINTS }, (_, j) => (Math.PI * (j + 0.5)) / POINTS);

/** Row k takes the samples to the coefficient of T_k. */
const TRANSFORM = ANGLES.map((_, k) =>
  ANGLES.map((angle) => ((k === 0 ? 1 : 2) * Math.cos(k * angle)) / POINTS),
);

/** The last coefficients, which say how far a function is from its polynomial. */
export const LAST_ROWS = TRANSFORM.slice(-2);

/** Each node's energy and dE/dx. A density times that slope is smooth in x, even at a band edge. */
export function nodesOf(arc: Arc): { energy: number; slope: number }[] {
  return ANGLES.map(Math.cos).map((x) => ({ energy: energyAt(arc, x), slope: slopeAt(arc, x) }));
}

/** The q_j with ∫ weight(E)·p(x) dx = Σ q_j p(x_j). The weight is smooth between ascending `knots`. */
export function weightsOf(arc: Arc, knots: number[], weight: (energy: number) => number): number[] {
  const moments = momentsOn(arc, knots, POINTS, (x) => weight(energyAt(arc, x)));
  return ANGLES.map((_, j) =>
    moments.reduce((sum, moment, k) => sum + moment * TRANSFORM[k][j], 0),
  );
}
