import ndarray, { type NdArray } from "ndarray";
import { volumeOf } from "../../system/frame.js";
import type { CheckedAtoms } from "./atoms.js";
import type { Neighbour } from "./neighbours.js";

/** The slopes of an energy, to which each term adds its own. */
export class Gradient {
  /** By x, y and z of each atom. */
  readonly byPosition: Float64Array;
  /** By the nine elements of a strain. */
  readonly byStrain = new Float64Array(9);

  constructor(private readonly atoms: CheckedAtoms) {
    this.byPosition = new Float64Array(atoms.positions.length);
  }

  /** For an energy whose slope by the separation of a pair is (x, y, z). */
  addPair(
    atom: number,
    { atom: other, dx, dy, dz }: Neighbour,
    x: number,
    y: number,
    z: number,
  ): void {
    const { byPosition, byStrain } = this;
    for (let axis = 0; axis < 3; axis++) {
      const slope = axis === 0 ? x : axis === 1 ? y : z;
      byPosition[3 * other + axis] += slope;
      byPosition[3 * atom + axis] -= slope;
      byStrain[3 * axis] += slope * dx;
      byStrain[3 * axis + 1] += slope * dy;
      byStrain[3 * axis + 2] += slope * dz;
    }
  }

  /** For one that has this slope by the pair's distance. */
  addCentral(atom: number, pair: Neighbour, slope: number): void {
    const along = slope / pair.r;
    this.addPair(atom, pair, along * pair.dx, along * pair.dy, along * pair.dz);
  }

  /** The stress is (1/V) ∂F/∂strain, and needs three periodic axes for its V. */
  results(): { forces: NdArray<Float64Array>; stress: NdArray<Float64Array> | null } {
    const { byPosition, byStrain, atoms } = this;
    const volume = volumeOf(atoms.vectors);
    const stress = byStrain.map(
      (x, k) => (x + byStrain[3 * (k % 3) + Math.floor(k / 3)]) / 2 / volume,
    );
    return {
      forces: ndarray(
        byPosition.map((slope) => 0 - slope),
        [atoms.species.length, 3],
      ),
      stress: atoms.periodic.includes(false) ? null : ndarray(stress, [3, 3]),
    };
  }
}
