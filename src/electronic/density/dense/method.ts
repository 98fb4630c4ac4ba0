import { InputError } from "../../../linalg/errors.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { symmetricUnion } from "../../../linalg/sparse/pattern.js";
import { accurateSum } from "../../../linalg/sum.js";
import { levelScale, Resolution } from "../../spectrum/resolution.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import type { DensityProblem, DensitySolution } from "../problem.js";
import { eigenstates } from "./eigenstates.js";
import { fillFromBelow, fillThermally } from "./filling.js";
import { populations, weightedProjector } from "./projector.js";
import { runSteps } from "./steps.js";

/** The largest real matrix that is diagonalised, which takes minutes. A complex one counts twice. */
export const LARGEST_ORDER = 2560;

/**
 * The density by full diagonalisation: the reference for small systems. Its `errorBound` is an
 * estimate of rounding.
 */
export async function denseDensity(
  problem: DensityProblem,
): Promise<DensitySolution & { errorBound: number }> {
  const { hamiltonian, kT, spin } = problem;
  checkDenseSize(hamiltonian);
  const complex = isComplex(hamiltonian);
  const { levels, amplitudes, amplification, rounding } = await runSteps(
    eigenstates(hamiltonian, complex, problem.tol),
    problem,
  );
  const resolution = new Resolution(levelScale(hamiltonian), amplification);

  // The real embedding holds each level twice.
  const copies = complex ? 2 : 1;
  const { mu, occupations, entropies, edges } =
    kT > 0
      ? fillThermally(problem, levels, copies)
      : fillFromBelow(problem, levels, copies, resolution);
  const energies = levels.map((level, k) => level * occupations[k]);
  const energy = (spin / copies) * accurateSum(energies);
  const entropy = (spin / copies) * accurateSum(entropies);

  const pattern = symmetricUnion(hamiltonian.matrix.size, matricesOf(hamiltonian));
  const project = (weights: number[]): Promise<SparseMatrix> =>
    runSteps(
      weightedProjector(
        pattern,
        amplitudes,
        weights.map((weight) => spin * weight),
      ),
      problem,
    );
  const densityMatrix = await project(occupations);
  const largest = densityMatrix.re.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const reach = Math.max(-levels[0], levels[levels.length - 1]);
  const mixing = rounding * (1 + reach * steepest(levels, occupations, kT));
  return {
    density: populations(densityMatrix, hamiltonian.overlap),
    mu,
    edges,
    energy,
    freeEnergy: energy - kT * entropy,
    entropy,
    poles: null,
    errorBound: spin * amplification * mixing + 16 * Number.EPSILON * largest,
    residual: null,
    ...(problem.densityMatrix && { densityMatrix }),
    ...(problem.energyDensityMatrix && { energyDensityMatrix: await project(energies) }),
  };
}

/** The largest |Δf/Δε| of two levels, by which a change of H shows in P. */
function steepest(levels: number[], occupations: number[], kT: number): number {
  return occupations.reduce((most, f, k) => {
    const fall = k > 0 ? occupations[k - 1] - f : 0;
    const slope = fall > 0 ? fall / (levels[k] - levels[k - 1]) : 0;
    return Math.max(most, slope, kT && (f * (1 - f)) / kT);
  }, 0);
}

/** The size of the real matrix that is diagonalised. */
export function denseOrder(hamiltonian: Hamiltonian): number {
  return (isComplex(hamiltonian) ? 2 : 1) * hamiltonian.matrix.size;
}

/** Refuses a system that is too large to diagonalise. */
function checkDenseSize(hamiltonian: Hamiltonian): void {
  const { size } = hamiltonian.matrix;
  const [kind, limit] = isComplex(hamiltonian)
    ? ["complex", LARGEST_ORDER / 2]
    : ["real", LARGEST_ORDER];
  if (size <= limit) return;
  throw new InputError(
    `the method "dense" takes ${kind} systems of at most ${limit} sites, got ${size}: ` +
      `its time grows as the cube of the size; use the method "poles"`,
  );
}

function matricesOf({ matrix, overlap, mass }: Hamiltonian): SparseMatrix[] {
  return [matrix, overlap, mass].filter((present) => present !== undefined);
}

function isComplex(hamiltonian: Hamiltonian): boolean {
  return matricesOf(hamiltonian).some(({ im }) => im);
}
