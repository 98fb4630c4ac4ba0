import { cached } from "../../../support/cached.js";
import { host } from "../../../support/platform/host.node.js";
import type { Values } from "../../complex.js";
import type { View } from "../../kernels/core.js";
import { boundarySize, interiorSize, type Analysis } from "../analysis.js";
import { Determinant } from "../determinant.js";
import type { Inversion } from "../inversion.js";
import type { DensePasses } from "../passes.js";
import { stackDoubles, type Plan } from "../plan.js";
import { descend, type Passes, type Range } from "../walk.js";
import type { Attempt } from "./attempts.js";
import { Clusters } from "./clusters.js";
import { TiledFactor } from "./factor.js";
import { TiledInverse } from "./inverse.js";
import {
  restorePatches,
  restoreTiles,
  takePatches,
  storeTiles,
  type StoredPatches,
  type StoredTiles,
  type TileColumn,
} from "./stored.js";
import type { Tiling } from "./tiling.js";

/** Tiles will not pay if the trial block keeps more than this share of its dense size. */
const TRIAL_STORAGE = 0.8;

const clustersOf = new WeakMap<Tiling, Clusters>();

/** Doubles for each entry of a triangular factor. */
export function entryDoubles({ complex, symmetric }: Plan): number {
  return (complex ? 2 : 1) * (symmetric ? 1 : 2);
}

/** A block found no pivot, since none can be passed up to a tile; or the dense engine would do better. */
export class GivenUp extends Error {}

/**
 * The upward pass looks left, so a subtree's Schur complement stays a sum that is not formed: the tiles
 * of earlier columns in the rows above it, and the patches that wait there. Every tile so comes from
 * the same arithmetic, wherever its subtree runs.
 */
interface Remainder {
  readonly tiles: StoredTiles;
  readonly patches: StoredPatches;
}

/** The tiles' arithmetic so far, and the factor's size. */
export interface Account {
  readonly flops: number;
  readonly doubles: number;
}

/** Both passes over a tree whose top is tiled. The subtrees that hang from it stay dense. */
export class TiledPasses implements Passes<Remainder, StoredTiles> {
  readonly analysis: Analysis;
  readonly factor: TiledFactor;
  /** The size of the tiles that the upward pass has made. */
  doubles = 0;
  private readonly hierarchy: DensePasses;
  private readonly clusters: Clusters;
  /** Of a downward pass. `tops` holds the stack's top once a tiled block has its columns of G. */
  private descent?: { g: TiledInverse; bottom: number; tops: Map<number, number> };

  /** If it `mayGiveUp`, it does so as soon as it is clear that the tiles will not pay. */
  constructor(
    { hierarchy, matrix, analysis, plan }: Inversion,
    { factorCut, coupling }: Attempt,
    private readonly tiling: Tiling,
    private readonly mayGiveUp: boolean,
  ) {
    const { workspace } = (this.hierarchy = hierarchy);
    this.analysis = analysis;
    this.clusters = cached(clustersOf, tiling, () => new Clusters(analysis, tiling));
    // Ranks are not known ahead. Pages cost nothing until they are written, but growing copies them.
    const most =
      workspace.top + stackDoubles(analysis, plan) + 3 * entryDoubles(plan) * tiling.entries;
    workspace.core.reserveIfFree(Math.min(most, workspace.limit, host.totalMemory() / 9));
    this.factor = new TiledFactor(hierarchy, this.clusters, matrix, factorCut * coupling);
  }

  get account(): Account {
    const { maker, hierarchy } = this.factor;
    return { flops: maker.flops, doubles: this.doubles + hierarchy.workspace.factorDepth };
  }

  eliminate(block: number): void {
    const { hierarchy, analysis } = this;
    const { tiled, fronts, workspace, plan } = hierarchy;
    if (!tiled[block]) {
      hierarchy.eliminate(block);
      if (!tiled[analysis.parent[block]]) return;
      if (fronts.passed[block] > 0) throw new GivenUp();
      return this.factor.receive(block);
    }
    const before = workspace.top;
    this.eliminateClusters(block);
    const taken = workspace.top - before;
    const [interior, boundary] = [interiorSize(analysis, block), boundarySize(analysis, block)];
    const whole = entryDoubles(plan) * interior * (interior / 2 + boundary);
    if (this.mayGiveUp && block === this.tiling.trial && taken > TRIAL_STORAGE * whole)
      throw new GivenUp();
    this.doubles += taken;
  }

