import { realProduct, type Values } from "../complex.js";
import { addScaled } from "../sum.js";
import { addProduct } from "./columns.js";
import { IMAGES, type Space } from "./space.js";

/** What a vector x shows of a level, whatever way it was found. */
export interface Quotient {
  /** ε = x†Hx / x†Sx. */
  readonly energy: number;
  /** ‖Hx − εSx‖/‖Sx‖. */
  readonly residual: number;
}

export function rayleighQuotient(space: Space, column: number): Quotient {
  const { columns, problem } = space;
  const one = { first: column, count: 1 };
  columns.multiply(problem.analysis.pattern, problem.pencil.h, one, IMAGES);
  const [x, hx, sx] = [column, IMAGES, space.timesS(one).first].map((at) => columns.at(at));
  const weight = realProduct(x, sx);
  // The sum of a million terms is rounded, so a second one corrects it.
  let energy = 0;
  for (let round = 0; round < 2; round++) {
    const change = realProduct(x, hx) / weight;
    addScaled(hx.re, -change, sx.re);
    if (hx.im && sx.im) addScaled(hx.im, -change, sx.im);
    energy += change;
  }
  return { energy, residual: Math.sqrt(realProduct(hx, hx) / realProduct(sx, sx)) };
}

/** The residual that one rounding of each term of Hx − εSx would leave. */
export function roundingOfResidual(space: Space, column: number, energy: number): number {
  const { analysis, pencil } = space.problem;
  const moduli = ({ re, im }: Values): Float64Array =>
    re.map((part, k) => Math.abs(part) + Math.abs(im?.[k] ?? 0));
  const x = moduli(space.columns.at(column));
  const re = new Float64Array(x.length);
  addProduct(analysis.pattern, moduli(pencil.h), 1, x, re);
  if (pencil.s) addProduct(analysis.pattern, moduli(pencil.s), Math.abs(energy), x, re);
  const sx = space.columns.at(space.timesS({ first: column, count: 1 }).first);
  return Number.EPSILON * Math.sqrt(realProduct({ re }, { re }) / realProduct(sx, sx));
}
