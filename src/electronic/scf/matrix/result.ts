import ndarray, { type NdArray } from "ndarray";
import { mapParts, type Values } from "../../../linalg/complex.js";
import { accurateSum, addScaled } from "../../../linalg/sum.js";
import { InputError } from "../../../support/errors.js";
import { summarize, type Context } from "../../run/context.js";
import { fieldShape } from "../../system/field.js";
import type { ScfOptions } from "../options.js";
import type { ScfProblem } from "../problem.js";
import type { ScfResult, ScfStep } from "../result.js";
import { basisOf, hasSpinors, type Basis } from "./basis.js";
import { densityOf, energyOf } from "./energy.js";
import { Filler, type Filled } from "./filler.js";
import type { Model } from "./model.js";
import { Operators } from "./operators.js";
import { electronBlocks, meanFieldSystem } from "./systems.js";
import { halvesOf, partOf, variablesOf } from "./variables.js";

const onAxis = (vectors: Float64Array, axis: number): Float64Array =>
  vectors.filter((_, k) => k % 3 === axis);

/** The energy is taken at the output, so that its error is of second order. */
export function totalsOf(
  { terms, variables, isSpinless }: Model,
  { output, band, entropy, mu }: Filled,
  kT: number,
): { energies: Record<string, number>; totals: Omit<ScfStep, "step" | "change" | "poles"> } {
  const energies = { band, ...energyOf(terms, variables, output, isSpinless).energies };
  const energy = accurateSum(Object.values(energies));
  const magnetization = accurateSum(onAxis(partOf(variables, output, "moments"), 2));
  return { energies, totals: { mu, energy, freeEnergy: energy - kT * entropy, magnetization } };
}

export function fieldsOf(
  context: Context,
  { nonCollinear }: ScfOptions,
  model: Model,
  filled: Filled,
  slopes: Float64Array,
  kT: number,
): Omit<ScfResult, "converged" | "steps" | "history"> {
  const { basis, variables, isSpinless, flips } = model;
  const { orbitals, parts, bonds } = variables;
  const isNative = hasSpinors(context.hamiltonian);
  const shaped = (values: Float64Array): NdArray<Float64Array> =>
    ndarray(values.slice(), fieldShape(context.hamiltonian));
  /** A system of spinors has a value for each row. */
  const byRow = (up: Float64Array, down: Float64Array): Float64Array =>
    Float64Array.from(basis.orbitalOf, (i, row) => (basis.up[i] === row ? up : down)[i]);
  const { up, down, total, moments } = densityOf(variables, filled.output, isSpinless);
  const [mean, field] = [partOf(variables, slopes, "charge"), partOf(variables, slopes, "moments")];
  const [vUp, vDown] = [1, -1].map((sign) =>
    mean.map((v, i) => v + sign * (field[3 * i + 2] ?? 0)),
  );
  const none = new Float64Array(orbitals);
  const fields = isNative
    ? [byRow(up, down), byRow(up, none), byRow(none, down), ...Array(3).fill(byRow(vUp, vDown))]
    : [total, up, down, mean, vUp, vDown];
  const [density, nUp, nDown, potential, potentialUp, potentialDown] = fields.map(shaped);
  const gapOn = (part: "pairs" | "bondPairs", factor: number): Values =>
    halvesOf(partOf(variables, slopes, part).map((v) => v / factor));
  const { energies, totals } = totalsOf(model, filled, kT);
  return {
    ...{ density, up: nUp, down: nDown, potential, potentialUp, potentialDown },
    moments: flips
      ? ndarray(moments.slice(), [orbitals, 3])
      : shaped(basis.isSplit ? onAxis(moments, 2) : none),
    ...(flips && {
      totalMoment: Float64Array.of(0, 1, 2).map((k) => accurateSum(onAxis(moments, k))),
    }),
    ...(nonCollinear && { exchangeField: ndarray(field.slice(), [orbitals, 3]) }),
    ...(parts.has("pairs") && { gap: gapOn("pairs", 2) }),
    ...(parts.has("bondPairs") && { bondGap: gapOn("bondPairs", 4) }),
    ...(bonds.length > 0 && { bonds: ndarray(bonds, [bonds.length / 5, 5]) }),
    ...(isNative && { upRows: basis.up }),
    spinResolved: basis.isSplit && !flips,
    electrons: accurateSum(total),
    ...totals,
    muBySpin: [filled.mu, filled.mu],
    kT,
    energies,
    entropy: filled.entropy,
    ...(basis.mesh && { kPoints: basis.mesh.cells }),
    ...summarize(context),
    backend: filled.backend,
    threads: filled.threads,
  };
}

