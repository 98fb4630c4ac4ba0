import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { joined } from "../../../linalg/complex.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { suitsDense, systemsOn } from "../../bands/mesh.js";
import type { Context } from "../../run/context.js";
import { levelScale } from "../../spectrum/resolution.js";
import type { Couplings } from "../../system/crystal.js";
import { waveAt } from "../../system/k-mesh.js";
import type { Points } from "../../system/listed-points.js";
import { methodOf } from "../methods.js";
import { poleMethod } from "../poles/method.js";
import type { DensityMethodOf, DensityProblem, Filling } from "../problem.js";
import { diagonalizeMesh } from "./dense.js";
import type { MeshProblem, MeshSolution } from "./problem.js";
import { addWave } from "./terms.js";

/** What a k-point holds as a channel, beside its entries. */
const CHANNEL_BYTES = 4000;

/** `fillLevels` on a mesh. The filling is that of one cell. */
export async function fillMesh(context: Context, given: MeshProblem): Promise<MeshSolution> {
  const { mesh, cells, compression, places = new Int32Array(0) } = given;
  const [name, method] = [given.method, methodOnPoints(given)];
  const problem = { ...given, filling: fillingOf(given, mesh) };
  const byPoles = (): number => poleMethod.cost(context, problem).seconds / problem.channels.length;
  const isDense =
    name === "dense" || (name === "auto" && compression !== "on" && suitsDense(cells[0], byPoles));
  const points = mesh.weights.length;
  const termsOf = (matrices: readonly SparseMatrix[]): Couplings[] =>
    cells.map((_, c) => {
      const terms = { places, values: new Float64Array(2 * (places.length / 5)) };
      mesh.weights.forEach((weight, point) =>
        addWave(terms, waveAt(mesh, point), weight / mesh.cells, matrices[c * points + point]),
      );
      return terms;
    });
  let solution = isDense ? await diagonalizeMesh(context, problem) : undefined;
  if (!solution) {
    const each = cells.map((cell) => ({ mesh, systemAt: systemsOn(context, { mesh, cell }) }));
    const { p, w, ...rest } = await byChannels(context, problem, method, each);
    solution = { ...rest, p: p && termsOf(p), w: w && termsOf(w) };
  }
  // −k adds the conjugate.
  for (const { values } of mesh.isReal ? [...(solution.p ?? []), ...(solution.w ?? [])] : [])
    for (let v = 1; v < values.length; v += 2) values[v] = 0;
  return ofOneCell(solution, mesh);
}

/** The same, on the k-points that a system lists. */
export async function fillListed(
  context: Context,
  given: DensityProblem,
  points: Points,
): Promise<Omit<MeshSolution, "p" | "w">> {
  if (given.densityMatrix || given.energyDensityMatrix) {
    throw new InputError(
      "listed k-points give no density matrix, and nothing that follows from it: read H(R) in their place, which DFTB+ writes with WriteRealHS",
    );
  }
  const problem = { ...given, filling: fillingOf(given, points.mesh) };
  return ofOneCell(
    await byChannels(context, problem, methodOnPoints(given), [points]),
    points.mesh,
  );
}

function methodOnPoints(problem: DensityProblem): DensityMethodOf {
  if (problem.method !== "matsubara") return methodOf(problem);
  throw new InputError(
    'the method "matsubara" takes no k mesh: its tail is cut to windows of one sample; use the method "poles"',
  );
}

function fillingOf({ filling }: DensityProblem, { cells }: Points["mesh"]): Filling {
  return "mu" in filling ? filling : { ...filling, electrons: filling.electrons * cells };
}

function ofOneCell<T extends Pick<MeshSolution, "energy" | "entropy">>(
  sum: T,
  mesh: Points["mesh"],
): T {
  const { energy, entropy } = sum;
  return { ...sum, energy: energy / mesh.cells, entropy: entropy && entropy / mesh.cells };
}

/** Each k is a channel of a method for sparse matrices. The density is the mean over each mesh. */
async function byChannels(
  context: Context,
  problem: DensityProblem,
  method: DensityMethodOf,
  each: readonly Points[],
): ReturnType<DensityMethodOf["solve"]> {
  const [{ mesh }] = each;
  const { size, columns } = context.hamiltonian.matrix;
  const points = mesh.weights.length;
  requireMemory(
    each.length * points * (CHANNEL_BYTES + 64 * columns.length),
    `the matrices of ${size} sites at ${points} k-points`,
  );
  const channels = each.flatMap(({ systemAt }) =>
    Array.from(mesh.weights, (weight, point) => ({ hamiltonian: systemAt(point), weight })),
  );
  // One stands for all in the scale of the levels, and at Γ the couplings may cancel.
  const scales = channels.map((channel) => levelScale(channel.hamiltonian));
  const { hamiltonian } = channels[scales.indexOf(scales.reduce((a, b) => Math.max(a, b)))];
  const { density, ...solution } = await method.solve(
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
  return { ...solution, density: joined(each.map((_, c) => meanOf(c * points))) };
}
