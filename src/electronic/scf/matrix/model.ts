import { InputError } from "../../../support/errors.js";
import { shown } from "../../../support/quote.js";
import type { Context } from "../../run/context.js";
import { checkEnergy } from "../../run/values.js";
import type { ScfOptions, SiteValues } from "../options.js";
import type { ScfProblem } from "../problem.js";
import { siteValues } from "../site-values.js";
import { checkNames, chooseDensityTerms, checkOwn } from "../terms/choose.js";
import { MATRIX_VARIABLES, type ScfTerm } from "../terms/term.js";
import { basisOf, bondsOf, hasSpinors, type Basis } from "./basis.js";
import {
  bondPairingTerm,
  bondRepulsionTerm,
  onSpinorRows,
  pairingTerm,
  vectorHubbardTerm,
} from "./terms.js";
import { variablesOf, type Part, type Variables } from "./variables.js";

/** The terms that the options ask for, with the rows and the variables that they need. */
export interface Model {
  readonly basis: Basis;
  readonly variables: Variables;
  readonly terms: readonly ScfTerm[];
  readonly isSpinless: boolean;
  /** Whether the mean field can turn a spin over. */
  readonly flips: boolean;
  /** Whether any term but pairing is there, so that the charge and the moments must be mixed. */
  readonly mixesDensity: boolean;
  /** By row of the given system. */
  readonly neutral?: Float64Array;
}

/** The first option that needs the density matrix, if any does. */
export function matrixOption(options: ScfOptions): string | undefined {
  const { nonCollinear, terms } = options;
  if (nonCollinear !== undefined && typeof nonCollinear !== "boolean") {
    throw new InputError(`nonCollinear must be true or false, got ${shown(nonCollinear)}`);
  }
  const names = ["pairing", "bondPairing", "bondRepulsion"] as const;
  const own = checkOwn(terms).find((term) => term.variables?.length);
  return (
    names.find((name) => options[name] !== undefined) ??
    (nonCollinear ? "nonCollinear" : own && `the term "${own.name}"`)
  );
}

export async function modelOf(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
): Promise<Model> {
  const { hamiltonian } = context;
  const { hubbard, pairing, bondPairing, bondRepulsion, nonCollinear = false, moments } = options;
  const own = checkOwn(options.terms);
  const [onMatrix, onDensity] = [true, false].map((has) =>
    own.filter((term) => Boolean(term.variables?.length) === has),
  );
  const declared = onMatrix.flatMap(({ variables = [] }) => variables);
  const unknown = declared.find((name) => !MATRIX_VARIABLES.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `a term's variables are among ${MATRIX_VARIABLES.join(", ")}; got ${shown(unknown)}`,
    );
  }
  const isNative = hasSpinors(hamiltonian);
  const isSpinless = !isNative && problem.spin === 1;
  const pairsOnSites = pairing !== undefined || declared.includes("pairs");
  const pairsOnBonds = bondPairing !== undefined || declared.includes("bondPairs");
  const isPaired = pairsOnSites || pairsOnBonds;
  const refuse = (isSo: unknown, message: string): void => {
    if (isSo) throw new InputError(message);
  };
  const name = matrixOption(options);
  refuse(options.magnetization !== undefined, `a fixed magnetization does not go with ${name}`);
  refuse(options.xc && nonCollinear, "xc is collinear, and does not go with nonCollinear");
  refuse(isNative && problem.spin === 2, `${name} takes spinors with spin 1, got spin 2`);
  refuse(
    isSpinless && (isPaired || nonCollinear || declared.includes("moments")),
    `${name} needs two spins on each site, and these rows have one`,
  );
  refuse(options.gap !== undefined && !isPaired, "a starting gap needs pairing or bondPairing");
  refuse(options.bondGap !== undefined && !pairsOnBonds, "bondGap needs bondPairing");
  const bySpin = hubbard !== undefined || onDensity.length > 0;
  const mayPart = bySpin || options.xc || bondRepulsion !== undefined || onMatrix.length > 0;
  refuse(
    !mayPart && nonCollinear,
    "nonCollinear needs a term that tells the spins apart, as hubbard does",
  );
  refuse(
    !mayPart && moments !== undefined,
    "starting moments need a term that tells the spins apart, as hubbard does",
  );

  // Beside pairing, the spins are equal unless they are asked to differ.
  const splits =
    nonCollinear ||
    declared.includes("moments") ||
    (moments === undefined ? bySpin && !isPaired && !isSpinless : moments !== 0);
  const basis = basisOf(hamiltonian, options, { spin: problem.spin, splits });
  const onOrbitals = async (
    option: string,
    given: string | number | SiteValues,
  ): Promise<Float64Array> => {
    const value =
      typeof given === "object" ? given : await checkEnergy(option, given, hamiltonian.unit);
    const rows = siteValues(option, value, hamiltonian);
    if (!isNative) return rows;
    const odd = basis.up.findIndex((row, i) => rows[row] !== rows[basis.down[i]]);
    refuse(
      odd >= 0,
      `${option} must be the same on both rows of a spinor, and differs on spinor ${odd}`,
    );
    return Float64Array.from(basis.up, (row) => rows[row]);
  };
  const plain = await chooseDensityTerms(
    context,
    { ...options, hubbard: basis.isSplit ? undefined : hubbard },
    problem,
  );
  const terms: ScfTerm[] = [
    ...plain.terms.map(({ name, evaluate, response }) => ({ name, evaluate, response })),
    ...onDensity,
  ].map((term) => (isNative ? onSpinorRows(term, basis) : term));
  if (hubbard !== undefined && basis.isSplit) {
    terms.unshift(vectorHubbardTerm(await onOrbitals("hubbard", hubbard)));
  }
  if (bondRepulsion !== undefined) {
    terms.push(
      bondRepulsionTerm(await checkEnergy("bondRepulsion", bondRepulsion, hamiltonian.unit)),
    );
  }
  terms.push(...onMatrix);
  const mixesDensity = terms.length > 0;
  const attractive = "is an attraction, and must be 0 or more";
  if (pairing !== undefined) {
    const v = await onOrbitals("pairing", pairing);
    refuse(
      v.some((value) => value < 0),
      `pairing ${attractive}`,
    );
    terms.push(pairingTerm(v));
  }
  if (bondPairing !== undefined) {
    const v = await checkEnergy("bondPairing", bondPairing, hamiltonian.unit);
    refuse(v < 0, `bondPairing ${attractive}`);
    terms.push(bondPairingTerm(v));
  }
  checkNames(terms);

  const kinds: Part[] = terms.flatMap(({ variables = [] }) => variables);
  if (basis.isSplit) kinds.unshift("moments");
  const needsBonds = pairsOnBonds || kinds.includes("bondDensity");
  const bonds = needsBonds ? bondsOf(basis) : new Int32Array(0);
  refuse(
    needsBonds && bonds.length === 0,
    "a term on bonds needs couplings between sites, and H has none",
  );
  const variables = variablesOf(kinds, basis.up.length, bonds);
  const flips = nonCollinear || isNative;
  return { basis, variables, terms, isSpinless, flips, mixesDensity, neutral: plain.neutral };
}
