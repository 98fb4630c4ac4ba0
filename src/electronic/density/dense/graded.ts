import { combination, dot, zeroRows, type Rows } from "./rows.js";
import { stageOf, type Steps } from "./steps.js";
import { diagonalize, type Eigenpairs } from "./symmetric.js";

/** A row or a level below this share of the largest is on another scale. */
const SMALL = 1e-4;

/**
 * `diagonalize`, for rows of any scales. Beside a hard wall W the low levels are off by εW, but the
 * space of their states is right, so A is diagonalised again within it.
 */
export function* diagonalizeGraded(a: Rows): Steps<Eigenpairs> {
  const scales = a.map((row) => row.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  const limit = SMALL * Math.max(...scales);
  if (!scales.some((scale) => scale < limit)) return yield* diagonalize(a);

  const { levels, vectors } = yield* diagonalize(a.map((row) => row.slice()));
  const low = [...levels.keys()].filter((k) => Math.abs(levels[k]) < limit);
  const basis = low.map((k) => vectors[k]);
  const projected = zeroRows(low.length);
  yield* stageOf("low states projected", low.length, (i) => {
    const image = combination(basis[i], a);
    for (let j = 0; j <= i; j++) projected[i][j] = projected[j][i] = dot(image, basis[j], 0);
  });
  const refined = yield* diagonalizeGraded(projected);
  yield* stageOf("low states refined", low.length, (i) => {
    levels[low[i]] = refined.levels[i];
    vectors[low[i]] = combination(refined.vectors[i], basis);
  });
  return { levels, vectors };
}
