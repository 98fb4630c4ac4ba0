/** Tr V_a G V_b G at one z, as the slope of −Tr V_a G when H gains εV_b. That needs no doubled matrix. */
import type { Values } from "../../../linalg/complex.js";
import { largest } from "../../../linalg/dense/matrix.js";
import { isSamePattern } from "../../../linalg/sparse/pattern.js";
import { inversionAt, type InversionResult } from "../../../linalg/tasks/tasks.js";
import type { Engine } from "../../run/engine.js";
import { runOne } from "../../run/in-order.js";
import type { Controls } from "../../run/options.js";
import { shifted, traceWith, type SampleOperators } from "./velocity.js";

/** ε‖V‖ in units of η. The slope is off by its square. */
const STEP = 1e-5;

/** Whether the step is far above the rounding of H. */
export function suitsDifferences(
  { analysis }: Engine,
  { pattern, h, s }: SampleOperators,
  broadening: number,
  tol: number,
): boolean {
  const rounding = Number.EPSILON * largest({ re: h.re, im: h.im ?? h.re });
  return !s && isSamePattern(analysis.pattern, pattern) && 100 * rounding < tol * STEP * broadening;
}

/** Its real part for each operator a. If H is real, G at −ε is the transpose of G at ε. */
export async function differencedTraces(
  engine: Engine & Controls,
  { h, operators }: SampleOperators,
  b: number,
  shift: { re: number; im: number },
  onInversion: (result: InversionResult) => void,
): Promise<number[]> {
  const step = (STEP * shift.im) / (largest(operators[b].h) || 1);
  const steps = h.im ? [step, -step] : [step];
  const traces = operators.map(() => 0);
  for (const re of steps) {
    const pencil = {
      h: shifted(h, operators[b].h, { re: -re, im: 0 }),
      symmetric: false,
      definite: true,
    };
    const result = await runOne({ ...engine, pencil }, "energies", inversionAt(shift, "G", true));
    onInversion(result);
    const g = result.elements as Required<Values>;
    operators.forEach((a, k) => {
      traces[k] -= traceWith(a.h, g, (e) => engine.analysis.mirror[e]).re / (re * steps.length);
    });
  }
  return traces;
}
