import { completed, duals, type Vector } from "../../system/frame.js";
import { AXES } from "./mesh.js";

/** Sites at any positions, in the box that holds them. */
export interface Cloud {
  readonly sites: number;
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
  const largest = positions.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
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
  return { sites, frame, periodic, coordinates, span };
}

/** Calls `visit` with r² for each i ≤ j and each image of j within `radius`, i itself included. */
export function forEachNeighbour(
  { sites, frame, periodic, coordinates, span }: Cloud,
  radius: number,
  visit: (i: number, j: number, square: number) => void,
): void {
  const reach = duals(frame).map((dual) => radius * Math.hypot(...dual));
  const bins = AXES.map((a) => Math.max(Math.floor((2 * span[a]) / reach[a]), 1));
  const binAlong = (site: number, a: number): number =>
    Math.min(Math.floor((coordinates[3 * site + a] / (span[a] || 1)) * bins[a]), bins[a] - 1);
  const members = Array.from({ length: bins[0] * bins[1] * bins[2] }, (): number[] => []);
  const positions = new Float64Array(3 * sites);
  for (let site = 0; site < sites; site++) {
    members[(binAlong(site, 0) * bins[1] + binAlong(site, 1)) * bins[2] + binAlong(site, 2)].push(
      site,
    );
    for (const a of AXES) {
      for (const k of AXES) positions[3 * site + k] += coordinates[3 * site + a] * frame[a][k];
    }
  }

  const around = (site: number, a: number): { bin: number; image: number }[] => {
    const [centre, count] = [binAlong(site, a), bins[a]];
    const most = periodic[a] ? Math.ceil(reach[a] * count) : 2;
    return Array.from({ length: 2 * most + 1 }, (_, k) => {
      const image = Math.floor((centre + k - most) / count);
      return { bin: centre + k - most - image * count, image };
    }).filter(({ image }) => periodic[a] || image === 0);
  };
  const visitBins = (here: number[], there: number[], [x, y, z]: Vector): void => {
    for (const i of here) {
      for (const j of there) {
        if (j < i) continue;
        const square =
          (positions[3 * j] + x - positions[3 * i]) ** 2 +
          (positions[3 * j + 1] + y - positions[3 * i + 1]) ** 2 +
          (positions[3 * j + 2] + z - positions[3 * i + 2]) ** 2;
        if (square <= radius * radius) visit(i, j, square);
      }
    }
  };
  for (const here of members) {
    if (here.length === 0) continue;
    const [xs, ys, zs] = AXES.map((a) => around(here[0], a));
    for (const x of xs) {
      for (const y of ys) {
        for (const z of zs) {
          const shift = AXES.map(
            (k) => x.image * frame[0][k] + y.image * frame[1][k] + z.image * frame[2][k],
          );
          visitBins(here, members[(x.bin * bins[1] + y.bin) * bins[2] + z.bin], shift);
        }
      }
    }
  }
}
