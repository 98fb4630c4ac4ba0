/** Decimal numbers as programs write them, and their correctly rounded doubles. */
import { productError } from "../../linalg/sum.js";

/** Within this range no product below overflows, and none loses bits to underflow. */
const MAX_EXPONENT = 250;
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** 10^e = powerHigh + powerLow to 106 bits, at e + MAX_EXPONENT. Filled on first use. */
const powerHigh = new Float64Array(2 * MAX_EXPONENT + 1);
const powerLow = new Float64Array(2 * MAX_EXPONENT + 1);

function tabulatePower(exponent: number): void {
  const shift = exponent < 0 ? 128 + Math.ceil(-exponent * Math.log2(10)) : 0;
  const power = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / power : power;
  const high = Number(scaled);
  const scale = Number(1n << BigInt(shift));
  powerHigh[exponent + MAX_EXPONENT] = high / scale;
  powerLow[exponent + MAX_EXPONENT] = Number(scaled - BigInt(high)) / scale;
}

/** How many digits each of the two parts of a significand may have, to be an exact double. */
export const PART_DIGITS = 15;

/**
 * The double nearest to (leading·10^trailingDigits + trailing)·10^exponent, or NaN where this
 * quick route cannot be sure of it. The product is formed to about 100 bits, and accepted if both
 * ends of its error interval round to the same double.
 */
export function nearestDouble(
  leading: number,
  trailing: number,
  trailingDigits: number,
  exponent: number,
): number {
  if (trailingDigits === 0 && exponent >= -22 && exponent <= 22) {
    // Both operands are exact, so there is one rounding.
    return exponent < 0 ? leading / EXACT_POWERS[-exponent] : leading * EXACT_POWERS[exponent];
  }
  if (trailingDigits > PART_DIGITS || Math.abs(exponent) > MAX_EXPONENT) return NaN;

  const shifted = leading * EXACT_POWERS[trailingDigits];
  const high = shifted + trailing;
  const low = trailing - (high - shifted) + productError(leading, EXACT_POWERS[trailingDigits]);

  const at = exponent + MAX_EXPONENT;
  if (powerHigh[at] === 0) tabulatePower(exponent);
  const product = high * powerHigh[at];
  const tail = productError(high, powerHigh[at]) + high * powerLow[at] + low * powerHigh[at];
  const margin = product * 1e-29;
  const above = product + (tail + margin);
  return above === product + (tail - margin) ? above : NaN;
}
