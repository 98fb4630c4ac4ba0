import { accurateSum } from "../../../linalg/sum.js";
import { InputError } from "../../../support/errors.js";
import { shown } from "../../../support/quote.js";
import { cellOf } from "../../models/positions.js";
import type { Context } from "../../run/context.js";
import { checkEnergy } from "../../run/values.js";
import { gridSpacings } from "../grid.js";
import type { Amplitudes, ScfOptions } from "../options.js";
import type { ScfProblem } from "../problem.js";
import { ownSequence, startingDensity, sublattices } from "../start.js";
import { hasSpinors } from "./basis.js";
import type { Model } from "./model.js";
import { halvesOf, partOf } from "./variables.js";

/** The size of a seeded moment or pair amplitude, and the share of it that is random. */
const [SEED, NOISE] = [0.1, 0.3];

/** The variables that the first step takes. `slopesAt` gives ∂E/∂x at a point. */
export async function startOf(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
  model: Model,
  slopesAt: (x: Float64Array) => Float64Array,
): Promise<Float64Array> {
  const { basis, variables, neutral } = model;
  const { orbitals } = variables;
  const { moments: given, nonCollinear, seed } = options;
  const x = new Float64Array(variables.length);
  const uniform = ownSequence(seed);
  const noise = (): number => 2 * uniform() - 1;

  const isNative = hasSpinors(context.hamiltonian);
  const isOwn = nonCollinear && given !== undefined && given !== "staggered";
  const along = isOwn || isNative ? undefined : given;
  const { up, down, total } = await startingDensity(
    context,
    { ...options, moments: along },
    problem,
    neutral,
  );
  if (isNative) total.forEach((n, row) => (x[basis.orbitalOf[row]] += n));
  else x.set(total);

  const { signs, isFrustrated } = sublattices(basis.system.matrix, basis);
  if (options.start === undefined && model.mixesDensity && !gridSpacings(context.hamiltonian)) {
    // A wave of charge can grow from this. It adds no electrons.
    const wave = Float64Array.from(signs, (sign) => (isFrustrated ? 0 : sign) + NOISE * noise());
    const mean = accurateSum(wave) / orbitals;
    wave.forEach((value, i) => (x[i] += (SEED / 4) * (value - mean)));
  }

  const moments = partOf(variables, x, "moments");
  if (along !== undefined) {
    for (let i = 0; 3 * i < moments.length; i++) moments[3 * i + 2] = up[i] - down[i];
  } else if (isOwn && given !== "random") {
    moments.set(momentVectors(given, orbitals));
  } else if (moments.length > 0) {
    // Mostly staggered where that is possible, so that a large lattice orders as one domain.
    const isStaggered = given === "staggered" || (given === undefined && !isFrustrated);
    const [size, spread] = [
      given ? 0.5 : SEED,
      given === "staggered" ? 0 : isStaggered ? NOISE : 1,
    ];
    moments.forEach((_, k) => {
      if (k % 3 === 2)
        moments[k] = size * (Number(isStaggered) * signs[(k - 2) / 3] + spread * noise());
      else if (nonCollinear) moments[k] = size * spread * noise();
    });
  }

  const { unit } = context.hamiltonian;
  const gap =
    typeof options.gap === "string" ? await checkEnergy("gap", options.gap, unit) : options.gap;
  const onlyBonds = !variables.parts.has("pairs");
  if (onlyBonds && gap !== undefined && options.bondGap !== undefined) {
    throw new InputError("with pairing on bonds alone, give gap or bondGap, not both");
  }
  const starts = [
    ["pairs", "gap", gap, 2],
    [
      "bondPairs",
      "bondGap",
      options.bondGap ?? (onlyBonds || typeof gap === "number" ? gap : undefined),
      4,
    ],
  ] as const;
  for (const [part, name, wanted, factor] of starts) {
    const { re, im } = halvesOf(partOf(variables, x, part));
    if (re.length === 0) continue;
    // The attraction −Δ/F of each, from a trial.
    re.fill(SEED);
    const attraction = halvesOf(partOf(variables, slopesAt(x), part)).re.map(
      (v) => -v / (factor * SEED),
    );
    const isList = wanted !== undefined && typeof wanted !== "number";
    const list = isList ? amplitudes(name, wanted, re.length) : undefined;
    if (!isList && !Number.isFinite(wanted ?? 0))
      throw new InputError(`${name} must be finite, got ${wanted}`);
    attraction.forEach((v, k) => {
      const form = list
        ? [list.re[k], list.im?.[k] ?? 0]
        : part === "pairs"
          ? [1 + (wanted === undefined ? NOISE * noise() : 0), 0]
          : bondForm(model, k, noise);
      const size = v === 0 ? 0 : wanted === undefined ? SEED : (isList ? 1 : wanted) / v;
      [re[k], im[k]] = [-size * form[0], -size * form[1]];
    });
  }
  return x;
}

