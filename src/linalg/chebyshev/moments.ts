import type { Work } from "../cost/rates.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Workspace } from "../hierarchy/workspace.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { Abreast, productWork, widthFor, type Scaling } from "./abreast.js";
import { writeStarts, type Sites, type Start } from "./starts.js";

/** ⟨v|T_m(X)|v⟩ for m below `length`, which is even, and for up to eight vectors. */
export interface MomentsTask extends Scaling {
  readonly kind: "moments";
  readonly starts: readonly Start[];
  readonly length: number;
}

/** The task brings its own H, which so needs no analysis. */
export interface MomentsPencil extends Pencil, Sites {
  readonly matrix: SparseMatrix;
}

export interface MomentsResult {
  /** Those of each vector in turn. */
  readonly moments: Float64Array;
}

export function momentsCost(
  { starts, length }: { starts: { length: number }; length: number },
  { matrix }: Pick<MomentsPencil, "matrix">,
): Required<Pick<Work, "steps">> & { bytes: number } {
  const [width, complex] = [widthFor(starts.length), matrix.im !== undefined];
  return {
    steps: (length / 2) * productWork(matrix, width, complex).steps + 5 * width * matrix.size,
    // A worker has a copy of the matrix beside that in its heap.
    bytes: 8 * (2 * Abreast.doubles(matrix, width, complex, 1) + width * length),
  };
}

/** Each product gives two, because T_2m = 2T_m² − T_0 and T_(2m−1) = 2T_m T_(m−1) − T_1. */
export function findMoments(
  task: MomentsTask,
  pencil: MomentsPencil,
  workspace: Workspace,
): MomentsResult {
  const { starts, length } = task;
  const { matrix } = pencil;
  const [width, complex] = [widthFor(starts.length), matrix.im !== undefined];
  workspace.reset(1, complex, Abreast.doubles(matrix, width, complex, 2));
  const abreast = new Abreast(workspace.core, workspace.top, matrix.size, width, complex);
  const h = abreast.hold(matrix);
  let [current, other] = [abreast.bundle(), abreast.bundle()];
  const moments = new Float64Array(starts.length * length);
  writeStarts(abreast, current, starts, pencil).forEach(
    (square, j) => (moments[j * length] = square),
  );
  for (let m = 1; 2 * m <= length; m++) {
    const products = abreast.step(h, task, m > 1 ? other : undefined, current, other);
    for (let j = 0, at = 0; j < starts.length; j++, at += length) {
      moments[at + 2 * m - 1] = m > 1 ? 2 * products[j] - moments[at + 1] : products[j];
      if (2 * m < length) moments[at + 2 * m] = 2 * products[width + j] - moments[at];
    }
    [current, other] = [other, current];
  }
  return { moments };
}
