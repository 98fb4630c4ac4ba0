/** What DFTB knows of some elements, whatever the places of their atoms. */
import { InputError } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import type { BlockRule, BondRule } from "../models/structure/rule.js";
import { ORBITALS, SHELLS } from "../models/shells.js";
import { BondFrame } from "../models/structure/two-centre.js";
import { screeningTable, type Cloud, type Screening } from "./gamma.js";
import { EV_PER_HARTREE, pairIntegrals, type PairIntegrals } from "./integrals.js";
import { DFTB_OPTIONS, type DftbOptions } from "./options.js";
import { byElement, HUBBARD_DERIVATIVES, type SkfSet } from "./parameters.js";
import type { FreeAtom, Repulsion } from "./skf.js";

/** Lists for pairs have the first element's row, and the second's column. */
export interface Model {
  readonly elements: readonly string[];
  readonly momenta: readonly number[];
  readonly atoms: readonly FreeAtom[];
  readonly clouds: readonly Cloud[];
  readonly integrals: readonly PairIntegrals[][];
  readonly repulsions: readonly Repulsion[][];
  readonly screenings: readonly Screening[][];
}

export function modelOf(set: SkfSet, elements: readonly string[], options: DftbOptions): Model {
  const momenta = set.momentaOf(elements, options.shells);
  const atoms = elements.map((element) => set.pair(element, element).atom as FreeAtom);
  const { thirdOrder, damping = DFTB_OPTIONS.damping.default } = options;
  const stray = (["hubbardDerivatives", "damping"] as const).find(
    (name) => options[name] !== undefined,
  );
  if (stray && !thirdOrder)
    throw new InputError(`${stray} applies only to the third order (--third-order)`);
  if (!(damping > 0 && damping < Infinity))
    throw new InputError(`the damping must be above 0, got ${shown(damping)}`);
  const given = byElement("hubbardDerivatives", options.hubbardDerivatives ?? {}, elements);
  const clouds = elements.map((element, k): Cloud => {
    if (!thirdOrder) return { hubbard: atoms[k].hubbard };
    const derivative = Number(given.get(element) ?? HUBBARD_DERIVATIVES[element]);
    if (!Number.isFinite(derivative))
      throw new InputError(
        `the third order needs a number for ∂U/∂n of ${element}: give --hubbard-derivatives ${element}=…`,
      );
    return {
      hubbard: atoms[k].hubbard,
      derivative,
      damping: element === "H" ? damping : undefined,
    };
  });
  const byPair = <T>(make: (a: number, b: number) => T): T[][] =>
    elements.map((_, a) => elements.map((_, b) => make(a, b)));
  return {
    ...{ elements, momenta, atoms, clouds },
    integrals: byPair((a, b) =>
      pairIntegrals(set, [elements[a], elements[b]], [momenta[a], momenta[b]]),
    ),
    // One of the two files serves both orders, or the energy would depend on that of the atoms.
    repulsions: byPair(
      (a, b) => set.pair(elements[Math.min(a, b)], elements[Math.max(a, b)]).repulsion,
    ),
    screenings: byPair((a, b) => screeningTable(clouds[a], clouds[b])),
  };
}

/** H⁰ and S for atoms of these kinds; with a potential, H⁰_ij + S_ij (V_a + V_b)/2. */
export function ruleOf(model: Model, kinds: Int32Array, potential?: Float64Array): BondRule {
  const { elements, momenta, atoms, integrals } = model;
  const frame = new BondFrame();
  const blocksOf =
    (part: "h" | "s"): BlockRule =>
    (atom, { atom: other, r, dx, dy, dz }, block) => {
      const pair = integrals[kinds[atom]][kinds[other]];
      if (r >= pair.cutoff) return false;
      if (r < pair.nearest) {
        throw new InputError(
          `atoms ${atom} and ${other}, counting from 0, are ${r.toFixed(3)} Å apart, and the table ` +
            `${elements[kinds[atom]]}-${elements[kinds[other]]}.skf begins at ${pair.nearest.toFixed(3)} Å`,
        );
      }
      const [rowMomentum, columnMomentum] = [momenta[kinds[atom]], momenta[kinds[other]]];
      const width = (columnMomentum + 1) ** 2;
      const values = pair[part].at(r);
      frame.aim(dx / r, dy / r, dz / r, Math.max(rowMomentum, columnMomentum));
      for (let a = 0, at = 0; a <= rowMomentum; a++) {
        for (let b = 0; b <= columnMomentum; b++) {
          const sigma = values[at++];
          const pi = a > 0 && b > 0 ? values[at++] : 0;
          const delta = a > 1 && b > 1 ? values[at++] : 0;
          for (let row = a * a; row < (a + 1) * (a + 1); row++)
            for (let column = b * b; column < (b + 1) * (b + 1); column++)
              block[row * width + column] = frame.element(row, column, sigma, pi, delta);
        }
      }
      return true;
    };
  const [bare, overlap] = [blocksOf("h"), blocksOf("s")];
  const spare = new Float64Array(ORBITALS.length ** 2);
  const hamiltonian: BlockRule = !potential
    ? bare
    : (atom, pair, block) => {
        if (!bare(atom, pair, block) || !overlap(atom, pair, spare)) return false;
        for (let e = 0; e < block.length; e++)
          block[e] += (spare[e] * (potential[atom] + potential[pair.atom])) / 2;
        return true;
      };
  const bases = atoms.map(({ energies }, k) =>
    ORBITALS.slice(0, (momenta[k] + 1) ** 2).map(({ name, shell }) => ({
      name,
      energy: EV_PER_HARTREE * energies[SHELLS[shell]],
    })),
  );
  return {
    unit: "ev",
    cutoffs: [Math.max(...integrals.flat().map(({ cutoff }) => cutoff))],
    isSmooth: true,
    isExact: true,
    orbitalsOf: (element) => bases[elements.indexOf(element)],
    shifts: potential,
    hamiltonian,
    overlap,
  };
}
