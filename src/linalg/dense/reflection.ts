import type { Complex } from "../complex.js";

/** Below this square, a vector's elements after the first are zero to rounding in a matrix of order 1. */
const CLEAR = 1e-200;

/** Replaces x by Householder's v, for which (1 − v·v†)·x = β·e₁, and returns β. v is 0 if x is so already. */
export function makeReflection(re: Float64Array, im: Float64Array): Complex {
  const head = { re: re[0], im: im[0] };
  let below = 0;
  for (let i = 1; i < re.length; i++) below += re[i] * re[i] + im[i] * im[i];
  if (below < CLEAR) {
    re.fill(0);
    im.fill(0);
    return head;
  }
  const modulus = Math.hypot(head.re, head.im);
  const norm = Math.sqrt(below + modulus * modulus);
  const x = modulus > 1e-150 ? (norm * head.re) / modulus : norm;
  const y = modulus > 1e-150 ? (norm * head.im) / modulus : 0;
  re[0] += x;
  im[0] += y;
  const scale = 1 / Math.sqrt(norm * (norm + modulus));
  for (let i = 0; i < re.length; i++) {
    re[i] *= scale;
    im[i] *= scale;
  }
  return { re: -x, im: -y };
}
