import { InputError } from "../../support/errors.js";
import { shared } from "../../support/platform/memory.js";
import { oneChannel } from "../run/channels.js";
import type { Engine } from "../run/engine.js";
import type { Controls } from "../run/options.js";
import { Counter } from "./counter.js";
import { discsOf, isDominant } from "./discs.js";

/** Scaled to a unit diagonal, an S with an eigenvalue below this is singular to rounding. */
const LEAST_EIGENVALUE = 1e-13;

/** Refuses an S that is not positive definite, as `name`. Returns the counts that this took. */
export async function requireDefinite(
  engine: Engine,
  name: string,
  controls: Controls,
): Promise<number> {
  const { analysis, pencil } = engine;
  const { s } = pencil;
  if (!s || isDominant(discsOf(analysis, s), analysis.pattern.size)) return 0;
  const refusal = (reason: string): InputError =>
    new InputError(`${name} is not positive definite: ${reason}`);

  const diagonal = shared(Float64Array, s.re.length);
  analysis.diagonalEntry.forEach((entry, row) => {
    diagonal[entry] = s.re[entry];
    if (s.re[entry] > 0) return;
    throw refusal(`its diagonal entry ${row}, counting from 0, is ${s.re[entry]}`);
  });
  const scaled = { h: s, s: { re: diagonal }, symmetric: !s.im, definite: true };
  const counter = new Counter(() => oneChannel({ ...engine, pencil: scaled }), controls);
  const [faulty] = await counter.below([LEAST_EIGENVALUE]);
  if (faulty === 0) return counter.done;
  throw refusal(`${faulty} of its eigenvalues ${faulty > 1 ? "are" : "is"} negative or zero`);
}
