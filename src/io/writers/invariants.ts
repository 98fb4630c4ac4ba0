import type { TopologyResult } from "../../electronic/topology/result.js";
import { InputError } from "../../support/errors.js";

/** Z₂ as it is written: 1, or (1; 000). */
export function z2Text([strong, ...weak]: readonly number[]): string {
  return weak.length > 0 ? `(${strong}; ${weak.join("")})` : `${strong}`;
}

/** The curvature, or the reason why there is none. */
export function curvatureOf({
  curvature,
}: TopologyResult): NonNullable<TopologyResult["curvature"]> {
  if (curvature) return curvature;
  throw new InputError(
    "the curvature needs the orbitals' places in the cell, as a _centres.xyz beside a Wannier90 file gives them",
  );
}
