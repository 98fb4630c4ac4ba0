/**
 * The task of a response from one random vector r. The moments ⟨T_q r|V_a T_p V_b r⟩ estimate
 * Tr V_a T_p V_b T_q. Interpolation makes them weights of pairs of Chebyshev nodes, which are then
 * summed as if they were levels.
 */
import { Abreast, productWork, widthFor, type Scaling } from "../chebyshev/abreast.js";
import { writeStarts } from "../chebyshev/starts.js";
import type { Load } from "../cost/rates.js";
import { Algebra } from "../dense/algebra.js";
import { adjoint, hermitianPart, zeros, type Dense } from "../dense/matrix.js";
import { imaginaryPart } from "../dense/products.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { corner, viewAt, type View } from "../kernels/core.js";
import { NEGATE, OVERWRITE, TRANSPOSE_A } from "../kernels/kernels.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import type { KuboResult } from "./levels.js";
import { PairSums, type KuboPoints } from "./pairs.js";

export interface KuboMomentsTask extends KuboPoints, Scaling {
  readonly kind: "kubo-moments";
  /** The number of the random vector. */
  readonly random: number;
  /** The moments along each index. */
  readonly length: number;
}

/** If H is real, so are the operators, which are then V/i. */
export interface KuboMomentsPencil extends Pencil {
  readonly matrix: SparseMatrix;
  readonly velocities: readonly SparseMatrix[];
  /** The V_a, where they are not the velocities. */
  readonly currents?: readonly SparseMatrix[];
}

/** The doubles of left vectors that are held at once. The right ones are made anew for each such batch. */
const LEFT_DOUBLES = 6e7;
/** Of all components together. */
const RIGHT_BATCH = 168;

interface Shape {
  readonly complex: boolean;
  readonly width: number;
  /** Each as a·axes + b. The charge's M_ba is the conjugate of M_ab, and is left out. */
  readonly components: readonly number[];
  /** The moments in a batch. */
  readonly left: number;
  readonly right: number;
  readonly doubles: number;
}

function shapeOf(length: number, { matrix, velocities, currents }: KuboMomentsPencil): Shape {
  const [complex, axes] = [matrix.im !== undefined, velocities.length];
  const components = [...Array(axes * axes).keys()].filter(
    (c) => currents || Math.floor(c / axes) <= c % axes,
  );
  const batchOf = (most: number): number => Math.ceil(length / Math.ceil(length / most));
  const left = batchOf(Math.max(16, Math.floor(LEFT_DOUBLES / doublesOf(matrix.size, 1, complex))));
  const right = batchOf(Math.ceil(Math.min(left, RIGHT_BATCH) / components.length));
  const width = widthFor(axes);
  const held = (1 + axes + (currents?.length ?? 0)) * Abreast.doubles(matrix, width, complex, 0);
  const rights = right * components.length;
  const batches = doublesOf(matrix.size, left + rights, complex) + doublesOf(rights, left, complex);
  const doubles = held + Abreast.doubles(matrix, width, complex, 6) + batches;
  return {
    ...{ complex, width, components, left, right },
    doubles: Math.max(doubles, 4 * doublesOf(length, length, true)),
  };
}

export function kuboMomentsCost(
  { length, frequencies }: KuboMomentsTask,
  pencil: KuboMomentsPencil,
): Load {
  const { matrix, velocities } = pencil;
  const { complex, width, left, doubles } = shapeOf(length, pencil);
  const squares = (velocities.length * length) ** 2;
  return {
    flops: squares * ((complex ? 4 : 2) * matrix.size + 16 * length),
    steps:
      2 * length * (2 + length / left) * productWork(matrix, width, complex).steps +
      10 * squares * (3 + frequencies.length),
    bytes: 8 * doubles + 16 * (squares + 8 * length ** 2),
  };
}

export function sumKuboMoments(
  task: KuboMomentsTask,
  pencil: KuboMomentsPencil,
  workspace: Workspace,
): KuboResult {
  const { length, centre, halfWidth } = task;
  const moments = momentsOf(task, pencil, workspace);
  const angle = (j: number): number => (Math.PI * (j + 0.5)) / length;
  const nodes = new Float64Array(length).map((_, j) => centre + halfWidth * Math.cos(angle(j)));
  const cosines = zeros(length, length);
  for (let p = 0, e = 0; p < length; p++)
    for (let j = 0; j < length; j++)
      cosines.re[e++] = ((p ? 2 : 1) * Math.cos(p * angle(j))) / length;
  const [algebra, turned] = [new Algebra(workspace), adjoint(cosines)];
  const axes = pencil.velocities.length;
  const weights = moments.map(
    (each) => each && algebra.product(cosines, hermitianPart(each), turned),
  );
  const pairs = new PairSums(task, length, axes * axes, false);
  pairs.add(nodes, 1, (c) => {
    const own = weights[c] ?? (weights[(c % axes) * axes + Math.floor(c / axes)] as Dense);
    return [weights[c] ? own : { ...own, im: own.im.map((x) => -x) }];
  });
  return { sums: pairs.sums };
}

