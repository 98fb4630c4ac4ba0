// Loops over a block of `count` vectors, in which element (site, k) lies at site·count + k.
import type { Values } from "../complex.js";

/** Fills `into` with each site's `count` elements times its factor. */
export function scaleRows(
  block: Float64Array,
  into: Float64Array,
  count: number,
  factors?: Float64Array,
): Float64Array {
  for (let site = 0, at = 0; at < block.length; site++) {
    const factor = factors ? factors[site] : 1;
    for (const end = at + count; at < end; at++) into[at] = block[at] * factor;
  }
  return into;
}

/** Each vector's largest real or imaginary part, with each site's times its factor. */
export function largestOf({ re, im }: Values, count: number, factors?: Float64Array): Float64Array {
  const largest = new Float64Array(count);
  for (const part of im ? [re, im] : [re]) {
    for (let site = 0, at = 0; at < part.length; site++) {
      const factor = factors ? factors[site] : 1;
      for (let k = 0; k < count; k++, at++) {
        const size = Math.abs(part[at]) * factor;
        if (size > largest[k]) largest[k] = size;
      }
    }
  }
  return largest;
}

/** Σ_k weights_k · (vector k of a block). */
export function mixed(
  { re, im }: Values,
  { re: cos, im: sin }: Required<Values>,
): Required<Values> {
  const count = cos.length;
  const sites = re.length / count;
  const sum = { re: new Float64Array(sites), im: new Float64Array(sites) };
  for (let site = 0, at = 0; site < sum.re.length; site++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let k = 0; k < count; k++, at++) {
      const imaginary = im ? im[at] : 0;
      sumRe += re[at] * cos[k] - imaginary * sin[k];
      sumIm += re[at] * sin[k] + imaginary * cos[k];
    }
    sum.re[site] = sumRe;
    sum.im[site] = sumIm;
  }
  return sum;
}
