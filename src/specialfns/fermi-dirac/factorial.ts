import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";
import type { Scaled } from "./integrand.js";

/** B_2r/(2r(2r − 1)), as fractions: enough of Stirling's series for 28 digits from z = 25 on. */
const STIRLING = [
  [1, 12],
  [-1, 360],
  [1, 1260],
  [-1, 1680],
  [1, 1188],
  [-691, 360360],
  [1, 156],
  [-3617, 122400],
  [43867, 244188],
  [-174611, 125400],
];

/** ln Γ(k + 1), for k > −1. */
function logFactorial(k: number): DoubleDouble {
  let z = dd.addNumber(dd.from(k), 1);
  let risen = dd.ONE;
  for (; dd.toNumber(z) < 25; z = dd.addNumber(z, 1)) risen = dd.mul(risen, z);
  const square = dd.mul(z, z);
  const series = STIRLING.reduceRight(
    (sum, [top, bottom]) => dd.add(dd.div(sum, square), dd.ratio(top, bottom)),
    dd.ZERO,
  );
  const leading = dd.sub(dd.mul(dd.addNumber(z, -0.5), dd.log(z)), z);
  const constant = dd.log(dd.div(dd.sqrt(dd.ldexp(dd.PI, 1)), risen));
  return dd.add(dd.add(leading, constant), dd.div(series, z));
}

let latest = { k: 0, value: 1 };

/** Γ(k + 1), to half a unit in the last place. Callers mostly repeat k, so the last is kept. */
export function factorial(k: number): number {
  if (latest.k !== k) latest = { k, value: dd.toNumber(dd.exp(logFactorial(k))) };
  return latest.value;
}

/** value/Γ(k + 1) */
export function overFactorial({ mantissa, logScale }: Scaled, k: number): Scaled {
  return { mantissa, logScale: dd.sub(logScale, logFactorial(k)) };
}
