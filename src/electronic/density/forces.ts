import { InputError } from "../../support/errors.js";
import { layoutOf } from "../models/repeat.js";
import type { Bonded, WaveMatrices } from "../models/structure/band-gradient.js";
import { BOND_RULES } from "../models/structure/crystal.js";
import { forEachPair } from "../models/structure/neighbours.js";
import { isWithin } from "../models/structure/rule.js";
import { sitesByAtom } from "../system/atoms.js";
import { scaled } from "../system/frame.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { siteLabel } from "../system/site-labels.js";
import type { CellBlock } from "./mesh/terms.js";

/** The atoms of a sample that was cut from a structure, with the rule that made its bonds. */
export function bondsOf(system: Hamiltonian): Bonded {
  const { crystal, geometry, overlapPotential, matrix } = system;
  const [rule, places] = [crystal && BOND_RULES.get(crystal), geometry?.positions];
  if (!crystal?.vectors || !rule || !places) {
    throw new InputError(
      "forces need a structure that was built in this run, from a hopping or from Slater-Koster tables, " +
        "with no spinors, supercell's matrix or termination. " +
        "For other systems, form Tr(P dH) − Tr(W dS) from the density matrices",
    );
  }
  const { supercell, faces } = layoutOf(system, crystal);
  if (faces.length > 0 || supercell.twist.some(Boolean))
    throw new InputError("there are no forces in a magnetic field, or with a twist");
  const { firstSites } = sitesByAtom(system);
  const start = Int32Array.from([...firstSites, matrix.size]);
  const potential =
    overlapPotential && Float64Array.from(firstSites, (site) => overlapPotential[site]);
  const isEven = (value: number, atom: number): boolean =>
    (overlapPotential as Float64Array)
      .subarray(start[atom], start[atom + 1])
      .every((v) => v === value);
  if (potential && !potential.every(isEven))
    throw new InputError(
      "with an overlap, forces need a potential that is the same on all orbitals of an atom",
    );
  const labels = firstSites.map((site) => siteLabel(system, site));
  const atoms = {
    positions: new Float64Array(3 * firstSites.length).map(
      (_, k) => places[3 * start[Math.floor(k / 3)] + (k % 3)],
    ),
    species: labels.map(({ species = "X" }) => species),
    vectors: crystal.vectors.map((vector, axis) => scaled(vector, supercell.size[axis])),
    periodic: supercell.periodic,
  };
  const originals = Int32Array.from(labels, ({ orbital }) =>
    Number(crystal.orbitals[orbital].atom),
  );
  return { atoms, rule, start, originals, potential };
}

/** The whole block of each bond, listed as a crystal's terms are: an element that is 0 has a slope too. */
export function bondPlaces({ atoms, rule, start }: Bonded): Int32Array {
  const places: number[] = [];
  const longest = Math.max(...rule.cutoffs);
  forEachPair(atoms, longest, (atom, { atom: other, i, j, k, r }) => {
    if (!isWithin(r, longest)) return;
    for (let from = start[atom]; from < start[atom + 1]; from++)
      for (let to = start[other]; to < start[other + 1]; to++)
        places.push(i, j, k, from, to, -i, -j, -k, to, from);
  });
  return Int32Array.from(places);
}

/** P(R) and W(R), as `addBandGradient` takes them. */
export function wavesOfTerms(p: readonly CellBlock[], w?: readonly CellBlock[]): WaveMatrices[] {
  return p.map(({ cell, matrix }, n) => ({
    cell,
    k: [0, 0, 0],
    share: 1,
    p: matrix,
    w: w?.[n].matrix,
  }));
}
