import { cached } from "../../../support/cached.js";
import { InputError } from "../../../support/errors.js";
import { blockWork, secondsOf } from "../../cost/rates.js";
import { boundarySize, interiorSize, type Analysis } from "../analysis.js";

/** Whether large fronts are stored as low-rank tiles: where that pays, wherever it can be, or never. */
export type Compression = "auto" | "on" | "off";

export const COMPRESSIONS: readonly Compression[] = ["auto", "on", "off"];

/** Which blocks of a tree are tiled, and what lies on either side of that line. */
export interface Layout {
  /** 1 for each block with a large front, and for its ancestors. */
  readonly tiled: Uint8Array;
  /** The first block with a fair share of the arithmetic, which shows whether tiles will pay. */
  readonly trial: number;
  /** The most sites in a cluster. */
  readonly widest: number;
  /** The tiled blocks' part of `Analysis.flops` and of `Analysis.factorEntries`. */
  readonly flops: number;
  readonly entries: number;
  /** Entries that one side's tiles are expected to take at most, if they compress. */
  readonly expectedEntries: number;
}

/** Smaller fronts have too few distant tiles to make up for the handling. */
const LARGE_FRONT = 1024;
/** Ranks grow as the root of a cluster's size, so the best size grows slowly with the fronts. */
const CLUSTER = { least: 16, usual: 128, perRootOfFront: 1.4 };
/** Tiles pay from so many seconds of dense arithmetic in all, and for each entry that stays dense. */
const PAYS = { seconds: 3, perDenseEntry: 3e-7 };
/** A site's column of tiles holds about so many entries near it, and this share of the rest. */
const EXPECTED = { near: 1200, share: 0.2 };

const TRIAL_SHARE = 0.03;

/** One block's share of `Layout.expectedEntries`. */
export function expectedEntriesOf(interior: number, boundary: number, widest: number): number {
  const column = (interior + 1) / 2 + boundary;
  return interior * Math.min(2 * column + widest, EXPECTED.near + EXPECTED.share * column);
}

export function checkCompression(compression: Compression = "auto"): Compression {
  if (COMPRESSIONS.includes(compression)) return compression;
  throw new InputError(`the compression must be auto, on or off, got ${compression}`);
}

const layouts = new WeakMap<Analysis, Layout>();

export function layoutOf(analysis: Analysis): Layout {
  return cached(layouts, analysis, () => findLayout(analysis));
}

/** The setting that a task gets, or undefined if it is to stay dense. */
export function tilesFor(analysis: Analysis, compression: Compression): "auto" | "on" | undefined {
  if (compression !== "auto") return compression === "on" ? "on" : undefined;
  const { flops, entries } = layoutOf(analysis);
  const least = Math.max(PAYS.seconds, PAYS.perDenseEntry * (analysis.factorEntries - entries));
  return secondsOf({ flops }) >= least ? "auto" : undefined;
}

function findLayout(analysis: Analysis): Layout {
  const fronts = analysis.parent.map(
    (_, b) => interiorSize(analysis, b) + boundarySize(analysis, b),
  );
  const largest = fronts.reduce((a, b) => Math.max(a, b));
  const tiledFrom = Math.min(LARGE_FRONT, Math.ceil(largest / 3));
  const small = Math.min(CLUSTER.usual, Math.max(CLUSTER.least, largest / 8));
  const widest =
    8 *
    Math.round(
      Math.max(small, largest > LARGE_FRONT ? CLUSTER.perRootOfFront * Math.sqrt(largest) : 0) / 8,
    );
  let [flops, entries, expectedEntries] = [0, 0, 0];
  let trial = -1;
  const tiled = new Uint8Array(fronts.length);
  fronts.forEach((front, block) => {
    if (front < tiledFrom && !tiled[block]) return;
    tiled[block] = 1;
    if (analysis.parent[block] >= 0) tiled[analysis.parent[block]] = 1;
    const [interior, boundary] = [interiorSize(analysis, block), boundarySize(analysis, block)];
    const column = (interior + 1) / 2 + boundary;
    flops += blockWork(interior, boundary).flops;
    entries += interior * column;
    expectedEntries += expectedEntriesOf(interior, boundary, widest);
    if (trial < 0 && blockWork(interior, boundary).flops >= TRIAL_SHARE * analysis.flops)
      trial = block;
  });
  return { tiled, trial, widest, flops, entries, expectedEntries };
}
