import { identity, type Dense } from "./matrix.js";
import { makeReflection } from "./reflection.js";

/** Makes A upper Hessenberg in place, by reflections, and returns Z with A before = Z·A·Z†. */
export function reduceToHessenberg(a: Dense): Dense {
  const n = a.rows;
  const reflectors: Reflector[] = [];
  for (let k = 0; k < n - 2; k++) {
    const reflector = reflectorOf(a, k);
    if (!reflector) continue;
    reflectors.push(reflector);
    reflectRows(a, reflector, k);
    reflectColumns(a, reflector);
    a.re.fill(0, k + 2 + k * n, (k + 1) * n);
    a.im.fill(0, k + 2 + k * n, (k + 1) * n);
  }
  const z = identity(n);
  for (const reflector of reflectors.reverse()) reflectRows(z, reflector, reflector.from);
  return z;
}

/** 1 − w·w†, with w zero before `from`. */
interface Reflector {
  readonly from: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The reflection that clears column k below its subdiagonal, unless that is clear to rounding. */
function reflectorOf(a: Dense, k: number): Reflector | undefined {
  const n = a.rows;
  const re = a.re.slice(k + 1 + k * n, (k + 1) * n);
  const im = a.im.slice(k + 1 + k * n, (k + 1) * n);
  makeReflection(re, im);
  return re[0] === 0 && im[0] === 0 ? undefined : { from: k + 1, re, im };
}

/** A = (1 − w·w†)·A, from a column on. */
function reflectRows({ rows: n, re, im }: Dense, w: Reflector, firstColumn: number): void {
  const { re: wRe, im: wIm } = w;
  for (let j = firstColumn; j < n; j++) {
    const start = w.from + j * n;
    let x = 0;
    let y = 0;
    for (let i = 0; i < wRe.length; i++) {
      x += wRe[i] * re[start + i] + wIm[i] * im[start + i];
      y += wRe[i] * im[start + i] - wIm[i] * re[start + i];
    }
    for (let i = 0; i < wRe.length; i++) {
      const p = wRe[i];
      const q = wIm[i];
      re[start + i] -= p * x - q * y;
      im[start + i] -= p * y + q * x;
    }
  }
}

/** A = A·(1 − w·w†). */
function reflectColumns({ rows: n, re, im }: Dense, w: Reflector): void {
  const [sumRe, sumIm] = [new Float64Array(n), new Float64Array(n)];
  for (let j = 0; j < w.re.length; j++) {
    const x = w.re[j];
    const y = w.im[j];
    for (let i = 0, at = (w.from + j) * n; i < n; i++, at++) {
      const p = re[at];
      const q = im[at];
      sumRe[i] += p * x - q * y;
      sumIm[i] += p * y + q * x;
    }
  }
  for (let j = 0; j < w.re.length; j++) {
    const x = w.re[j];
    const y = w.im[j];
    for (let i = 0, at = (w.from + j) * n; i < n; i++, at++) {
      const p = sumRe[i];
      const q = sumIm[i];
      re[at] -= p * x + q * y;
      im[at] -= q * x - p * y;
    }
  }
}
