import { compileExpression } from "../../electronic/models/compile.js";
import { toHamiltonian } from "../../electronic/system/forms.js";
import { FORMULA_OF } from "../../electronic/system/formulas.js";
import type { System, Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { quote } from "../../support/quote.js";
import { parseEnergy, isEnergyUnit } from "../../support/units/energy.js";
import { onSites } from "./on-sites.js";

const VARIABLES = ["x", "y", "z", "orbital"];

/**
 * An expression such as "25 meV * cos(2 pi x / 16)" at each site. x, y and z are the site's
 * position; where none is known, its cell; with no lattice either, x is its number.
 */
export async function evaluatePotential(expression: string, given: System): Promise<Float64Array> {
  const system = toHamiltonian(given);
  const place = `the potential ${quote(expression)}`;
  // A plain quantity needs no parser.
  const uniform = await plainEnergy(expression, system);
  if (uniform !== undefined) return new Float64Array(system.matrix.size).fill(uniform);

  const formula = {
    noun: "the potential",
    variables: VARIABLES,
    unit: system.unit,
    otherCause: "no such file, and ",
  };
  const at = await compileExpression(expression, formula);
  const values = onSites(at, system, place);
  FORMULA_OF.set(values, at);
  return values;
}

async function plainEnergy(text: string, { unit }: Hamiltonian): Promise<number | undefined> {
  const [, , name] = /^\s*[+-]?(\d+(?:\.\d*)?|\.\d+)\s*(\w*)\s*$/.exec(text) ?? [];
  return name === "" || isEnergyUnit(name) ? parseEnergy(text, unit) : undefined;
}