/** e^(2iθ) for a bond at the angle θ, with some s wave and some noise, so that any form can grow. */
function bondForm({ basis, variables }: Model, bond: number, noise: () => number): number[] {
  const { geometry, crystal } = basis.system;
  const { positions, lattice } = geometry ?? {};
  if (!positions) return [noise(), noise()];
  const [i, j, ...cell] = variables.bonds.subarray(5 * bond, 5 * bond + 5);
  const rows = [basis.up[i], basis.up[j]];
  const step = [0, 1].map((k) => positions[3 * rows[1] + k] - positions[3 * rows[0] + k]);
  if (lattice && crystal?.vectors) {
    const [from, to] = rows.map((row) =>
      cellOf(lattice.slots?.[row] ?? row, lattice.size, lattice.orbitals),
    );
    crystal.vectors.forEach((vector, axis) => {
      const side = lattice.size[axis];
      const wraps = lattice.periodic[axis] ? -Math.round((to[axis] - from[axis]) / side) : 0;
      step.forEach((_, k) => (step[k] += (basis.mesh ? cell[axis] : wraps) * side * vector[k]));
    });
  }
  const angle = 2 * Math.atan2(step[1], step[0]);
  return [Math.cos(angle), Math.sin(angle)].map((part) => part + NOISE * (0.5 + 0.2 * noise()));
}

/** Rows of numbers, a shaped array or a flat list, as one list. */
function flat(name: string, given: unknown): number[] {
  const shaped = given as { shape?: number[]; pick(k: number): unknown; get(k: number): number };
  if (typeof given === "number" && Number.isFinite(given)) return [given];
  if (shaped?.shape) {
    const [length, inner] = shaped.shape;
    const rows = Array.from({ length }, (_, k) => (inner ? shaped.pick(k) : shaped.get(k)));
    return flat(name, rows);
  }
  if (typeof given !== "object" || given === null || !("length" in given)) {
    throw new InputError(`${name} must hold finite numbers, got ${shown(given)}`);
  }
  return Array.from(given as ArrayLike<unknown>).flatMap((item) => flat(name, item));
}

function momentVectors(given: unknown, orbitals: number): Float64Array {
  const values = given === 0 ? [0, 0, 0] : flat("moments", given);
  if (values.length !== 3 && values.length !== 3 * orbitals) {
    throw new InputError(
      `with nonCollinear, moments are three numbers for all sites or for each of ${orbitals}; got ${values.length} in all`,
    );
  }
  const large = values.find((value) => Math.abs(value) > 1.5);
  if (large) throw new InputError(`moments must be from -1 to 1, got ${large}`);
  return new Float64Array(3 * orbitals).map((_, k) => values[k % values.length]);
}

function amplitudes(
  name: string,
  given: Amplitudes,
  count: number,
): { re: number[]; im?: number[] } {
  const parts =
    typeof given === "object" && given && "re" in given ? given : { re: given, im: undefined };
  const [re, im] = [parts.re, parts.im].map((part) => {
    if (part === undefined) return undefined;
    const values =
      typeof part === "number" ? flat(name, Array(count).fill(part)) : flat(name, part);
    if (values.length === count) return values;
    throw new InputError(`${name} must have ${count} values, got ${values.length}`);
  });
  return { re: re ?? flat(name, undefined), im };
}
