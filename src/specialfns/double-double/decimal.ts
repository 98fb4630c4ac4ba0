// Conversions through exact rationals, so that each rounds once.
import { type DoubleDouble, ZERO, from, ldexp, neg } from "./arithmetic.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

const bitLength = (n: bigint): number => n.toString(2).length;

/** numerator/denominator to 32 digits, for integers of any size. */
export function fromRational(numerator: bigint, denominator = 1n): DoubleDouble {
  if (numerator === 0n) return ZERO;
  if (denominator < 0n) return fromRational(-numerator, -denominator);
  if (numerator < 0n) return neg(fromRational(-numerator, denominator));
  const shift = 200 + bitLength(denominator) - bitLength(numerator);
  const quotient = (numerator << BigInt(shift)) / denominator;
  const high = Number(quotient);
  return ldexp([Number(quotient - BigInt(high)), high], -shift);
}

/** Reads a decimal such as "0.65" or "-1.5e-3". Anything else is a SyntaxError. */
export function parse(text: string): DoubleDouble {
  const match = DECIMAL.exec(text.trim());
  if (!match) throw new SyntaxError(`"${text}" is not a decimal number`);
  const nearest = Number(text);
  if (nearest === 0 || !Number.isFinite(nearest)) return from(nearest);
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const digits = BigInt(sign + whole + fraction);
  const tens = BigInt(exponent) - BigInt(fraction.length);
  return tens < 0n ? fromRational(digits, 10n ** -tens) : fromRational(digits * 10n ** tens);
}

/** x · 2^1074, which is an integer for every finite double. */
function inSmallestUnits(x: number): bigint {
  let doublings = 0;
  for (; !Number.isInteger(x); x *= 2) doublings++;
  return BigInt(x) << BigInt(1074 - doublings);
}

/** Scientific notation with `digits` significant digits, in the style of `toExponential`. */
export function format(x: DoubleDouble, digits = 32): string {
  if (!Number.isInteger(digits) || digits < 1 || digits > 100) {
    throw new RangeError(`format: digits must be an integer from 1 to 100, got ${digits}`);
  }
  if (x[1] === 0 || !Number.isFinite(x[1])) return x[1].toExponential(digits - 1);
  if (x[1] < 0) return `-${format(neg(x), digits)}`;
  // x = n/2^1074 = n·5^1074/10^1074, so these are all of its decimal digits.
  const exact = String((inSmallestUnits(x[1]) + inSmallestUnits(x[0])) * 5n ** 1074n);
  const rounded = String((BigInt(exact.slice(0, digits + 1)) + 5n) / 10n);
  const exponent = exact.length - 1075 + (rounded.length - digits);
  const fraction = digits > 1 ? `.${rounded.slice(1, digits)}` : "";
  return `${rounded[0]}${fraction}e${exponent < 0 ? "" : "+"}${exponent}`;
}
