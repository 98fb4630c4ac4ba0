/**
 * The upward pass on tiles. It looks left: a column of tiles is summed when its turn comes, so no
 * large front ever exists. With D the diagonal tile of a cluster j, and K = −M(:,j) D⁻¹,
 *
 *     M(i,k) += Σ_j M(i,j) · K(k,j)ᵀ.
 *
 * An unsymmetric matrix has a second side, which is all this for Mᵀ; each side takes the other's K.
 */
import type { View } from "../../kernels/core.js";
import { NEGATE } from "../../kernels/kernels.js";
import type { Determinant } from "../determinant.js";
import { FrontFactor } from "../factor.js";
import type { DensePasses } from "../passes.js";
import type { ShiftedMatrix } from "../shifted.js";
import type { Clusters } from "./clusters.js";
import { ProductSum } from "./product-sum.js";
import { TileMaker, type Tile } from "./tile.js";

/** The tiles below a diagonal one that are not zero, by their cluster, for each side. */
export type Column = readonly Map<number, Tile>[];

/** The share of a dense subtree's Schur complement in one tile: real parts, then imaginary. */
export interface Patch {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export class TiledFactor {
  readonly maker: TileMaker;
  readonly sum: ProductSum;
  readonly sides: readonly number[];
  readonly columns: Column[] = [];
  /** −D⁻¹ of each cluster. */
  readonly pivots: View[] = [];
  /** For each cluster, the earlier ones that have a tile in its row. */
  private readonly sources: Set<number>[];
  /** What waits for each column, by `2 · row cluster + side`. */
  readonly patches: Map<number, Patch[]>[];

  constructor(
    readonly hierarchy: DensePasses,
    readonly clusters: Clusters,
    private readonly matrix: ShiftedMatrix,
    private readonly cut: number,
  ) {
    this.maker = new TileMaker(hierarchy.workspace, clusters.widest);
    this.sum = new ProductSum(this.maker, clusters.widest);
    this.sides = hierarchy.plan.symmetric ? [0] : [0, 1];
    this.sources = Array.from(clusters.size, () => new Set());
    this.patches = Array.from(clusters.size, () => new Map());
  }

  otherSide(side: number): number {
    return this.sides.length - 1 - side;
  }

  /** K(i,k), on top of the stack. */
  multiplier(side: number, i: number, k: number): Tile | undefined {
    const tile = this.columns[k][side].get(i);
    return tile && this.maker.times(tile, this.pivots[k], side === 1);
  }

  /** Takes in a column that was eliminated elsewhere, or earlier. */
  adopt(k: number, pivot: View, column: Column): void {
    this.pivots[k] = pivot;
    this.columns[k] = column;
    for (const tiles of column) for (const i of tiles.keys()) this.sources[i].add(k);
  }

  /** Leaves a patch for column k, under `2 · row cluster + side`. */
  defer(k: number, key: number, patch: Patch): void {
    this.patches[k].set(key, [...(this.patches[k].get(key) ?? []), patch]);
  }

  /** Pops the Schur complement of a dense subtree, cut up so that each patch is freed once used. */
  receive(root: number): void {
    const runs = this.clusters.runsOf(root);
    const { at, stride, imag } = this.hierarchy.popSchur(root);
    const { heap } = this.hierarchy.workspace.core;
    for (const [index, { cluster: k, first: left, places: columns }] of runs.entries()) {
      for (const { cluster: i, first: top, places: rows } of runs.slice(index)) {
        for (const side of i === k ? [0] : this.sides) {
          const [down, across] = side === 0 ? [1, stride] : [stride, 1];
          const count = rows.length * columns.length;
          const values = new Float64Array(imag ? 2 * count : count);
          for (let c = 0, to = 0; c < columns.length; c++) {
            for (
              let r = 0, from = at + top * down + (left + c) * across;
              r < rows.length;
              r++, to++, from += down
            ) {
              values[to] = heap[from];
              if (imag) values[to + count] = heap[from + imag];
            }
          }
          this.defer(k, 2 * i + side, { rows, columns, values });
        }
      }
    }
  }

