/**
 * Tr V_a G(z₁) V_b G(z₂) by selected inversion. To first order in ε, the inverse of
 *
 *     ⎡ H − z₁S   −iεV_b  ⎤   has the corners   iε G(z₁) V_b G(z₂)   and   −iε G(z₂) V_b G(z₁),
 *     ⎣  iεV_b    H − z₂S ⎦
 *
 * which a trace needs on V's pattern alone. No difference is taken, so ε can be too small for its
 * square to show. If H and S are real, the matrix is symmetric.
 */
import type { Complex, Values } from "../../../linalg/complex.js";
import { largest } from "../../../linalg/dense/matrix.js";
import { valuesOn } from "../../../linalg/sparse/pattern.js";
import { inversionAt, type InversionResult } from "../../../linalg/tasks/tasks.js";
import { doubledGeometry } from "../../models/spin/spinors.js";
import type { Context } from "../../run/context.js";
import { EngineCache } from "../../run/engine-cache.js";
import type { Engine } from "../../run/engine.js";
import { runOne } from "../../run/in-order.js";
import { shifted, traceWith, type SampleOperators } from "./velocity.js";

/** ε‖V‖, in units of the distance of z from the real axis. */
const COUPLING = 1e-10;

export class Doubled {
  readonly engine: Engine;
  private readonly engines: EngineCache;
  /** Of each entry: its place in the upper and in the lower of its two doubled rows. */
  private readonly upper: Int32Array;
  private readonly lower: Int32Array;

  /** Site i becomes the sites 2i and 2i + 1. */
  constructor(
    private readonly context: Context,
    private readonly sample: SampleOperators,
    private readonly onInversion: (result: InversionResult) => void,
  ) {
    const { size, rowStart, columns } = sample.pattern;
    const starts = new Int32Array(2 * size + 1);
    const targets = new Int32Array(4 * columns.length);
    const places = [
      (this.upper = new Int32Array(columns.length)),
      (this.lower = new Int32Array(columns.length)),
    ];
    for (let row = 0, at = 0; row < 2 * size; starts[++row] = at) {
      for (let e = rowStart[row >> 1]; e < rowStart[(row >> 1) + 1]; e++) {
        places[row & 1][e] = at;
        targets[at++] = 2 * columns[e];
        targets[at++] = 2 * columns[e] + 1;
      }
    }
    const geometry = doubledGeometry(context.hamiltonian.geometry ?? {});
    const matrix = {
      size: 2 * size,
      rowStart: starts,
      columns: targets,
      re: new Float64Array(targets.length).fill(1),
    };
    this.engines = new EngineCache({ matrix, geometry }, context.engines.options);
    this.engine = this.engines.inverting(this.engines.template);
  }

  /**
   * For each operator a, the trace and then that with z₁ and z₂ exchanged. The operators are at
   * `energy`. With `other`, V_b + iV_other stands for V_b.
   */
  async traces(
    [b, other]: readonly number[],
    energy: Complex,
    z1: Complex,
    z2: Complex,
  ): Promise<[Complex, Complex][]> {
    const { upper, lower, engine } = this;
    const { pattern, h, s, operators } = this.sample;
    const { mirror } = engine.analysis;
    const velocities = operators.map((operator) => shifted(operator.h, operator.s, energy));
    const v = shifted(velocities[b], velocities[other ?? -1], { re: 0, im: -1 });
    const distance = Math.min(Math.abs(z1.im), Math.abs(z2.im));
    const coupling = (COUPLING * distance) / (largest(v) || 1);
    const [re, im] = [new Float64Array(mirror.length), new Float64Array(mirror.length)];
    const [first, second] = [shifted(h, s, z1), shifted(h, s, z2)];
    for (let row = 0, e = 0; row < pattern.size; row++) {
      for (; e < pattern.rowStart[row + 1]; e++) {
        const unit = !s && pattern.columns[e] === row ? 1 : 0;
        re[upper[e]] = first.re[e] - unit * z1.re;
        im[upper[e]] = first.im[e] - unit * z1.im;
        re[lower[e] + 1] = second.re[e] - unit * z2.re;
        im[lower[e] + 1] = second.im[e] - unit * z2.im;
        re[lower[e]] = -(re[upper[e] + 1] = coupling * v.im[e]);
        im[lower[e]] = -(im[upper[e] + 1] = -coupling * v.re[e]);
      }
    }
    const values = valuesOn(engine.analysis.pattern, { ...this.engines.template.matrix, re, im });
    const pencil = { h: values, symmetric: !h.im && !s?.im, definite: false };
    const task = inversionAt({ re: 0, im: 0 }, "G", true);
    const result = await runOne({ ...engine, ...this.context.controls, pencil }, "energies", task);
    this.onInversion(result);
    const g = result.elements as Required<Values>;
    const trace = (
      a: Required<Values>,
      places: Int32Array,
      offset: number,
      sign: number,
    ): Complex => {
      const { re: x, im: y } = traceWith(a, g, (e) => mirror[places[e] + offset]);
      return { re: (sign * y) / coupling, im: (-sign * x) / coupling };
    };
    return velocities.map((a) => [trace(a, lower, 0, 1), trace(a, upper, 1, -1)]);
  }

  dispose(): Promise<void> {
    return this.engines.dispose();
  }
}
