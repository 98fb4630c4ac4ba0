import { largestMagnitude } from "../../../linalg/sum.js";
import { NeighbourSearch } from "../../models/structure/neighbours.js";
import { completed, duals, type Vector } from "../../system/frame.js";
import { AXES } from "./mesh.js";

/** Sites at any positions, in the box that holds them. */
export interface Cloud {
  readonly sites: number;
  readonly positions: Float64Array;
  /** The periods, and at right angles to them unit vectors along the open axes. */
  readonly frame: readonly Vector[];
  readonly periodic: readonly boolean[];
  /** Three coordinates in the frame for each site, each from 0 to the axis's `span`. */
  readonly coordinates: Float64Array;
  /** 1 along a periodic axis. 0 along an axis that the sites do not spread over. */
  readonly span: readonly number[];
}

/** A spread below this share of the largest coordinate is rounding. */
const FLAT = 1e-13;

export function cloudOf(positions: Float64Array, periods: readonly (Vector | undefined)[]): Cloud {
  const sites = positions.length / 3;
  const frame = completed(periods);
  const periodic = AXES.map((axis) => periods[axis] !== undefined);
  const coordinates = new Float64Array(3 * sites);
  const largest = largestMagnitude(positions);
  const span = duals(frame).map(([x, y, z], axis) => {
    const along = new Float64Array(sites).map(
      (_, i) => x * positions[3 * i] + y * positions[3 * i + 1] + z * positions[3 * i + 2],
    );
    const [least, most] = [Math.min, Math.max].map((pick) => along.reduce((a, b) => pick(a, b)));
    along.forEach((value, i) => {
      coordinates[3 * i + axis] = value - (periodic[axis] ? Math.floor(value) : least);
    });
    return periodic[axis] ? 1 : most - least > FLAT * largest ? most - least : 0;
  });
  return { sites, positions, frame, periodic, coordinates, span };
}

/** Calls `visit` with r² for each i ≤ j and each image of j within `radius`, i itself included. */
export function forEachNeighbour(
  { sites, frame, periodic, positions }: Cloud,
  radius: number,
  visit: (i: number, j: number, square: number) => void,
): void {
  const search = new NeighbourSearch({ positions, vectors: frame, periodic }, radius);
  for (let i = 0; i < sites; i++) {
    for (let hit = search.near(i, i) - 1; hit >= 0; hit--) {
      const square = search.squares[hit];
      if (square <= radius * radius) visit(i, search.atomOf(hit), square);
    }
  }
}
