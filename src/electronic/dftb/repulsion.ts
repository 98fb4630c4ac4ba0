import { CompensatedSum } from "../../linalg/sum.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import type { CheckedAtoms } from "../models/structure/atoms.js";
import { Gradient } from "../models/structure/gradient.js";
import { forEachPair } from "../models/structure/neighbours.js";
import { EV_PER_HARTREE } from "./integrals.js";
import type { Model } from "./model.js";
import type { Repulsion } from "./skf.js";

/** Σ V(r) over pairs, whose slopes are added to `gradient`. */
export function repulsionOf(
  { repulsions }: Model,
  atoms: CheckedAtoms,
  kinds: Int32Array,
  gradient: Gradient,
): number {
  const reach = ANGSTROMS_PER_BOHR * Math.max(1, ...repulsions.flat().map(({ cutoff }) => cutoff));
  const sum = new CompensatedSum();
  forEachPair(atoms, reach, (atom, pair) => {
    const repulsion = repulsions[kinds[atom]][kinds[pair.atom]];
    const [value, slope] = valueAndSlope(repulsion, pair.r / ANGSTROMS_PER_BOHR);
    sum.add(value);
    gradient.addCentral(atom, pair, (EV_PER_HARTREE / ANGSTROMS_PER_BOHR) * slope);
  });
  return EV_PER_HARTREE * sum.value;
}

function valueAndSlope({ cutoff, core, pieces }: Repulsion, r: number): number[] {
  if (r >= cutoff) return [0, 0];
  const piece = pieces.findLast(({ from }) => from <= r);
  if (!piece) {
    const wall = Math.exp(core[1] - core[0] * r);
    return [wall + core[2], -core[0] * wall];
  }
  const x = r - piece.origin;
  return piece.coefficients.reduceRight(
    ([value, slope], c) => [value * x + c, slope * x + value],
    [0, 0],
  );
}
