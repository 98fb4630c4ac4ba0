/** Berry fluxes from the links det⟨u_k|u_k′⟩ of Fukui, Hatsugai and Suzuki (2005). */
import type { Dense } from "../dense/matrix.js";
import type { Determinant } from "../hierarchy/determinant.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { Frames, hidesValley } from "./frames.js";
import type { BandsPencil, BerryResult, FluxTask } from "./tasks.js";

/** A plaquette is quartered if a link's modulus is below the one, or its flux above the other. */
const [LEAST_LINK, MOST_FLUX] = [0.9, 0.4];

const principal = (phase: number): number =>
  phase - 2 * Math.PI * Math.round(phase / (2 * Math.PI));

/**
 * A plaquette's own links give its flux but for whole turns, and its quarters give those. So each
 * link counts twice with opposite signs, and the sum over the plane is whole turns exactly.
 */
// prettier-ignore
export function findFluxes({ plane, from, to }: FluxTask, pencil: BandsPencil,
  workspace: Workspace): BerryResult {
  const [across, along] = plane.sides;
  const frames = new Frames(workspace, pencil, true, (to - from + 1) * (along + 1));
  const link = (u: Dense, v: Dense): Determinant => frames.algebra.innerDeterminant(u, v);

  /** The corners run anticlockwise from (x, y). The links run along +x or +y: bottom, right, top, left. */
  const fluxOf = (x: number, y: number, part: number, [a, b, c, d]: Dense[],
    links = [link(a, b), link(b, c), link(d, c), link(a, d)]): number => {
    const flux = principal(links[2].phase + links[3].phase - links[0].phase - links[1].phase);
    const [dx, dy] = [part / across / 2, part / along / 2];
    const isFine = Math.abs(flux) <= MOST_FLUX && links.every(({ logModulus }) => logModulus >= Math.log(LEAST_LINK));
    if (isFine && !hidesValley(plane, x + dx, y + dy, 2 * Math.max(dx, dy))) return flux;
    const [ab, bc, dc, ad, middle] = [[1, 0], [2, 1], [1, 2], [0, 1], [1, 1]].map(([i, j]) =>
      frames.at(plane, x + i * dx, y + j * dy));
    const quarters =
      fluxOf(x, y, part / 2, [a, ab, middle, ad]) +
      fluxOf(x + dx, y, part / 2, [ab, b, bc, middle]) +
      fluxOf(x + dx, y + dy, part / 2, [middle, bc, c, dc]) +
      fluxOf(x, y + dy, part / 2, [ad, middle, dc, d]);
    return quarters + principal(flux - quarters);
  };

  const lineAt = (i: number): { states: Dense[]; links: Determinant[] } => {
    const states = Array.from({ length: along + 1 }, (_, j) => frames.at(plane, i / across, j / along));
    return { states, links: states.slice(1).map((next, j) => link(states[j], next)) };
  };
  const values = new Float64Array((to - from) * along);
  for (let i = from, left = lineAt(from); i < to; i++) {
    const right = lineAt(i + 1);
    const rungs = left.states.map((u, j) => link(u, right.states[j]));
    for (let j = 0; j < along; j++) {
      const corners = [left.states[j], right.states[j], right.states[j + 1], left.states[j + 1]];
      const links = [rungs[j], right.links[j], rungs[j + 1], left.links[j]];
      values[(i - from) * along + j] = fluxOf(i / across, j / along, 1, corners, links);
    }
    left = right;
  }
  return { values };
}
