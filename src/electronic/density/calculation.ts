import ndarray from "ndarray";
import { accurateSum } from "../../linalg/sum.js";
import { cellDependence, meshedCellOf, type MeshedCell } from "../bands/mesh.js";
import { addBandGradient } from "../models/structure/band-gradient.js";
import { Gradient } from "../models/structure/gradient.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import { fieldShape } from "../system/field.js";
import type { System } from "../system/hamiltonian.js";
import { listedPointsOf, type Points } from "../system/listed-points.js";
import { hasMesh } from "../system/k-mesh.js";
import { sitesByAtom, sumByAtom } from "../system/atoms.js";
import {
  spinDensityOf,
  spinDensityOfCells,
  spinorsOf,
  spinPlaces,
} from "../system/spin-density.js";
import { faceDependence, hasFace } from "../transport/leads/face-device.js";
import { checkProblem, normalizeState } from "./check.js";
import { NO_EDGES } from "./edges.js";
import { bondPlaces, bondsOf, wavesOfTerms } from "./forces.js";
import { isOpen } from "./leads/options.js";
import { fillOpen } from "./leads/solve.js";
import { fillListed, fillMesh } from "./mesh/fill.js";
import type { MeshSolution } from "./mesh/problem.js";
import { byCell, placesOf } from "./mesh/terms.js";
import { fillLevels } from "./methods.js";
import {
  DENSITY_OPTIONS,
  type DensityArguments,
  type DensityOptions,
  type Matrices,
} from "./options.js";
import {
  DENSITY_RESULT,
  type DensityResult,
  type DensityResultFor,
  type MeshMatrices,
} from "./result.js";

export const densityCalculation: Calculation<DensityOptions, DensityResult> = {
  name: "density",
  options: DENSITY_OPTIONS,
  result: DENSITY_RESULT,
  solve: solveDensity,
  normalize: normalizeState,
  dependsOn: (options) =>
    options.byAtom
      ? ["positions", "crystal"]
      : hasMesh(options) || hasFace(options)
        ? ["crystal"]
        : [],
  alsoDependsOn: (system, options) => ({
    ...cellDependence(system, options),
    ...faceDependence(system, options),
  }),
  takesListedPoints: true,
  keepsResult: true,
};

/** The electron density, energy and entropy at a temperature, for an electron count or at a μ. */
export function density<const Given = unknown>(
  system: System,
  options: DensityArguments<Given> & EngineOptions,
): Promise<DensityResultFor<Given>> {
  return calculate(densityCalculation, system, options) as Promise<DensityResultFor<Given>>;
}

type Filled = Omit<MeshSolution, "p" | "w"> &
  Pick<DensityResult, Matrices | MeshMatrices | "kPoints">;

async function solveDensity(context: Context, given: DensityOptions): Promise<DensityResult> {
  const hasLeads = isOpen(DENSITY_OPTIONS, given, ["byAtom"]);
  // The pairs are on the pattern by now, and ask for P unless W is asked for.
  const options =
    given.pairs && !given.energyDensityMatrix ? { ...given, densityMatrix: true } : given;
  // New values for a solver may come bare, and its cell is that of the first system.
  const { crystal = context.engines.template.crystal } = context.hamiltonian;
  const hamiltonian = { ...context.hamiltonian, crystal };
  const bonds = options.forces ? bondsOf(context.hamiltonian) : undefined;
  const spinors = options.spinDensity ? spinorsOf(hamiltonian) : undefined;
  const needed = (bonds || spinors) && {
    densityMatrix: true,
    energyDensityMatrix: options.energyDensityMatrix || Boolean(bonds && hamiltonian.overlap),
  };
  const channels = [{ hamiltonian, weight: 1 }];
  const checked = await checkProblem(channels, { ...options, ...needed }, context.controls);
  const problem = { ...checked, journal: context.engines.options.journal };
  const atoms = options.byAtom ? sitesByAtom(hamiltonian) : undefined;
  const meshed = meshedCellOf(hamiltonian, options);
  const gradient = bonds && new Gradient(bonds.atoms);
  const atGamma = async (): Promise<Filled> => {
    const { p, w, ...solution } = await fillLevels(context, problem);
    if (gradient && p)
      addBandGradient(gradient, bonds, [{ k: [0, 0, 0], share: 1, p: p[0], w: w?.[0] }]);
    return {
      ...solution,
      ...(p && spinors && spinDensityOf(spinors, p[0], hamiltonian.overlap)),
      ...(p && options.densityMatrix && { densityMatrix: p[0] }),
      ...(w && options.energyDensityMatrix && { energyDensityMatrix: w[0] }),
    };
  };
  const onMesh = async ({ mesh, cell }: MeshedCell): Promise<Filled> => {
    const hasMatrices = problem.densityMatrix || problem.energyDensityMatrix;
    // Spinors have no forces.
    const more = bonds ? bondPlaces(bonds) : spinors && spinPlaces(spinors, cell.s);
    const places = hasMatrices ? placesOf(cell, more) : undefined;
    const { p, w, ...solution } = await fillMesh(context, {
      ...problem,
      mesh,
      cells: [cell],
      places,
    });
    const [ofP, ofW] = [p, w].map((terms) => terms && byCell(cell.size, terms));
    if (gradient && ofP) addBandGradient(gradient, bonds, wavesOfTerms(ofP, ofW));
    return {
      ...solution,
      ...(ofP && spinors && spinDensityOfCells(spinors, ofP, cell.s)),
      kPoints: mesh.cells,
      ...(options.densityMatrix && { densityMatrices: ofP }),
      ...(options.energyDensityMatrix && { energyDensityMatrices: ofW }),
    };
  };
  const listed = listedPointsOf(hamiltonian);
  const onListed = async (points: Points): Promise<Filled> => ({
    ...(await fillListed(context, problem, points)),
    kPoints: points.mesh.cells,
  });
  const {
    engine,
    density,
    counts,
    edges,
    entropy = null,
    ...solution
  } = await (hasLeads
    ? (fillOpen(context, problem, options) as Promise<Filled>)
    : meshed
      ? onMesh(meshed)
      : listed
        ? onListed(listed)
        : atGamma());
  return {
    ...solution,
    ...gradient?.results(),
    ...(edges ?? NO_EDGES),
    density: ndarray(density, fieldShape(hamiltonian)),
    ...(atoms && { byAtom: ndarray(sumByAtom(atoms, density)) }),
    electrons: accurateSum(density),
    kT: problem.kT,
    spin: problem.spin,
    freeEnergy: entropy === null ? null : solution.energy - problem.kT * entropy,
    entropy,
    poles: solution.poles ?? null,
    residual: solution.residual ?? null,
    counts: counts ?? null,
    compression: solution.compression ?? null,
    ...summarize(context, engine),
  };
}
