import { CompensatedSum } from "../../linalg/sum.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import type { CheckedAtoms } from "../models/structure/atoms.js";
import { forEachPair, type Neighbour } from "../models/structure/neighbours.js";
import type { Term } from "../scf/terms/term.js";
import { EV_PER_HARTREE } from "./integrals.js";
import type { Model } from "./model.js";
import type { Repulsion } from "./skf.js";

/** Σ V(r) over pairs. It does not depend on the electrons. */
export function repulsionTerm({ repulsions }: Model, atoms: CheckedAtoms, kinds: Int32Array): Term {
  const reach = ANGSTROMS_PER_BOHR * Math.max(1, ...repulsions.flat().map(({ cutoff }) => cutoff));
  const at = (atom: number, { atom: other, r }: Neighbour): number[] =>
    valueAndSlope(repulsions[kinds[atom]][kinds[other]], r / ANGSTROMS_PER_BOHR);
  const sum = new CompensatedSum();
  forEachPair(atoms, reach, (atom, pair) => sum.add(at(atom, pair)[0]));
  return {
    name: "repulsion",
    variables: [],
    orders: [],
    evaluate: () => ({
      energy: EV_PER_HARTREE * sum.value,
      potential: new Float64Array(kinds.length),
    }),
    addGradient: (gradient) =>
      forEachPair(atoms, reach, (atom, pair) =>
        gradient.addCentral(atom, pair, (EV_PER_HARTREE / ANGSTROMS_PER_BOHR) * at(atom, pair)[1]),
      ),
  };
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
