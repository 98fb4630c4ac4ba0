/** Wilson loops: the product of the unitary parts of ⟨u_k|u_k′⟩ across the zone. */
import type { Algebra } from "../dense/algebra.js";
import { addToDiagonal, combine, identity, squaredNorm, type Dense } from "../dense/matrix.js";
import { Schur } from "../dense/schur.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { Frames, hidesValley } from "./frames.js";
import type { BandsPencil, BerryResult, LoopTask } from "./tasks.js";

/** A step is halved if Σ sin²θ, over the angles between the states at its ends, is above this. */
const MOST_TURNING = 0.03;

// prettier-ignore
export function findLoops({ plane, at }: LoopTask, pencil: BandsPencil,
  workspace: Workspace): BerryResult {
  const [steps] = plane.sides;
  const { bands } = pencil.lowest;
  const frames = new Frames(workspace, pencil, true, steps * at.length);
  const { algebra } = frames;
  const values = new Float64Array(at.length * bands);
  at.forEach((y, line) => {
    let loop = identity(bands);
    const follow = (x: number, size: number, u: Dense, v: Dense): void => {
      const link = algebra.inner(u, v);
      if (bands - squaredNorm(link) <= MOST_TURNING && !hidesValley(plane, x + size / 2, y, size)) {
        loop = algebra.product(loop, nearerUnitary(algebra, link));
        return;
      }
      const middle = frames.at(plane, x + size / 2, y);
      follow(x, size / 2, u, middle);
      follow(x + size / 2, size / 2, middle, v);
    };
    const first = frames.at(plane, 0, y);
    const last = frames.shifted(first, [0, 0, 0].with(plane.axes[0], 1));
    for (let i = 0, u = first; i < steps; i++) {
      const v = i + 1 < steps ? frames.at(plane, (i + 1) / steps, y) : last;
      follow(i / steps, 1 / steps, u, v);
      u = v;
    }
    const { re, im } = new Schur(loop).t;
    const centres = new Float64Array(bands).map((_, j) => -Math.atan2(im[j + j * bands], re[j + j * bands]) / (2 * Math.PI));
    values.set(centres.map((centre) => (centre + 1) % 1).sort(), line * bands);
  });
  return { values };
}

/** M(3 − M†M)/2, a step of Newton and Schulz: it squares each singular value's distance from 1. */
function nearerUnitary(algebra: Algebra, m: Dense): Dense {
  return algebra.product(m, addToDiagonal(combine([-0.5, algebra.inner(m, m)]), 1.5));
}
