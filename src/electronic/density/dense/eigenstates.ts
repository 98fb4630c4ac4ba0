import { findEntry, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { factorInPlace, solveLower, solveUpper } from "./cholesky.js";
import { diagonalizeGraded } from "./graded.js";
import { between } from "./refine.js";
import { combination, dot, transposeInPlace, zeroRows, type Rows } from "./rows.js";
import { stageOf, type Steps } from "./steps.js";

/** Real eigenpairs, with the vectors normalised in the overlap. */
export interface Eigenstates {
  /** Ascending. */
  readonly levels: number[];
  /** `amplitudes[i][k]` is row i of state k. */
  readonly amplitudes: Rows;
  /** max √(S_ii (S⁻¹)_ii), which is 1 in an orthogonal basis. */
  readonly amplification: number;
  /** How far rounding may have moved a level or mixed two, relative to the largest. */
  readonly rounding: number;
}

type Solved = Pick<Eigenstates, "levels" | "amplitudes">;

const ROUNDING = 16 * Number.EPSILON;
/** With less amplification than this, refining gains little. */
const WELL_CONDITIONED = 4;
/** States are refined if their rounding is above this share of the tolerance. */
const TOL_SHARE = 1e-3;

/**
 * Solves Hc = εSc. With `embed`, each A + iB is taken as the real symmetric [A −B; B A], which
 * has every level twice, and whose functions embed the functions of A + iB in the same way.
 */
export function* eigenstates(
  { matrix, overlap, mass }: Hamiltonian,
  embed: boolean,
  tol: number,
): Steps<Eigenstates> {
  const metric = overlap ?? mass;
  const first = yield* solve(toDense(matrix, embed), metric && toDense(metric, embed), !mass);
  const { amplitudes } = first;
  // (S⁻¹)_ii is Σ_k c_ik².
  let square = 1;
  for (let i = 0; overlap && i < overlap.size; i++) {
    const inverse = dot(amplitudes[i], amplitudes[i], 0);
    square = Math.max(square, inverse * overlap.re[findEntry(overlap, i, i)]);
  }
  const [amplification, rounding] = [Math.sqrt(square), ROUNDING * square];
  if (!overlap || amplification < WELL_CONDITIONED || rounding < TOL_SHARE * tol)
    return { ...first, amplification, rounding };

  // In the basis of these states the overlap is nearly 1, so a second solution loses no digits.
  transposeInPlace(amplitudes);
  const h = yield* between(amplitudes, toDense(matrix, embed));
  const s = yield* between(amplitudes, toDense(overlap, embed));
  transposeInPlace(amplitudes);
  const { levels, amplitudes: mixing } = yield* solve(h, s, true);
  yield* stageOf("states combined", levels.length, (i) => {
    amplitudes[i] = combination(amplitudes[i], mixing);
  });
  return { levels, amplitudes, amplification, rounding: ROUNDING };
}

/** Spoils A, and the overlap or the mass matrix in `l`. */
function* solve(a: Rows, l: Rows | undefined, isOverlap: boolean): Steps<Solved> {
  if (l) {
    // L⁻¹HL⁻ᵀ with S = LLᵀ, or B⁻¹M with B = LLᵀ.
    yield* factorInPlace(l, isOverlap ? "the overlap" : "the mass matrix");
    yield* solveLower(l, a);
    if (isOverlap) transposeInPlace(a);
    yield* isOverlap ? solveLower(l, a) : solveUpper(l, a);
    for (let i = 0; i < a.length; i++) {
      for (let j = 0; j < i; j++) a[i][j] = a[j][i] = (a[j][i] + a[i][j]) / 2;
    }
  }
  const { levels, vectors: amplitudes } = yield* diagonalizeGraded(a);
  transposeInPlace(amplitudes);
  if (l && isOverlap) yield* solveUpper(l, amplitudes);
  return { levels, amplitudes };
}

function toDense({ size, rowStart, columns, re, im }: SparseMatrix, embed: boolean): Rows {
  const dense = zeroRows(embed ? 2 * size : size);
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const j = columns[e];
      dense[i][j] = re[e];
      if (embed) dense[size + i][size + j] = re[e];
      if (im) [dense[size + i][j], dense[i][size + j]] = [im[e], -im[e]];
    }
  }
  return dense;
}
