import { toFill } from "../support/platform/memory.js";
import { dot } from "./sum.js";

/** A complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Real or complex numbers with their parts in separate arrays. No `im` means real. */
export interface Values {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

export function zeros(length: number, complex: boolean): Values {
  const re = new Float64Array(length);
  return complex ? { re, im: new Float64Array(length) } : { re };
}

/** The same map on the real parts and on the imaginary parts. */
export function mapParts({ re, im }: Values, map: (part: Float64Array) => Float64Array): Values {
  return im ? { re: map(re), im: map(im) } : { re: map(re) };
}

/** values[positions[k]] for each k. */
export function pick(values: Float64Array, positions: Int32Array): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let k = 0; k < positions.length; k++) picked[k] = values[positions[k]];
  return picked;
}

/** One after another. A single array is not copied. */
export function joined(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const whole = toFill(Float64Array, length);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The same; real only if all are. */
export function joinedValues(parts: readonly Values[]): Values {
  const re = joined(parts.map((part) => part.re));
  if (!parts.some(({ im }) => im)) return { re };
  return { re, im: joined(parts.map(({ re, im }) => im ?? new Float64Array(re.length))) };
}

/** x += change, and returns x. */
export function addTo(x: Values, change: Values): Values {
  for (let i = 0; i < x.re.length; i++) x.re[i] += change.re[i];
  if (x.im && change.im) for (let i = 0; i < x.im.length; i++) x.im[i] += change.im[i];
  return x;
}

/** sum += Re(weight · values). */
export function addRealPart(sum: Float64Array, weight: Complex, { re, im }: Values): void {
  const { re: a, im: b } = weight;
  if (im) for (let e = 0; e < sum.length; e++) sum[e] += a * re[e] - b * im[e];
  else for (let e = 0; e < sum.length; e++) sum[e] += a * re[e];
}

/** sum += weight · values; only the real part, if `sum` has no other. */
export function addMultiple(sum: Values, weight: Complex, values: Values): void {
  addRealPart(sum.re, weight, values);
  if (sum.im) addRealPart(sum.im, { re: weight.im, im: -weight.re }, values);
}

/** Re x†y. */
export const realProduct = (x: Values, y: Values): number =>
  dot(x.re, y.re) + (x.im && y.im ? dot(x.im, y.im) : 0);