type Asked = Partial<ScfResult>;

/** The system in the field of `slopes`, and P and W from one more density, where they are asked for. */
export async function askedOf(
  { meanField, densityMatrix, energyDensityMatrix: needsW }: ScfOptions,
  { basis, operators, filler }: { basis: Basis; operators: Operators; filler: Filler },
  slopes: Float64Array,
  { tol, mu, check }: { tol: number; mu: number; check?: (filled: Filled) => void },
): Promise<Asked> {
  const system = meanField ? { meanField: meanFieldSystem(basis, operators, slopes, mu) } : {};
  if (!densityMatrix && !needsW) return system;
  const { filled, p, w } = await filler.fill(slopes, { tol, mu, needsW });
  check?.(filled);
  // The levels of a paired system count from μ.
  const shifted = w && mapParts(w, (part) => part.slice());
  if (shifted && operators.isPaired) {
    addScaled(shifted.re, mu, p.re);
    if (shifted.im && p.im) addScaled(shifted.im, mu, p.im);
  }
  const [ofP, ofW] = [densityMatrix ? p : undefined, shifted].map(
    (values) => values && electronBlocks(operators, basis, values),
  );
  return {
    ...system,
    ...(ofP && (basis.mesh ? { densityMatrices: ofP } : { densityMatrix: ofP[0].matrix })),
    ...(ofW &&
      (basis.mesh ? { energyDensityMatrices: ofW } : { energyDensityMatrix: ofW[0].matrix })),
  };
}

/** The same for a run on the density alone. Spins that differ get a row each. */
export async function askedOfDensities(
  context: Context,
  options: ScfOptions,
  problem: ScfProblem,
  result: ScfResult,
): Promise<Asked> {
  if (!options.meanField && !options.densityMatrix && !options.energyDensityMatrix) return {};
  const basis = basisOf(context.hamiltonian, options, { ...problem, splits: result.spinResolved });
  const variables = variablesOf(["moments"], basis.up.length, new Int32Array(0));
  const isNative = hasSpinors(context.hamiltonian);
  const slopes = new Float64Array(variables.length);
  const moments = partOf(variables, slopes, "moments");
  basis.up.forEach((row, i) => {
    const up = result.potentialUp.data[isNative ? row : i];
    const down = isNative
      ? result.potentialUp.data[basis.down[i]]
      : basis.isSplit
        ? result.potentialDown.data[i]
        : up;
    [slopes[i], moments[3 * i + 2]] = [(up + down) / 2, (up - down) / 2];
  });
  const check = ({ output }: Filled): void => {
    const { data } = result.density;
    const off = (row: number, i: number): number =>
      output[i] - (isNative ? data[row] + data[basis.down[i]] : data[i]);
    if (result.converged && basis.up.some((row, i) => Math.abs(off(row, i)) > 100 * problem.tol)) {
      throw new InputError(
        "levels pinned at μ are filled unequally, which their mean field's density matrix cannot show: raise the temperature",
      );
    }
  };
  const operators = new Operators(basis, variables, false);
  const filler = new Filler(context, problem, basis, operators);
  try {
    const tol = Math.min(problem.tol / 100, 1e-8);
    return await askedOf(options, { basis, operators, filler }, slopes, {
      tol,
      mu: result.mu,
      check,
    });
  } finally {
    await filler.dispose();
  }
}
