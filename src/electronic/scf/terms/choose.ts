import { InputError } from "../../../support/errors.js";
import { shown } from "../../../support/quote.js";
import { convertEnergy } from "../../../support/units/energy.js";
import type { Context } from "../../run/context.js";
import { checkEnergy } from "../../run/values.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { isPeriodic, wrappedBond } from "../coulomb/periods.js";
import { gridSpacings } from "../grid.js";
import type { ScfOptions } from "../options.js";
import { refuseUnlessBegun, type ScfProblem } from "../problem.js";
import { siteValues } from "../site-values.js";
import { hartreeTerm } from "./hartree.js";
import { hubbardTerm } from "./hubbard.js";
import { ldaTerm } from "./lda.js";
import { neutralDensity } from "./neutral.js";
import { ownTerm, type Term, type ScfTerm } from "./term.js";

/** The terms that the options ask for, with the neutral density if one has it. */
export async function chooseTerms(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
): Promise<{ terms: Term[]; neutral?: Float64Array }> {
  const { terms: builtIn, neutral } = await chooseDensityTerms(context, options, problem);
  const terms = [...builtIn, ...checkOwn(options.terms).map(ownTerm)];
  checkNames(terms);
  return { terms, neutral };
}

/** The same without the caller's own. */
export async function chooseDensityTerms(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
): Promise<{ terms: Term[]; neutral?: Float64Array }> {
  const { hamiltonian } = context;
  const { hubbard, hartree = false, xc } = options;
  const terms: Term[] = [];
  if (hubbard !== undefined) {
    const u =
      typeof hubbard === "object"
        ? hubbard
        : await checkEnergy("hubbard", hubbard, hamiltonian.unit);
    terms.push(hubbardTerm(siteValues("hubbard", u, hamiltonian)));
  }
  if (typeof hartree !== "boolean") {
    throw new InputError(`hartree must be true or false, got ${shown(hartree)}`);
  }
  let neutral: Float64Array | undefined;
  if (hartree) {
    const { coulombOf } = await import("../coulomb/coulomb.js");
    const coulomb = await coulombOf(hamiltonian, options);
    requirePeriods(context);
    neutral = neutralDensity(context, options, problem);
    terms.push(hartreeTerm(coulomb, neutral));
  } else {
    const settings = ["permittivity", "onsiteCoulomb", "neutral"] as const;
    const idle = settings.find((name) => options[name] !== undefined);
    if (idle) throw new InputError(`${idle} is a setting of hartree, which is off`);
  }
  if (xc !== undefined) terms.push(exchangeCorrelation(hamiltonian, options));
  return { terms, neutral };
}

function requirePeriods(context: Context): void {
  const { hamiltonian } = context;
  const { matrix, geometry, crystal } = hamiltonian;
  if (crystal || isPeriodic(hamiltonian) || !geometry?.positions) return;
  const bond = wrappedBond(matrix, geometry.positions);
  if (!bond) return;
  refuseUnlessBegun(
    context,
    `hartree needs the periods of a periodic system, and sites ${bond.join(" and ")}, counting ` +
      `from 0, are coupled across the sample: give --positions with a Lattice (withPositions), ` +
      `or a model with lattice vectors`,
    "the Hartree potential of an isolated piece",
  );
}

function exchangeCorrelation(system: Hamiltonian, { xc, permittivity = 1 }: ScfOptions): Term {
  if (xc !== "lda") throw new InputError(`xc must be "lda", got ${shown(xc)}`);
  const spacings = gridSpacings(system);
  if (!spacings || !system.unit) {
    throw new InputError("the LDA needs the continuum model in three dimensions");
  }
  if (permittivity !== 1) {
    throw new InputError("the LDA is that of electrons in a vacuum: the permittivity must be 1");
  }
  const [hx, hy, hz] = spacings;
  return ldaTerm(hx * hy * hz, convertEnergy(1, "hartree", system.unit));
}

export function checkOwn(own: readonly ScfTerm[] = []): readonly ScfTerm[] {
  const isTerm = (term: ScfTerm): boolean =>
    typeof term?.name === "string" && typeof term.evaluate === "function";
  if (!Array.isArray(own) || !own.every(isTerm)) {
    throw new InputError("terms must be a list of objects, each with a name and evaluate()");
  }
  const odd = own.find(({ variables }) => variables !== undefined && !Array.isArray(variables));
  if (odd) throw new InputError(`the variables of the term "${odd.name}" must be a list of names`);
  return own;
}

export function checkNames(terms: readonly { readonly name: string }[]): void {
  if (terms.length === 0)
    throw new InputError(
      "give an interaction: hubbard, hartree, xc or terms; or pairing, bondPairing or bondRepulsion",
    );
  const names = ["band", ...terms.map(({ name }) => name)];
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice !== undefined) throw new InputError(`two parts of the energy are named "${twice}"`);
}
