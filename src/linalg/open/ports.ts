import type { Algebra } from "../dense/algebra.js";
import {
  addToDiagonal,
  adjoint,
  combine,
  expand,
  largest,
  zeros,
  type Dense,
} from "../dense/matrix.js";
import { chainEnds, type ChainEnd } from "./half-chain.js";
import type { Blocks, Exterior, ScatteringResult } from "./tasks.js";
import { isBelowFlatBand } from "./transfer.js";

/** A port at one shift. */
export interface OpenPort extends ChainEnd {
  readonly places: Int32Array;
  /** C, the block of H − E·S from the port's rows to its cell 0. */
  readonly coupling: Dense;
  /** The same block of S. */
  readonly overlap?: Dense;
}

export type Failure = NonNullable<ScatteringResult["fault"]> & {
  /** A higher shift would lie beyond a flat band. */
  readonly descends?: boolean;
};

/** Solves each chain once, for all the ports that are halves of it. */
export function openPorts(
  algebra: Algebra,
  exterior: Exterior,
  shift: number,
  splits: boolean,
): OpenPort[] | Failure {
  const { chains, ports } = exterior;
  const shifted = ({ h, s }: Blocks, rows: number, columns: number): Dense => {
    const block = expand(h, rows, columns);
    return s ? combine([1, block], [-shift, expand(s, rows, columns)]) : block;
  };
  const open: OpenPort[] = [];
  for (const [index, { size, cell, forward }] of chains.entries()) {
    const own = ports.filter(({ chain }) => chain === index);
    const sides = [...new Set(own.map(({ side }) => side))];
    const within = shifted(cell, size, size);
    if (!cell.s) addToDiagonal(within, -shift);
    const metric = cell.s &&
      forward.s && { cell: expand(cell.s, size, size), forward: expand(forward.s, size, size) };
    const onward = shifted(forward, size, size);
    const isIdle = largest(onward) === 0 && own.every(({ places }) => places.length === 0);
    const ends = isIdle
      ? sides.map(() => ({ corner: zeros(size, size), channels: zeros(size, 0) }))
      : chainEnds(algebra, within, onward, sides, { metric, splits });
    for (const [port, { chain, side, places, coupling }] of ports.entries()) {
      if (chain !== index) continue;
      const end = ends[sides.indexOf(side)];
      if (typeof end === "string") {
        const recurrence = { back: adjoint(onward), cell: within, forward: onward };
        return { kind: end, port, descends: isBelowFlatBand(algebra, recurrence) };
      }
      const overlap = coupling.s && expand(coupling.s, places.length, size);
      open[port] = { ...end, places, coupling: shifted(coupling, places.length, size), overlap };
    }
  }
  return open;
}
