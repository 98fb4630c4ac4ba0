// The operations of the package `double-double` (Joldes, Muller and Popescu's algorithms, each
// with a proved relative error of a few 2^-106), under one type and one argument order.
// Products split their factors, so operands must be finite and below 2^996.
import * as base from "double-double";

/** About 32 digits as the unevaluated sum of two doubles, the smaller first. */
export type DoubleDouble = readonly [low: number, high: number];

type Unary = (x: DoubleDouble) => DoubleDouble;
type Binary = (x: DoubleDouble, y: DoubleDouble) => DoubleDouble;
type Mixed = (x: DoubleDouble, y: number) => DoubleDouble;
type OfDoubles = (x: number, y: number) => DoubleDouble;

/** The package types its pairs as `number[]`. */
const typed = <Signature>(operation: unknown): Signature => operation as Signature;

/** 0 */
export const ZERO: DoubleDouble = [0, 0];
/** 1 */
export const ONE: DoubleDouble = [0, 1];
/** π */
export const PI: DoubleDouble = [1.2246467991473532e-16, Math.PI];
/** ln 2 */
export const LN2: DoubleDouble = [2.3190468138462996e-17, Math.LN2];

/** The double `x`, exactly. For a decimal such as 0.65 use `parse`. */
export const from = (x: number): DoubleDouble => [0, x];
/** The nearest double. */
export const toNumber = (x: DoubleDouble): number => x[1];

/** x + y */
export const add = typed<Binary>(base.ddAddDd);
/** x − y */
export const sub = typed<Binary>(base.ddDiffDd);
/** x · y */
export const mul = typed<Binary>(base.ddMultDd);
/** x / y */
export const div = typed<Binary>(base.ddDivDd);
/** −x */
export const neg = typed<Unary>(base.ddNegativeOf);
/** |x| */
export const abs = typed<Unary>(base.ddAbs);
/** √x */
export const sqrt = typed<Unary>(base.ddSqrt);

/** x + y, for a double y. */
export const addNumber = typed<Mixed>(base.ddAddDouble);
/** x / y, for a double y. */
export const divNumber = typed<Mixed>(base.ddDivDouble);
const numberTimes = typed<(y: number, x: DoubleDouble) => DoubleDouble>(base.ddMultDouble2);
/** x · y, for a double y. */
export const mulNumber: Mixed = (x, y) => numberTimes(y, x);

/** The quotient of two doubles, to 32 digits. */
export const ratio: OfDoubles = (x, y) => divNumber([0, x], y);

/** Negative, zero or positive as x is below, at or above y. */
export const compare = typed<(x: DoubleDouble, y: DoubleDouble) => number>(base.ddCompare);

/** x · 2^exponent: exact unless it leaves the range of doubles. */
export function ldexp(x: DoubleDouble, exponent: number): DoubleDouble {
  // Two factors, since 2^exponent alone may be out of range when the product is not.
  const half = Math.trunc(exponent / 2);
  const first = 2 ** half;
  const second = 2 ** (exponent - half);
  const high = x[1] * first * second;
  return [Number.isFinite(high) ? x[0] * first * second : 0, high];
}

/** x^n for an integer n, by repeated squaring. */
export function powInt(x: DoubleDouble, n: number): DoubleDouble {
  if (!Number.isInteger(n)) throw new RangeError(`powInt: n must be an integer, got ${n}`);
  if (n < 0) return div(ONE, powInt(x, -n));
  let power = n % 2 === 1 ? x : ONE;
  for (let rest = Math.floor(n / 2), square = x; rest > 0; rest = Math.floor(rest / 2)) {
    square = mul(square, square);
    if (rest % 2 === 1) power = mul(power, square);
  }
  return power;
}

/** The sum of the values, first to last. */
export const sum = (values: readonly DoubleDouble[]): DoubleDouble =>
  values.reduce((total, value) => add(total, value), ZERO);

/** |x − y|, to a double's accuracy. */
export const distance = (x: DoubleDouble, y: DoubleDouble): number => Math.abs(compare(x, y));
