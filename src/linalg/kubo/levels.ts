/** The task of a response from the levels of a periodic pencil. A sample is a cell at k = 0. */
import type { Load } from "../cost/rates.js";
import { BlochSolver, solverCost } from "../dense/bloch-solver.js";
import { BlochSums, sumDoubles } from "../dense/bloch-sums.js";
import type { PeriodicTerms } from "../dense/periodic-terms.js";
import type { BlochResult, PeriodicPencil } from "../dense/bloch.js";
import { zeros, type Dense } from "../dense/matrix.js";
import { product } from "../dense/products.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { OVERWRITE, TRANSPOSE_A } from "../kernels/kernels.js";
import { PairSums, type KuboPoints } from "./pairs.js";

/** Hermitian operators V(E) = h − E·s, and the two of them that make each component. */
export interface Operators<Matrix> {
  readonly operators: readonly { readonly h: Matrix; readonly s?: Matrix }[];
  readonly components: readonly (readonly [a: number, b: number])[];
}

export interface KuboPencil extends PeriodicPencil {
  readonly kubo: Operators<PeriodicTerms>;
}

export interface KuboTask extends KuboPoints {
  readonly kind: "kubo";
  /** Three numbers for each k, in turns for each cell. */
  readonly waves: Float64Array;
  readonly weights: Float64Array;
  /** Whether each k stands for −k too. */
  readonly isEven: boolean;
}

export interface KuboResult extends Pick<PairSums, "sums"> {}

export interface KuboLevelsResult
  extends KuboResult, Pick<PairSums, "cancelled">, Pick<BlochResult, "defects"> {}

const termsOf = ({ operators }: KuboPencil["kubo"]): PeriodicTerms[] =>
  operators.flatMap(({ h, s }) => (s ? [h, s] : [h]));

function spareDoubles({ cell: { size }, kubo }: KuboPencil): number {
  const sums = termsOf(kubo).reduce((all, terms) => all + sumDoubles(terms, size), 0);
  return sums + 4 * doublesOf(size, size, true);
}

export function kuboCost(task: KuboTask, pencil: KuboPencil): Load {
  const { cell, kubo } = pencil;
  const [{ size }, points, matrices] = [cell, task.weights.length, termsOf(kubo).length];
  const { flops, steps, bytes } = solverCost(cell, points, true);
  const passes = kubo.components.length * (1 + task.frequencies.length);
  return {
    flops: flops + points * matrices * 16 * size ** 3,
    steps:
      steps +
      points * size * (size * (10 * passes + 20 * matrices) + 100 * (task.mu.length + 2 * passes)),
    bytes: bytes + 8 * spareDoubles(pencil) + 16 * (matrices + 3) * size ** 2,
  };
}

export function sumKubo(
  task: KuboTask,
  pencil: KuboPencil,
  workspace: Workspace,
): KuboLevelsResult {
  const { cell, kubo } = pencil;
  const { size } = cell;
  const solver = new BlochSolver(workspace, cell, true, spareDoubles(pencil));
  const { algebra } = solver;
  const operators = kubo.operators.map(({ h, s }) =>
    (s ? [h, s] : [h]).map((terms) => new BlochSums(workspace, terms, size)),
  );
  const all = operators.flat();
  const [c, v, vc] = [0, 1, 2].map(() => workspace.push(size, size));
  const weights = Array.from({ length: cell.s ? 3 : 1 }, () => zeros(size, size));
  const pairs = new PairSums(task, size, kubo.components.length, task.isEven);
  const weightsOf = (component: number): Dense[] => {
    const [a, b] = kubo.components[component];
    for (const { re, im } of weights) [re, im].forEach((part) => part.fill(0));
    operators[a].forEach((left, i) =>
      operators[b].forEach((right, j) =>
        addProducts(weights[i + j], (-1) ** (i + j), left.matrix, right.matrix),
      ),
    );
    return weights;
  };
  const defects = [0, 1].map(() => new Float64Array(task.weights.length));
  solver.forEach(task.waves, (point) => {
    defects.forEach((each, m) => (each[point] = solver.defects[m]));
    algebra.write(solver.vectors, c);
    // Each matrix gives way to C†·V·C.
    for (const operator of all) {
      operator.sumAt(task.waves, point);
      product(workspace, size, size, size, OVERWRITE, algebra.write(operator.matrix, v), c, vc);
      product(workspace, size, size, size, TRANSPOSE_A | OVERWRITE, c, vc, v);
      algebra.readInto(v, operator.matrix);
    }
    pairs.add(solver.levels, task.weights[point], weightsOf);
  });
  return { sums: pairs.sums, cancelled: pairs.cancelled, defects };
}

/** M_nm += sign · Ā_nm B_nm. */
function addProducts({ re, im }: Dense, sign: number, a: Dense, b: Dense): void {
  for (let e = 0; e < re.length; e++) {
    re[e] += sign * (a.re[e] * b.re[e] + a.im[e] * b.im[e]);
    im[e] += sign * (a.re[e] * b.im[e] - a.im[e] * b.re[e]);
  }
}
