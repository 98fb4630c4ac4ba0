import { stir } from "../dissection/graph.js";
import { AREA, SIDE } from "../kernels/patches.js";
import type { Probes } from "./algebra.js";
import { rowsIn, stripsOf, type Shape } from "./matrix.js";

/**
 * Uniform numbers of variance 1, the same in every run. Signs would not do: two of them cancel
 * exactly on a symmetric state in every other vector.
 */
export function randomProbes(shape: Shape, seed: number): Probes {
  const probes = new Float64Array(stripsOf(shape) * AREA);
  const key = stir(seed, 0x5bd1e995);
  for (let strip = 0; strip * AREA < probes.length; strip++) {
    const rows = rowsIn(shape, strip);
    for (let k = strip * AREA; k < (strip + 1) * AREA; k++)
      if (k % SIDE < rows)
        probes[k] = (stir(stir(stir(key, k), seed), key) * Math.sqrt(3)) / 2 ** 31;
  }
  return probes;
}

/** a −= factor·b, and returns a. */
export function subtract(a: Probes, b: Probes, factor = 1): Probes {
  for (let k = 0; k < a.length; k++) a[k] -= factor * b[k];
  return a;
}

/** The largest root mean square of a row. For A·V and random V, it estimates the length of A's longest row. */
export function longestRow(images: Probes): number {
  let most = 0;
  for (let first = 0; first < images.length; first += AREA) {
    for (let row = first; row < first + SIDE; row++) {
      let square = 0;
      for (let k = row; k < first + AREA; k += SIDE) square += images[k] ** 2;
      most = Math.max(most, square);
    }
  }
  return Math.sqrt(most / SIDE);
}
