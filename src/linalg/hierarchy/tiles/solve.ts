import type { Values } from "../../complex.js";
import { corner, type Core, type View } from "../../kernels/core.js";
import { NEGATE, OVERWRITE, TRANSPOSE_A } from "../../kernels/kernels.js";
import { Substitution } from "../substitution.js";
import { ALL, type Span } from "../tree.js";
import type { TiledFactor } from "./factor.js";
import { transposed, type Tile } from "./tile.js";

/** A solve goes through the dense subtrees, the tiles, the tiles again and the subtrees again. */
export type Half = "forwardDense" | "forwardTiles" | "backwardTiles" | "backwardDense";

export interface Vectors {
  readonly b: Values;
  readonly x: Values;
  readonly count: number;
}

/** Solves with a factor whose top is tiled. Blocks of vectors are as for `Substitution`. */
export class TiledSubstitution {
  private readonly subtrees: Substitution;
  /** The tiled sites in the order of elimination, and where each cluster starts among them. */
  private readonly sites: Int32Array;
  private readonly offsets: number[] = [];
  /** The clusters that the factor has eliminated. In a part of a tree, later ones follow. */
  private readonly eliminated: number[] = [];

  constructor(private readonly factor: TiledFactor) {
    const { hierarchy, clusters } = factor;
    this.subtrees = new Substitution(hierarchy);
    this.sites = hierarchy.analysis.order.filter((_, rank) => clusters.clusterAt[rank] >= 0);
    for (let k = 0, offset = 0; k < clusters.size.length; k++) {
      this.offsets.push(offset);
      if (clusters.start[k] >= 0) offset += clusters.size[k];
      if (factor.pivots[k]) this.eliminated.push(k);
    }
  }

  forward(b: Values, x: Values, count: number): void {
    this.subtrees.forward(b, x, count, ALL);
    this.forwardTiles(b, x, count, ALL);
  }

  backward(x: Values, count: number): void {
    this.backwardTiles(x, count, ALL);
    this.subtrees.backward(x, count, ALL);
  }

  run(half: Half, span: Span, { b, x, count }: Vectors): void {
    if (half === "forwardDense") this.subtrees.forward(b, x, count, span);
    else if (half === "forwardTiles") this.forwardTiles(b, x, count, span);
    else if (half === "backwardTiles") this.backwardTiles(x, count, span);
    else this.subtrees.backward(x, count, span);
  }

  /** x(k) = D⁻¹b(k) and b(i) −= M(i,k)x(k). */
  forwardTiles(b: Values, x: Values, count: number, span: Span): void {
    const { factor, sites } = this;
    const { clusters, from, to } = this.within(span);
    if (clusters.length === 0) return;
    const { core } = factor.hierarchy.workspace;
    const { all, small, inner } = this.load(b, count);
    for (const k of clusters) {
      const [width, own] = [factor.clusters.size[k], corner(all, this.offsets[k], 0)];
      core.multiply(width, count, width, OVERWRITE, factor.pivots[k], own, small);
      core.copy(width, count, NEGATE, small, own);
      for (const [i, tile] of factor.columns[k][0]) {
        addProduct(core, tile, count, small, inner, corner(all, this.offsets[i], 0));
      }
    }
    this.store(all, count, from, to, x);
    this.store(all, count, to, sites.length, b);
  }

  /** x(k) −= D⁻¹ Σ_i M(k,i)x(i). */
  backwardTiles(x: Values, count: number, span: Span): void {
    const { factor } = this;
    const { clusters, from, to } = this.within(span);
    if (clusters.length === 0) return;
    const { core } = factor.hierarchy.workspace;
    const { all, small, inner } = this.load(x, count);
    for (const k of clusters.toReversed()) {
      const [width, own] = [factor.clusters.size[k], corner(all, this.offsets[k], 0)];
      core.clear(width, count, 0, small);
      for (const [i, tile] of factor.columns[k][factor.otherSide(0)]) {
        addProduct(core, transposed(tile), count, corner(all, this.offsets[i], 0), inner, small);
      }
      core.multiply(width, count, width, 0, factor.pivots[k], small, own);
    }
    this.store(all, count, from, to, x);
  }

  /** The eliminated clusters of some blocks, and their places among the tiled sites. */
  private within([first, last]: Span): { clusters: number[]; from: number; to: number } {
    const { firstOf, size } = this.factor.clusters;
    const clusters = this.eliminated.filter(
      (k) => k >= firstOf[first] && k < (firstOf[last + 1] ?? Infinity),
    );
    const end = clusters[clusters.length - 1];
    return { clusters, from: this.offsets[clusters[0]], to: this.offsets[end] + size[end] };
  }

  /** The tiled sites' elements and two scratch matrices, above the stack's top. */
  private load({ re, im }: Values, count: number): { all: View; small: View; inner: View } {
    const { sites, factor } = this;
    const { workspace } = factor.hierarchy;
    const all = workspace.push(sites.length, count);
    const [small, inner] = [0, 1].map(() => workspace.push(factor.clusters.widest, count));
    workspace.top = all.at;
    const { heap } = workspace.core;
    for (let t = 0; t < sites.length; t++) {
      for (let c = 0, at = all.at + t; c < count; c++, at += all.stride) {
        heap[at] = re[sites[t] * count + c];
        if (im) heap[at + all.imag] = im[sites[t] * count + c];
      }
    }
    return { all, small, inner };
  }

  private store(all: View, count: number, from: number, to: number, { re, im }: Values): void {
    const { sites } = this;
    const { heap } = this.factor.hierarchy.workspace.core;
    for (let t = from; t < to; t++) {
      for (let c = 0, at = all.at + t; c < count; c++, at += all.stride) {
        re[sites[t] * count + c] = heap[at];
        if (im) im[sites[t] * count + c] = heap[at + all.imag];
      }
    }
  }
}

/** into += tile·x, for x of `count` columns. `inner` is scratch. */
function addProduct(core: Core, tile: Tile, count: number, x: View, inner: View, into: View): void {
  const { rows, columns, left, right, weights } = tile;
  const flags = tile.isTransposed ? TRANSPOSE_A : 0;
  if (!right) return core.multiply(rows, count, columns, flags, left, x, into);
  core.multiply(weights.length, count, columns, TRANSPOSE_A | OVERWRITE, right, x, inner);
  const end = inner.at + count * inner.stride;
  for (let at = inner.at; at < end; at += inner.imag || inner.stride) {
    for (let t = 0; t < weights.length; t++) core.heap[at + t] *= weights[t];
  }
  core.multiply(rows, count, weights.length, 0, left, inner, into);
}
