import ndarray from "ndarray";
import { peakOf } from "../../linalg/dense/line-shape.js";
import type { Lattice } from "../../linalg/geometry.js";
import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import { shown } from "../../support/quote.js";
import { kPathOf } from "../bands/path.js";
import type { KPath } from "../bands/result.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import type { System } from "../system/hamiltonian.js";
import { energyRange } from "../run/energies.js";
import { checkLine } from "../spectrum/line.js";
import { project, unfitForMoments } from "../spectrum/projections.js";
import { SPECTRAL_OPTIONS, type SpectralOptions } from "./options.js";
import { SPECTRAL_RESULT, type SpectralResult } from "./result.js";

export const spectralCalculation: Calculation<SpectralOptions, SpectralResult> = {
  name: "spectral",
  options: SPECTRAL_OPTIONS,
  result: SPECTRAL_RESULT,
  solve: solveSpectral,
  dependsOn: () => ["positions", "crystal"],
};

/** The spectral function A(k, E) of a sample: its bands, unfolded onto the cell that it repeats. */
export function spectral(
  system: System,
  options: SpectralOptions & EngineOptions,
): Promise<SpectralResult> {
  return calculate(spectralCalculation, system, options);
}

/** A(k, E) = Σ_o ⟨k, o|line(E − H)|k, o⟩/π, for plane waves of length 1 on each orbital's sites. */
async function solveSpectral(context: Context, options: SpectralOptions): Promise<SpectralResult> {
  const { hamiltonian } = context;
  const { matrix, crystal, unit } = hamiltonian;
  const lattice = hamiltonian.geometry?.lattice;
  if (!lattice) {
    throw new InputError(
      "a spectral function needs each site's position in a lattice, and this system has none: " +
        "give a model, a structure or a Wannier90 file with a --size",
    );
  }
  const unfit = unfitForMoments(hamiltonian);
  if (unfit) throw new InputError(`a spectral function ${unfit}`);
  const { tol } = options;
  if (tol !== undefined && !(Number.isFinite(tol) && tol > 0)) {
    throw new InputError(`the tolerance must be above zero, got ${shown(tol)}`);
  }
  const { lineShape, ...line } = await checkLine(options, unit);
  const path = kPathOf(options, crystal ?? { dimension: lattice.size.length });
  requireCells(path, lattice);
  const columns = path.kpoints.length;
  const energies = await energyRange({ ...options, points: options.energies }, unit);
  requireMemory(
    24 * columns * energies.length,
    `a spectrum of ${columns} × ${energies.length} points`,
  );

  const counts = new Int32Array(lattice.orbitals);
  for (let site = 0; site < matrix.size; site++)
    counts[(lattice.slots?.[site] ?? site) % lattice.orbitals]++;
  const orbitals = [...counts.keys()].filter((orbital) => counts[orbital] > 0);
  const parts = matrix.im ? 1 : 2;
  const orbitalOf = (term: number): number => orbitals[Math.floor(term / parts)];
  const { values, engine, moments, residual } = await project(
    context,
    {
      ...line,
      energies,
      columns,
      perColumn: parts * orbitals.length,
      tol: tol && (Math.PI * tol) / orbitals.length,
    },
    {
      lattice,
      startOf: (point, term) => ({
        wave: path.kpoints[point],
        orbital: orbitalOf(term),
        part: term % parts ? 1 : 0,
      }),
      weightOf: (term) => 1 / (Math.PI * counts[orbitalOf(term)]),
    },
  );
  const { length } = energies;
  const byPoint = values.map((_, at) => values[(at % length) * columns + Math.floor(at / length)]);
  return {
    ...path,
    energies,
    spectrum: ndarray(byPoint, [columns, length]),
    broadening: line.broadening,
    lineShape,
    moments,
    errorBound: (orbitals.length * residual * peakOf(line)) / Math.PI,
    ...summarize(context, engine),
  };
}

/** Along an axis of one cell, every plane wave is the same. */
function requireCells({ kpoints }: KPath, { size }: Lattice): void {
  const axis = [0, 1, 2].find((each) => !(size[each] > 1) && kpoints.some((k) => k[each] !== 0));
  if (axis === undefined) return;
  throw new InputError(
    `the sample is one cell long along axis ${axis + 1}, so k${axis + 1} must be 0: give a larger ` +
      "--size, or take bands for the clean crystal",
  );
}
