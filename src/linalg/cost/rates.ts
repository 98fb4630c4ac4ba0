/**
 * The one model of time. Its rates are fixed and never measured, since what it chooses (a tree, a cut,
 * tiles, counts) shows in a result's last bits, and a resumed run must choose the same. Such choices
 * use the native rates on either back end.
 */
import type { Backend } from "../kernels/kernels.js";

/** What a piece of work consists of. */
export interface Work {
  /** Real operations in the kernels. */
  readonly flops?: number;
  /** Blocks of a tree, each with its bookkeeping. */
  readonly blocks?: number;
  /** Entries of fronts, each assembled and gathered. */
  readonly entries?: number;
  /** Turns of an inner loop in TypeScript. */
  readonly steps?: number;
  /** Products of two patches in singles, and the sums of those that are written. */
  readonly terms?: number;
  readonly patches?: number;
}

/** With the bytes that it needs. */
export interface Load extends Work {
  readonly bytes: number;
}

/** In whole picoseconds, so that sums are exact and equal subtrees tie. */
export const RATES: Record<Backend, Required<Work>> = {
  native: { flops: 10, blocks: 4e6, entries: 3000, steps: 1000, terms: 7e4, patches: 4e5 },
  wasm: { flops: 50, blocks: 6e6, entries: 4000, steps: 1000, terms: 4e5, patches: 6e5 },
};

export function picosecondsOf(
  { flops = 0, blocks = 0, entries = 0, steps = 0, terms = 0, patches = 0 }: Work,
  backend: Backend = "native",
): number {
  const rates = RATES[backend];
  return (
    rates.flops * flops +
    rates.blocks * blocks +
    rates.entries * entries +
    rates.steps * steps +
    rates.terms * terms +
    rates.patches * patches
  );
}

/** On one thread of a fast processor. */
export function secondsOf(work: Work, backend?: Backend): number {
  return picosecondsOf(work, backend) / 1e12;
}

/** Both passes over one block of a complex symmetric matrix: 12 Σ c² flops, for c from boundary + 1 on. */
export function blockWork(
  interior: number,
  boundary: number,
): Required<Pick<Work, "flops" | "blocks" | "entries">> {
  const upTo = (c: number): number => 2 * c * (c + 1) * (2 * c + 1);
  const front = interior + boundary;
  return { flops: upTo(front) - upTo(boundary), blocks: 1, entries: front * front };
}
