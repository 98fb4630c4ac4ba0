/** A crystal that is known only at some k-points, as DFTB+'s square files give it. */
import { requireHermitian } from "../../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { valuesOn, withEveryElement } from "../../linalg/sparse/pattern.js";
import { InputError, type Warn } from "../../support/errors.js";
import { companionOf } from "./forms.js";
import type { Hamiltonian, ListedPoint } from "./hamiltonian.js";
import type { Mesh } from "./k-mesh.js";

/** Systems on one pattern, each of which counts as many times as its weight. */
export interface Points {
  readonly mesh: Pick<Mesh, "weights" | "cells">;
  readonly systemAt: (point: number) => Hamiltonian;
}

/** The system with every point exactly Hermitian, and whole. Its own matrices must still be the first point's. */
export function withCheckedPoints(
  system: Hamiltonian,
  given: readonly ListedPoint[],
  onWarning: Warn,
): Hamiltonian {
  const [first] = given;
  if (!isSame(system.matrix, first.matrix) || !isSame(system.overlap, first.overlap)) {
    throw new InputError(
      "a system with listed k-points takes nothing that changes its matrices, such as a potential, " +
        "a field or another overlap: read H(R) in its place, which DFTB+ writes with WriteRealHS",
    );
  }
  const listedPoints = given.map(({ weight, matrix, overlap }, point): ListedPoint => {
    if (!Number.isInteger(weight) || weight < 1 || Boolean(overlap) !== Boolean(first.overlap))
      throw new InputError(
        "each listed k-point needs a whole weight from 1 up, and all or none an overlap",
      );
    const checked = (input: SparseMatrix, name: string): SparseMatrix =>
      withEveryElement(
        requireHermitian(
          companionOf(system.matrix, input, name),
          `${name} at k-point ${point + 1}`,
          onWarning,
        ),
      );
    return {
      weight,
      matrix: checked(matrix, "the Hamiltonian"),
      overlap: overlap && checked(overlap, "the overlap"),
    };
  });
  return {
    ...system,
    matrix: listedPoints[0].matrix,
    overlap: listedPoints[0].overlap,
    listedPoints,
  };
}

function isSame(a?: SparseMatrix, b?: SparseMatrix): boolean {
  if (!a || !b || a.size !== b.size) return a === b;
  const whole = withEveryElement(a);
  const { re, im } = valuesOn(whole, b);
  return re.every((x, e) => x === whole.re[e] && (im?.[e] ?? 0) === (whole.im?.[e] ?? 0));
}

export function listedPointsOf({
  listedPoints,
  geometry,
  unit,
  spin,
}: Hamiltonian): Points | undefined {
  if (!listedPoints) return undefined;
  const weights = Float64Array.from(listedPoints, ({ weight }) => weight);
  return {
    mesh: { weights, cells: weights.reduce((a, b) => a + b) },
    systemAt: (point) => {
      const { matrix, overlap } = listedPoints[point];
      return { matrix, overlap, geometry, unit, spin };
    },
  };
}