/** For each component, with p as the row. */
function momentsOf(
  task: KuboMomentsTask,
  pencil: KuboMomentsPencil,
  workspace: Workspace,
): (Dense | undefined)[] {
  const [{ length }, { matrix }, { core }] = [task, pencil, workspace];
  const { size } = matrix;
  const { complex, width, components, left, right, doubles } = shapeOf(length, pencil);
  const axes = pencil.velocities.length;
  workspace.reset(1, complex, doubles);
  const bottom = workspace.top;
  // The charge's M_aa is real. A real part alone takes two products, where the whole takes three.
  const isReal = (c: number): boolean => complex && !pencil.currents && c % (axes + 1) === 0;
  const groups = [components.filter(isReal), components.filter((c) => !isReal(c))];
  const order = groups.flat();
  const [lefts, rights] = [left, right * order.length].map((count) => workspace.push(size, count));
  const block = workspace.push(right * order.length, left);
  const abreast = new Abreast(core, workspace.top, size, width, complex);
  const [{ line }, { heap }, h] = [abreast, core, abreast.hold(matrix)];
  const velocities = pencil.velocities.map((v) => abreast.hold(v));
  const currents = pencil.currents?.map((v) => abreast.hold(v)) ?? velocities;
  const [ofLeft, ofRight, [starts, spare]] = [0, 1, 2].map(() => [
    abreast.bundle(),
    abreast.bundle(),
  ]);

  // Vector b of `starts` is V_b r.
  writeStarts(abreast, ofLeft[0], [{ random: task.random }]);
  abreast.values(starts).fill(0);
  velocities.forEach((v, b) => {
    abreast.multiply(v, ofLeft[0], spare);
    for (let at = 0; at < size * line; at += width) heap[starts + at + b] = heap[spare + at];
  });
  /** The bundle of T_m, which replaces that of T_(m−2). */
  const advance = (pair: number[], m: number): number => {
    if (m > 0)
      abreast.step(h, task, m > 1 ? pair[m % 2] : undefined, pair[1 - (m % 2)], pair[m % 2]);
    return pair[m % 2];
  };
  /** A vector of a bundle as a column. NEGATE conjugates it, or brings the i² of two real V/i. */
  const keep = (vector: number, column: View, sign: number): void =>
    planesOf(column).forEach((plane, part, { length: parts }) => {
      const row = viewAt(vector + part * width, line, 0);
      core.copy(size, 1, TRANSPOSE_A | (part === parts - 1 ? sign : 0), row, plane);
    });
  const moments = Array.from({ length: axes * axes }, (_, c) =>
    components.includes(c) ? zeros(length, length) : undefined,
  );
  const addBlock = (p: number, rows: number, q: number, columns: number): void => {
    const collect = (group: number[], from: View, part: "re" | "im", sign: number): void =>
      group.forEach((c, k) => {
        const sums = (moments[c] as Dense)[part];
        for (let n = 0; n < columns; n++)
          for (let m = 0, { at } = corner(from, k * rows, n); m < rows; m++)
            sums[p + m + (q + n) * length] += sign * heap[at + m];
      });
    const multiply = (group: number[], x: View, y: View, into: View): void =>
      core.multiply(group.length * rows, columns, size, TRANSPOSE_A | OVERWRITE, x, y, into);
    const [x, y, sums] = [rights, lefts, block].map(planesOf);
    for (const part of groups[0].length > 0 ? [0, 1] : []) {
      multiply(groups[0], x[part], y[part], sums[0]);
      collect(groups[0], sums[0], "re", part ? -1 : 1);
    }
    if (groups[1].length === 0) return;
    multiply(groups[1], corner(rights, 0, groups[0].length * rows), lefts, block);
    sums.forEach((plane, part) => collect(groups[1], plane, part ? "im" : "re", 1));
  };

  for (let q = 0; q < length; q += left) {
    const columns = Math.min(left, length - q);
    for (let n = 0; n < columns; n++) keep(advance(ofLeft, q + n), corner(lefts, 0, n), NEGATE);
    abreast.values(ofRight[0]).set(abreast.values(starts));
    for (let p = 0; p < length; p += right) {
      const rows = Math.min(right, length - p);
      for (let m = 0; m < rows; m++) {
        const bundle = advance(ofRight, p + m);
        currents.forEach((v, a) => {
          abreast.multiply(v, bundle, spare);
          order.forEach((c, k) => {
            if (Math.floor(c / axes) !== a) return;
            keep(spare + (c % axes), corner(rights, 0, k * rows + m), 0);
          });
        });
      }
      addBlock(p, rows, q, columns);
    }
  }
  workspace.top = bottom;
  return moments;
}

const planesOf = (view: View): View[] =>
  view.imag ? [{ ...view, imag: 0 }, imaginaryPart(view)] : [view];
