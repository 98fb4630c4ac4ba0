// What the types promise. Every line compiles, but for those that are marked.
import { andersonModel, countBelow, density, ldos, selectedInverse, Solver } from "resolvent";
import { WorkDir } from "resolvent/io";

const model = andersonModel({ size: [4, 4] });
const { matrix } = model;
const state = { mu: 0, kT: 0.1 };
const grid = { from: 0, to: 1, points: 3, broadening: 0.1 };
declare const maybe: boolean;
declare function read(values: Float64Array): void;

export async function whatWasAskedForIsThere(): Promise<void> {
  await using solver = new Solver(model);
  const both = await density(model, { ...state, densityMatrix: true, energyDensityMatrix: true });
  read(both.densityMatrix.re);
  read(both.energyDensityMatrix.re);
  read((await solver.density(model, { ...state, densityMatrix: true })).densityMatrix.re);
  read((await ldos(model, grid)).local.data);
  read((await solver.ldos(model, { ...grid, local: true })).local.data);
  read((await selectedInverse(matrix, { elements: true })).results[0].elements.re);

  const stored = await WorkDir.for("density", "run", model, { ...state, densityMatrix: true });
  read((await stored.run()).densityMatrix.re);
  read((await (await WorkDir.for("ldos", "run", model, grid)).run()).local.data);
}

export async function soItIsByName(solver: Solver): Promise<void> {
  read((await solver.run("density", model, { ...state, densityMatrix: true })).densityMatrix.re);
  read((await solver.run("ldos", model, grid)).local.data);
  read((await solver.run("diag", model, { elements: true })).results[0].elements.re);
  const stored = await WorkDir.for("density", "run", model, { ...state, densityMatrix: true });
  read((await stored.run()).densityMatrix.re);
}

export async function whatWasNotMayBeAbsent(solver: Solver): Promise<void> {
  // @ts-expect-error: not asked for
  read((await density(model, state)).densityMatrix.re);
  // @ts-expect-error: the other was asked for
  read((await density(model, { ...state, densityMatrix: true })).energyDensityMatrix.re);
  // @ts-expect-error: perhaps not asked for
  read((await density(model, { ...state, densityMatrix: maybe })).densityMatrix.re);
  // @ts-expect-error: declined
  read((await ldos(model, { ...grid, local: false })).local.data);
  // @ts-expect-error: perhaps declined
  read((await ldos(model, { ...grid, local: maybe })).local.data);
  // @ts-expect-error: not asked for
  read((await selectedInverse(matrix)).results[0].elements.re);
  // @ts-expect-error: not asked for
  read((await solver.run("density", model, state)).densityMatrix.re);
  // @ts-expect-error: declined
  read((await solver.run("ldos", model, { ...grid, local: false })).local.data);
}

export function contradictionsAreRefused(solver: Solver): void {
  // @ts-expect-error: two fillings
  density(model, { mu: 0, electrons: 4, kT: 0.1 });
  // @ts-expect-error: two fillings
  density(model, { electronsPerCell: 1, electronsPerSite: 1, kT: 0.1 });
  // @ts-expect-error: two temperatures
  solver.density(model, { mu: 0, kT: 0.1, temperature: 300 });
  // @ts-expect-error: a guess at what is given
  WorkDir.for("density", "run", model, { ...state, muGuess: 0 });
  // @ts-expect-error: two metrics
  selectedInverse(matrix, { overlap: matrix, mass: matrix });
  // @ts-expect-error: two fillings
  solver.run("density", model, { mu: 0, electrons: 4, kT: 0.1 });
  // @ts-expect-error: two fillings
  WorkDir.for("density", "run", model, { mu: 0, electrons: 4, kT: 0.1 });
}

export function misspellingsAreRefused(solver: Solver): void {
  // @ts-expect-error: the name is kT
  density(model, { mu: 0, kt: 0.1 });
  // @ts-expect-error: the name is densityMatrix
  solver.density(model, { mu: 0, kT: 0.1, densitymatrix: true });
  // @ts-expect-error: the name is local
  ldos(model, { ...grid, locals: false });
  // @ts-expect-error: the name is shifts
  selectedInverse(matrix, { elements: true, shift: 1 });
  // @ts-expect-error: the name is threads
  countBelow(model, 0, { thread: 1 });
  // @ts-expect-error: threads go to the constructor
  solver.density(model, { ...state, threads: 1 });
  // @ts-expect-error: the name is density
  solver.run("densities", model, state);
  // @ts-expect-error: the name is tol
  solver.run("density", model, { ...state, tolerance: 1e-6 });
  // @ts-expect-error: an option of ldos
  solver.run("density", model, { ...state, local: true });
  // @ts-expect-error: there is no such option
  WorkDir.for("count", "run", model, { below: 0, above: 1 });
}