  takeSchur(root: number): Remainder {
    const isAbove = (i: number): boolean => i >= this.clusters.firstOf[root + 1];
    const first = this.clusters.firstOf[this.analysis.firstDescendant[root]];
    const reaching = this.columns().filter(
      ({ k, column }) => k >= first && column.some((tiles) => [...tiles.keys()].some(isAbove)),
    );
    return {
      tiles: storeTiles(this.factor, reaching, isAbove),
      patches: takePatches(this.factor),
    };
  }

  giveSchur(_: number, { tiles, patches }: Remainder): void {
    this.adopt(tiles);
    restorePatches(this.factor, patches);
  }

  /** Takes in columns that were eliminated elsewhere, or earlier. */
  adopt(stored: StoredTiles): void {
    for (const { k, diagonal, column } of restoreTiles(this.factor, stored))
      this.factor.adopt(k, diagonal.left, column);
  }

  /** The factor's columns, each with −D⁻¹ on its diagonal. */
  columns(): TileColumn[] {
    const { columns, pivots, maker, clusters } = this.factor;
    return columns.flatMap((column, k) => [
      { k, column, diagonal: maker.dense(clusters.size[k], clusters.size[k], pivots[k]) },
    ]);
  }

  /** A downward pass with this cut. The factor stays, so there may be another. */
  downward(
    { inverseCut, coupling }: Attempt,
    inverse: Values,
    range?: Range,
    boundary?: object,
  ): void {
    const { workspace } = this.hierarchy;
    const g = new TiledInverse(this.factor, inverseCut, coupling, inverse);
    const { top } = workspace;
    for (const { k, diagonal, column } of boundary
      ? restoreTiles(this.factor, boundary as StoredTiles)
      : []) {
      [g.diagonal[k], g.columns[k]] = [diagonal, column];
    }
    this.descent = { g, bottom: workspace.top, tops: new Map() };
    descend(this, inverse, range);
    workspace.top = top;
  }

  extract(block: number, inverse: Values): void {
    const { hierarchy, clusters } = this;
    const { tiled, workspace } = hierarchy;
    const { g, bottom, tops } = this.descent as NonNullable<TiledPasses["descent"]>;
    const above = this.analysis.parent[block];
    // All that lies above a tiled block's own columns belongs to its subtrees.
    workspace.top = above < 0 ? bottom : (tops.get(above) ?? workspace.top);
    if (!tiled[block]) {
      const boundary = tiled[above] ? (gJJ: View): void => g.writeBoundary(block, gJJ) : undefined;
      return hierarchy.extract(block, inverse, boundary);
    }
    const front = clusters.frontOf(block);
    for (let k = clusters.firstOf[block + 1] - 1; k >= clusters.firstOf[block]; k--) {
      g.extract(
        k,
        front.filter((i) => i > k),
      );
    }
    tops.set(block, workspace.top);
  }

  takeInverse(root: number): StoredTiles {
    const { g } = this.descent as NonNullable<TiledPasses["descent"]>;
    const touched = new Set(this.clusters.runsOf(root).map(({ cluster }) => cluster));
    const columns = [...touched].map((k) => ({ k, diagonal: g.diagonal[k], column: g.columns[k] }));
    return storeTiles(this.factor, columns, (i) => touched.has(i));
  }

  private eliminateClusters(block: number): void {
    const { hierarchy, factor, clusters } = this;
    const front = clusters.frontOf(block);
    const determinant = new Determinant(hierarchy.plan.halfPlane);
    for (let k = clusters.firstOf[block]; k < clusters.firstOf[block + 1]; k++) {
      const below = front.filter((i) => i > k);
      if (!factor.eliminate(k, below, determinant)) throw new GivenUp();
    }
    hierarchy.record(block, determinant);
  }
}
