import { anyNaN, outsideDomain } from "../domain.js";

/** Whether there is a number to compute: false if an argument is NaN, a RangeError off the domain. */
export function checkArguments(name: string, k: number, eta: number, theta: number): boolean {
  if (anyNaN(name, k, eta, theta)) return false;
  if (k <= -1) throw outsideDomain(name, "k must be greater than -1", { k });
  if (theta < 0) throw outsideDomain(name, "theta must not be negative", { theta });
  return true;
}

/** The unnormalised integral where an argument is infinite; undefined where none is. */
export function limit(name: string, k: number, eta: number, theta: number): number | undefined {
  const grows = k === Infinity || eta === Infinity || theta === Infinity;
  if (eta > -Infinity) return grows ? Infinity : undefined;
  if (!grows) return 0;
  throw outsideDomain(name, "eta = -Infinity has a limit only for finite k and theta", {
    k,
    theta,
  });
}
