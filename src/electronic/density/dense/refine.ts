import { sumError } from "../../../linalg/sum.js";
import { productError } from "../../../specialfns/double-double/vector.js";
import { dot, zeroRows, type Rows } from "./rows.js";
import { stageOf, type Steps } from "./steps.js";

/**
 * CᵀAC for a symmetric A and the columns of C in `states`, summed in twice the precision. A nearly
 * singular overlap has states so long that their terms cancel in nearly all digits of a double.
 */
export function* between(states: Rows, a: Rows): Steps<Rows> {
  const n = states.length;
  const product = zeroRows(n);
  const [high, low] = [new Float64Array(n), new Float64Array(n)];
  yield* stageOf("states refined", n, (k) => {
    for (let i = 0; i < n; i++) [high[i], low[i]] = preciseDot(a[i], states[k]);
    for (let m = 0; m <= k; m++) {
      const [sum, lost] = preciseDot(high, states[m]);
      product[k][m] = product[m][k] = sum + (lost + dot(low, states[m], 0));
    }
  });
  return product;
}

/** x·y as its rounded sum, and what rounding took from that. */
function preciseDot(x: Float64Array, y: Float64Array): [sum: number, lost: number] {
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] === 0) continue;
    const term = x[i] * y[i];
    lost += productError(x[i], y[i]) + sumError(sum, term);
    sum += term;
  }
  return [sum, lost];
}
