import { addScaled } from "../../../linalg/sum.js";

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = a.slice();
  addScaled(result, -1, b);
  return result;
}

/** The largest |Δn↑| + |Δn↓|, of a change that holds one spin after the other or only their sum. */
export function largestOnSite(change: Float64Array, sites: number): number {
  const hasSpins = change.length > sites;
  let largest = 0;
  for (let i = 0; i < sites; i++) {
    largest = Math.max(largest, Math.abs(change[i]) + (hasSpins ? Math.abs(change[sites + i]) : 0));
  }
  return largest;
}
