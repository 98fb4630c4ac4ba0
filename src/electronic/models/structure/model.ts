import { InputError } from "../../../support/errors.js";
import { refuseUnknownOptions } from "../../../support/option-names.js";
import { typed, type Optional } from "../../../support/tables.js";
import { checkUnit } from "../../../support/units/energy.js";
import { duals, norm } from "../../system/frame.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { shapeFrom } from "../compile.js";
import { pieceOf } from "../crystal-piece.js";
import { LATTICE_NAMES, type Shape } from "../spec.js";
import { asksForSpin, spinAdded } from "../spin/add.js";
import { markedIfUnsized } from "../unsized.js";
import { checkAtoms, type Atoms, type CheckedAtoms } from "./atoms.js";
import { structureCrystal } from "./crystal.js";
import { hoppingRule, type BondRule, type HoppingFunction } from "./rule.js";
import { slaterKosterRule, type SlaterKosterTables } from "./slater-koster.js";

const STRUCTURE_NAMES = {
  ...LATTICE_NAMES,
  atoms: typed<Atoms>(),
  /** For one orbital on each atom: a number, a function, or an expression in r, dx, dy and dz. */
  hopping: typed<HoppingFunction | string | number>(),
  /** Atoms closer than this, in ångström, have the `hopping`. */
  cutoff: typed<number>(),
  /** In place of `hopping` and `cutoff`. */
  slaterKoster: typed<SlaterKosterTables>(),
  /** Keeps the sites where a function or an expression of x, y and z is true. */
  shape: typed<Shape | string>(),
};

/** The options of `structureModel`. Without a `size` it is one cell, with a plain list of sites. */
export interface StructureOptions extends Optional<typeof STRUCTURE_NAMES> {
  readonly atoms: Atoms;
}

/** The Hamiltonian of atoms, in eV unless told, in time and memory proportional to its entries. */
export async function structureModel(options: StructureOptions): Promise<Hamiltonian> {
  refuseUnknownOptions("structureModel", options, STRUCTURE_NAMES);
  const sample = await sampleOfAtoms({
    ...options,
    spinors: asksForSpin(options),
    zeeman: undefined,
  });
  return spinAdded(sample, { zeeman: options.zeeman });
}

async function sampleOfAtoms(options: StructureOptions): Promise<Hamiltonian> {
  const { size, vacancies, onWarning = console.warn } = options;
  const atoms = checkAtoms(options.atoms);
  const shape = await shapeFrom(options.shape);
  const rule = await ruleOf(options, atoms);
  const crystal = structureCrystal(atoms, rule, onWarning);
  if (size) return pieceOf(crystal, { ...options, shape }, true);

  const listed = Array.isArray(vacancies)
    ? vacancies.map((site) => [0, 0, 0, site].flat())
    : vacancies;
  const piece = pieceOf(crystal, { ...options, shape, vacancies: listed }, true);
  const cell = options.supercell ? piece : markedIfThin(piece, atoms, rule);
  const lattice = cell.geometry?.lattice;
  if (!lattice || lattice.slots) return cell;
  const slots = new Int32Array(cell.matrix.size).map((_, site) => site);
  return { ...cell, geometry: { ...cell.geometry, lattice: { ...lattice, slots } } };
}

/** One cell, marked if it cannot stand for the crystal. */
export function markedIfThin(cell: Hamiltonian, atoms: CheckedAtoms, rule: BondRule): Hamiltonian {
  // No atom sees two images of another in a cell that is two cutoffs thick.
  const reach = 2 * Math.max(...rule.cutoffs);
  const isThin = duals(atoms.vectors).some(
    (dual, k) => atoms.periodic[k] && norm(dual) * reach > 1,
  );
  return isThin ? markedIfUnsized(cell) : cell;
}

function ruleOf(options: StructureOptions, { species }: CheckedAtoms): Promise<BondRule> {
  const { hopping, cutoff, slaterKoster } = options;
  const unit = options.unit && checkUnit(options.unit);
  if (slaterKoster === undefined && hopping !== undefined) {
    return hoppingRule(hopping, cutoff, unit ?? "ev");
  }
  if (slaterKoster === undefined) {
    throw new InputError(
      "atoms need a hopping and a cutoff (--hopping, --cutoff), or Slater-Koster tables (--slater-koster)",
    );
  }
  if (hopping !== undefined || cutoff !== undefined) {
    throw new InputError("Slater-Koster tables have their own hoppings and cutoffs: give no other");
  }
  return slaterKosterRule(slaterKoster, species, unit);
}