  /** Eliminates cluster k, below which lie the clusters `below`. False if it has no inverse. */
  eliminate(k: number, below: readonly number[], determinant: Determinant): boolean {
    const { maker, sum, sides, clusters, cut } = this;
    const { workspace, plan } = this.hierarchy;
    const width = clusters.size[k];
    const pivot = (this.pivots[k] = workspace.push(width, width));
    const bottom = workspace.top;
    const updates = sides.map((side) =>
      [...this.sources[k]].flatMap((j) => {
        const multiplier = this.multiplier(this.otherSide(side), k, j);
        return multiplier ? [{ tiles: this.columns[j][side], multiplier }] : [];
      }),
    );
    const entries = clusters.entriesOf(k);
    const gather = (side: number, i: number): void => {
      sum.begin(clusters.size[i], width, cut, i === k && plan.symmetric);
      for (const { tiles, multiplier } of updates[side]) {
        const tile = tiles.get(i);
        if (tile) sum.add(tile, multiplier);
      }
      for (const patch of this.patches[k].get(2 * i + side) ?? [])
        this.addPatch(patch, sum.dense());
      if (entries.has(i)) this.addEntries(entries.get(i) ?? [], side, sum.dense());
    };

    gather(0, k);
    if (!this.invert(width, sum.dense(), pivot, determinant)) return false;
    const kept = workspace.top;
    this.columns[k] = sides.map((side) => {
      const tiles = new Map<number, Tile>();
      for (const i of below) {
        gather(side, i);
        const tile = sum.isZero
          ? undefined
          : maker.compressed(clusters.size[i], width, sum.dense(), cut);
        if (!tile) continue;
        tiles.set(i, tile);
        this.sources[i].add(k);
      }
      return tiles;
    });
    maker.slide(
      this.columns[k].flatMap((tiles) => [...tiles.values()]),
      bottom,
      kept,
    );
    this.patches[k].clear();
    return true;
  }

  /** Shifts the diagonal tile, and writes −D⁻¹. Its pivots are searched within it alone. */
  private invert(width: number, d: View, pivot: View, determinant: Determinant): boolean {
    const { workspace, plan } = this.hierarchy;
    const { core, top, factorDepth } = workspace;
    for (let at = d.at, t = 0; t < width; t++, at += d.stride + 1) {
      core.heap[at] -= this.matrix.shift.re;
      if (d.imag) core.heap[at + d.imag] -= this.matrix.shift.im;
    }
    const dense = new FrontFactor(workspace, { ...plan, keep: "factor" });
    const panels = dense.eliminate(d, width, width, determinant);
    if (panels[panels.length - 1].width === 0) return false;
    dense.invert(d, width, panels);
    core.copy(width, width, NEGATE, d, pivot);
    Object.assign(workspace, { top, factorDepth });
    this.maker.flops += 8 * width ** 3;
    return true;
  }

  private addPatch({ rows, columns, values }: Patch, { at, stride, imag }: View): void {
    const { heap } = this.hierarchy.workspace.core;
    const count = rows.length * columns.length;
    for (let c = 0, from = 0; c < columns.length; c++) {
      const to = at + columns[c] * stride;
      for (let r = 0; r < rows.length; r++, from++) {
        heap[to + rows[r]] += values[from];
        if (imag) heap[to + rows[r] + imag] += values[from + count];
      }
    }
  }

  private addEntries(entries: readonly number[], side: number, { at, stride, imag }: View): void {
    const { workspace, analysis } = this.hierarchy;
    const { heap } = workspace.core;
    const { re, im } = this.matrix;
    for (let t = 0; t < entries.length; t += 3) {
      const e = side === 0 ? analysis.mirror[entries[t]] : entries[t];
      const to = at + entries[t + 1] + entries[t + 2] * stride;
      heap[to] += re[e];
      if (im) heap[to + imag] += im[e];
    }
  }
}
