import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { joined } from "../../../linalg/complex.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { suitsDense, systemsOn } from "../../bands/mesh.js";
import type { Context } from "../../run/context.js";
import { levelScale } from "../../spectrum/resolution.js";
import type { Couplings } from "../../system/crystal.js";
import { waveAt } from "../../system/k-mesh.js";
import { methodOf } from "../methods.js";
import type { DensityOptions } from "../options.js";
import { poleMethod } from "../poles/method.js";
import type { DensityMethodOf } from "../problem.js";
import { diagonalizeMesh } from "./dense.js";
import type { MeshProblem, MeshSolution } from "./problem.js";
import { addWave } from "./terms.js";

/** What a k-point holds as a channel, beside its entries. */
const CHANNEL_BYTES = 4000;

/** `fillLevels` on a mesh. The filling is that of one cell. */
export async function fillMesh(
  context: Context,
  given: MeshProblem,
  options: DensityOptions,
): Promise<MeshSolution> {
  const { mesh, cells, filling, compression } = given;
  const { method: name = "auto" } = options;
  if (name === "matsubara")
    throw new InputError(
      'the method "matsubara" takes no k mesh: its tail is cut to windows of one sample; use the method "poles"',
    );
  const method = methodOf(given, options);
  const problem = {
    ...given,
    filling: "mu" in filling ? filling : { ...filling, electrons: filling.electrons * mesh.cells },
  };
  const byPoles = (): number => poleMethod.cost(context, problem).seconds / problem.channels.length;
  const isDense =
    name === "dense" || (name === "auto" && compression !== "on" && suitsDense(cells[0], byPoles));
  const solution =
    (isDense && (await diagonalizeMesh(context, problem))) ||
    (await byChannels(context, problem, method));
  // −k adds the conjugate.
  for (const { values } of mesh.isReal ? [...(solution.p ?? []), ...(solution.w ?? [])] : [])
    for (let v = 1; v < values.length; v += 2) values[v] = 0;
  const ofOne = (total: number | null): number | null => total && total / mesh.cells;
  return {
    ...solution,
    energy: solution.energy / mesh.cells,
    freeEnergy: ofOne(solution.freeEnergy),
    entropy: ofOne(solution.entropy),
  };
}

/** Each k is a channel of a method for sparse matrices. The energies are totals over the mesh. */
async function byChannels(
  context: Context,
  problem: MeshProblem,
  method: DensityMethodOf,
): Promise<MeshSolution> {
  const { mesh, cells, places = new Int32Array(0) } = problem;
  const { size, columns } = context.hamiltonian.matrix;
  const points = mesh.weights.length;
  requireMemory(
    cells.length * points * (CHANNEL_BYTES + 64 * columns.length),
    `the matrices of ${size} sites at ${points} k-points`,
  );
  const channels = cells.flatMap((cell) => {
    const systemAt = systemsOn(context, { mesh, cell });
    return Array.from(mesh.weights, (weight, point) => ({ hamiltonian: systemAt(point), weight }));
  });
  // One stands for all in the scale of the levels, and at Γ the couplings may cancel.
  const scales = channels.map((channel) => levelScale(channel.hamiltonian));
  const { hamiltonian } = channels[scales.indexOf(scales.reduce((a, b) => Math.max(a, b)))];
  const { density, p, w, ...solution } = await method.solve(
    { ...context, hamiltonian },
    { ...problem, hamiltonian, channels },
  );
  const meanOf = (first: number): Float64Array => {
    const mean = new Float64Array(size);
    mesh.weights.forEach((weight, point) => {
      for (let i = 0; i < size; i++)
        mean[i] += (weight / mesh.cells) * density[(first + point) * size + i];
    });
    return mean;
  };
  const termsOf = (matrices: readonly SparseMatrix[]): Couplings[] =>
    cells.map((_, c) => {
      const terms = { places, values: new Float64Array(2 * (places.length / 5)) };
      mesh.weights.forEach((weight, point) =>
        addWave(terms, waveAt(mesh, point), weight / mesh.cells, matrices[c * points + point]),
      );
      return terms;
    });
  return {
    ...solution,
    density: joined(cells.map((_, c) => meanOf(c * points))),
    p: p && termsOf(p),
    w: w && termsOf(w),
  };
}
