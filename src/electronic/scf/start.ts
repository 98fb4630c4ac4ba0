import { joined } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { fromTriplets, tripletsOf } from "../../linalg/sparse/triplets.js";
import { accurateSum } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import { uniformSequence } from "../models/random.js";
import type { Context } from "../run/context.js";
import { gridSpacings } from "./grid.js";
import type { ScfOptions, SiteValues } from "./options.js";
import type { ScfProblem } from "./problem.js";
import { siteValues } from "./site-values.js";
import type { Probe } from "./stability.js";
import { anyOf, type SpinDensity, type Term } from "./terms/term.js";

/** Staggered and random moments start at up to this share of the most that a site can hold. */
const POLARIZATION = 0.5;
/** A coupling is a bond if it is over this share of its row's strongest. */
const BOND = 0.5;
/** The random part of a probe's seed, beside its staggered part. */
const NOISE = 0.3;

/** The density that the first step takes. It has the electrons and the magnetization asked for. */
export async function startingDensity(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
  neutral?: Float64Array,
): Promise<SpinDensity> {
  const { filling, bySpin } = problem;
  const charge = await startingCharge(context, options, problem, neutral);
  const total = "mu" in filling ? charge : withSum(charge, filling.electrons);
  const free = startingMoments(context, options, total);
  // The vacuum of a continuum has no electrons to turn.
  const shares = gridSpacings(context.hamiltonian) && total;
  const moments = bySpin ? withSum(free, bySpin[0] - bySpin[1], shares) : free;
  const spin = (sign: number): Float64Array => total.map((n, i) => (n + sign * moments[i]) / 2);
  return { up: spin(1), down: spin(-1), total };
}

function withSum(values: Float64Array, sum: number, shares?: Float64Array): Float64Array {
  const shift = (sum - accurateSum(values)) / (shares ? accurateSum(shares) || 1 : values.length);
  return values.map((value, site) => value + shift * (shares?.[site] ?? 1));
}

/**
 * What a solution must be stable against: all order for which no start was given. Moments that
 * cannot alternate along every bond are no start. Its seed is mostly staggered, so that a large
 * lattice orders as one domain, and partly random, so that it has a part in every mode.
 */
export function probeOf(
  { hamiltonian }: Context,
  { moments, start, seed }: ScfOptions,
  {
    terms,
    isBySpin,
    isPolarized,
  }: { terms: readonly Term[]; isBySpin: boolean; isPolarized: boolean },
): Probe | undefined {
  const [repels, attracts] = [anyOf(terms, "orders", "spin"), anyOf(terms, "orders", "charge")];
  if (!repels && !attracts) return undefined;
  const { signs, isFrustrated } = sublattices(hamiltonian.matrix);
  if (moments !== undefined && !(moments === "staggered" && isFrustrated)) return undefined;
  const ofSpin = isPolarized || (repels && isBySpin);
  const ofCharge = start === undefined && (isPolarized || attracts);
  if (!ofSpin && !ofCharge) return undefined;
  const uniform = ownSequence(seed);
  const pattern = (share: number): Float64Array =>
    Float64Array.from(signs, (sign) => share * sign + NOISE * (2 * uniform() - 1));
  if (!ofSpin) return { seed: pattern(1), isOfSpin: false };
  const [spin, charge] = [
    pattern(Number(repels)),
    ofCharge ? pattern(Number(attracts)) : undefined,
  ];
  const [up, down] = [1, -1].map((sign) => spin.map((m, i) => (charge?.[i] ?? 0) + sign * m));
  return { seed: joined([up, down]), isOfSpin: !ofCharge && !isPolarized };
}

/** The disorder draws from the seed's sequence, and a start must not follow it. */
export function ownSequence(seed?: number): () => number {
  return uniformSequence(Math.floor(uniformSequence(seed)() * 2 ** 32));
}

async function startingCharge(
  { hamiltonian }: Context,
  { start }: ScfOptions,
  problem: ScfProblem,
  neutral?: Float64Array,
): Promise<Float64Array> {
  if (start !== undefined) return siteValues("start", start, hamiltonian);
  const spacings = gridSpacings(hamiltonian);
  if (!spacings) return neutral ?? new Float64Array(hamiltonian.matrix.size).fill(problem.spin / 2);
  const { thomasFermi } = await import("./thomas-fermi.js");
  return thomasFermi(hamiltonian, spacings, problem);
}

function startingMoments(
  { hamiltonian }: Context,
  { moments, seed }: ScfOptions,
  total: Float64Array,
): Float64Array {
  if (typeof moments !== "string") {
    const given = siteValues("moments", (moments ?? 0) as number | SiteValues, hamiltonian);
    // A Mulliken population can overshoot a little.
    const site = given.findIndex((moment) => Math.abs(moment) > 1.5);
    if (site < 0) return given;
    throw new InputError(`moments must be from -1 to 1, got ${given[site]} at site ${site}`);
  }
  const room = total.map((n) => POLARIZATION * Math.max(Math.min(n, 2 - n), 0));
  if (moments === "random") {
    const own = ownSequence(seed);
    return room.map((most) => most * (2 * own() - 1));
  }
  if (moments !== "staggered") {
    throw new InputError(`moments must be "staggered", "random" or a list, got "${moments}"`);
  }
  const { signs } = sublattices(hamiltonian.matrix);
  return room.map((most, site) => most * signs[site]);
}

/**
 * ±1 in turn along the bonds, breadth first, with + on the first site of each piece. With `spinors`
 * the signs are those of their orbitals.
 */
export function sublattices(
  matrix: SparseMatrix,
  spinors?: { readonly orbitalOf: Int32Array; readonly up: Int32Array },
): { signs: Int8Array; isFrustrated: boolean } {
  if (spinors) {
    const all = tripletsOf(matrix);
    const [rows, columns] = [all.rows, matrix.columns].map((list) =>
      list.map((row) => spinors.orbitalOf[row]),
    );
    const re = matrix.re.map((value, e) => Math.hypot(value, matrix.im?.[e] ?? 0));
    return sublattices(fromTriplets({ size: spinors.up.length, rows, columns, re }));
  }
  const { size, rowStart, columns, re, im } = matrix;
  const [signs, queue] = [new Int8Array(size), new Int32Array(size)];
  const strength = (row: number, e: number): number =>
    columns[e] === row ? 0 : Math.abs(im ? Math.hypot(re[e], im[e]) : re[e]);
  let isFrustrated = false;
  for (let first = 0, next = 0, end = 0; first < size; first++) {
    if (signs[first] !== 0) continue;
    signs[(queue[end++] = first)] = 1;
    while (next < end) {
      const row = queue[next++];
      let strongest = 0;
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        strongest = Math.max(strongest, strength(row, e));
      }
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        if (strength(row, e) <= BOND * strongest) continue;
        if (signs[columns[e]] === 0) signs[(queue[end++] = columns[e])] = -signs[row];
        else isFrustrated ||= signs[columns[e]] === signs[row];
      }
    }
  }
  return { signs, isFrustrated };
}
