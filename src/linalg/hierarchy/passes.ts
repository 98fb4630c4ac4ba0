import type { Values } from "../complex.js";
import { corner, layOut, type View } from "../kernels/core.js";
import { LOWER } from "../kernels/kernels.js";
import { ELSEWHERE, haloSizes, interiorSize, type Analysis } from "./analysis.js";
import { addPacked, counting, pack, unpack, type BoundaryMatrix } from "./boundary.js";
import { Determinant } from "./determinant.js";
import { FrontFactor, type Panel } from "./factor.js";
import { Fronts } from "./fronts.js";
import { isRecomputed, stackDoubles, type Plan } from "./plan.js";
import type { ShiftedMatrix } from "./shifted.js";
import { SmallFronts } from "./small-fronts.js";
import { TALLY_LENGTH } from "./tally.js";
import { childrenOf } from "./tree.js";
import type { Passes } from "./walk.js";
import type { Workspace } from "./workspace.js";

/** Algorithm 1 for one matrix, on dense fronts. */
export class DensePasses implements Passes<BoundaryMatrix, BoundaryMatrix> {
  readonly fronts: Fronts;
  /** 1 for each block that is not for this class to eliminate. */
  readonly tiled: Uint8Array;
  private readonly factor: FrontFactor;
  private readonly small: SmallFronts;
  /** 1 for each block that `small` has eliminated. */
  private readonly isPlain: Uint8Array;
  /** The factor of the others. */
  private readonly panels = new Map<number, Panel[]>();
  /** Where each block's Schur complement (going up) or front (going down) lies. */
  private readonly address: Float64Array;
  /** The factor's depth before each block was eliminated. */
  private readonly depthBefore: Float64Array;
  /** Schur complements from elsewhere, until their parents take them. */
  private readonly given = new Map<number, Float64Array>();
  /** For each block, the last rows and columns of its front whose sums nobody wants. */
  private idle?: Int32Array;

  constructor(
    readonly analysis: Analysis,
    readonly workspace: Workspace,
    readonly plan: Plan,
    private readonly matrix: ShiftedMatrix,
    private readonly tally: Float64Array,
  ) {
    const blocks = analysis.parent.length;
    const stacks = workspace.isPlanned ? 0 : stackDoubles(analysis, plan);
    workspace.reset(analysis.pattern.size, plan.complex, stacks);
    this.tiled = plan.tiled ?? new Uint8Array(blocks);
    this.fronts = new Fronts(analysis, workspace.core);
    this.factor = new FrontFactor(workspace, plan);
    this.small = new SmallFronts(analysis, workspace, this.fronts, plan);
    this.isPlain = new Uint8Array(blocks);
    this.address = new Float64Array(blocks);
    this.depthBefore = new Float64Array(blocks);
  }

  /**
   * For a subtree that is eliminated again for its factor alone. Its root's Schur complement will be
   * right only in the rows and columns of the pivots that it passes up.
   */
  neglectHalo(): void {
    this.idle = haloSizes(this.analysis);
  }

  /** Upwards: replaces the children's Schur complements on the stack by the block's own. */
  eliminate(block: number): void {
    const { analysis, workspace } = this;
    this.eliminateOnce(block);
    if (isRecomputed(analysis, this.plan, block)) {
      const first = analysis.firstDescendant[block];
      workspace.factorDepth = this.depthBefore[first];
      for (let below = first; below <= block; below++) {
        if (!this.isPlain[below]) this.panels.delete(below);
      }
    }
  }

  /**
   * Downwards: finds G on the block's front from its parent's, and stores the block's entries in
   * `inverse`. If the parent is elsewhere, `boundary` is G(J,J), or writes it.
   */
  extract(block: number, inverse: Values, boundary?: BoundaryMatrix | ((gJJ: View) => void)): void {
    const { analysis, workspace, fronts } = this;
    const { core } = workspace;
    const bottom = workspace.top;
    const first = analysis.firstDescendant[block];
    if (isRecomputed(analysis, this.plan, block)) {
      for (let below = first; below <= block; below++) this.eliminateOnce(below);
      workspace.top = bottom;
    }

    const size = fronts.size(block);
    const above = analysis.parent[block];
    const front = workspace.push(size, size);
    if (this.isPlain[block] && above >= 0 && !boundary) {
      this.small.invert(block, this.depthBefore[block], this.frontOf(above), front);
    } else {
      const rest = fronts.schurSize(block);
      const gJJ = corner(front, size - rest, size - rest);
      if (typeof boundary === "function") boundary(gJJ);
      else if (boundary) unpack(core, boundary.data, gJJ, rest, this.plan);
      else if (rest > 0) core.gather(rest, fronts.mapToParent(block), this.frontOf(above), gJJ);
      this.factor.invert(front, size, this.panelsOf(block));
    }
    fronts.harvest(block, front, inverse);
    if (!this.plan.halfPlane)
      this.tally[TALLY_LENGTH * block + 4] = core.largest(size, size, front);
    if (this.plan.keep === "until-extracted") workspace.factorDepth = this.depthBefore[block];

    // The front stays for the children, in the parent's place if no sibling needs that any more.
    workspace.top = boundary ? bottom : this.topWithout(block, bottom);
    if (first === block) return;
    const kept = workspace.push(size, size);
    if (kept.at < front.at) core.copy(size, size, 0, front, kept);
    this.address[block] = kept.at;
  }

  /** A block's share of the factor, while that is kept. */
  panelsOf(block: number): readonly Panel[] {
    if (!this.isPlain[block] || this.plan.keep === "nothing") return this.panels.get(block) ?? [];
    const k = this.small.depthOf("k", block, this.depthBefore[block]);
    const u = this.small.depthOf("u", block, this.depthBefore[block]);
    return [{ start: 0, width: interiorSize(this.analysis, block), exchanges: [], k, u }];
  }

  /** Stands for `eliminate`, once the factor's numbers and `fronts.passed` are back in place. */
  restore(block: number, panels: Panel[]): void {
    this.fronts.receive(block);
    this.panels.set(block, panels);
  }

  /** The Schur complement of the block just eliminated. */
  schurOf(block: number): View {
    return layOut(this.address[block], this.fronts.schurSize(block), this.plan.complex);
  }

  /** The same, off the stack. It can be read until the next push. */
  popSchur(block: number): View {
    this.workspace.top = this.address[block];
    return this.schurOf(block);
  }

  takeSchur(block: number): BoundaryMatrix {
    return this.packed(block, this.popSchur(block), counting(this.fronts.schurSize(block)));
  }

  giveSchur(block: number, { passed, data }: BoundaryMatrix): void {
    this.fronts.passed[block] = passed;
    this.given.set(block, data);
  }

  takeInverse(block: number): BoundaryMatrix {
    const above = this.analysis.parent[block];
    this.workspace.top = this.topWithout(block, this.workspace.top);
    if (above < 0) return { passed: 0, data: new Float64Array(0) };
    return this.packed(block, this.frontOf(above), this.fronts.placesInParent(block));
  }

  /** Keeps the product of a block's pivots. */
  record(block: number, determinant: Determinant): void {
    this.tally[TALLY_LENGTH * block] = determinant.logModulus;
    this.tally[TALLY_LENGTH * block + 1] = determinant.phase;
    this.tally[TALLY_LENGTH * block + 2] = determinant.negative;
  }

  private eliminateOnce(block: number): void {
    const { workspace, fronts, plan, address, small } = this;
    const { firstDescendant } = this.analysis;

    fronts.receive(block);
    const size = fronts.size(block);
    const front = workspace.push(size, size);
    // The complement takes the place of the children's, of which the first lies lowest.
    let bottom = front.at;
    let children = 0;
    let isSmall = fronts.received[block] === 0;
    const first = firstDescendant[block];
    for (let child = block - 1; child >= first; child = firstDescendant[child] - 1) {
      if (this.given.size > 0 && this.given.has(child)) isSmall = false;
      else bottom = address[child];
      children++;
    }
    isSmall &&= small.takes(block, children);

    const determinant = new Determinant(plan.halfPlane);
    this.depthBefore[block] = workspace.factorDepth;
    if (!isSmall) this.assemble(block, front);
    const isPlain =
      isSmall && small.eliminate(block, this.matrix, front, address, bottom, determinant);
    const done = isPlain ? fronts.interior(block) : this.eliminateFront(block, front, determinant);
    const left = fronts.interior(block) - done;
    const isRoot = this.analysis.parent[block] < 0 && this.analysis.parent[block] !== ELSEWHERE;
    this.isPlain[block] = Number(isPlain);
    fronts.passed[block] = isRoot ? 0 : left;
    this.record(block, determinant);
    this.tally[TALLY_LENGTH * block + 3] = isRoot ? left : 0;

    const rest = fronts.schurSize(block);
    workspace.top = address[block] = bottom;
    const schur = workspace.push(rest, rest);
    if (isPlain) return;
    workspace.core.copy(rest, rest, plan.symmetric ? LOWER : 0, corner(front, done, done), schur);
  }

  /** The entries of M, plus the children's Schur complements. */
  private assemble(block: number, front: View): void {
    const { fronts, plan } = this;
    const { core } = this.workspace;
    const triangle = plan.symmetric ? LOWER : 0;
    core.clear(fronts.size(block), fronts.size(block), triangle, front);
    fronts.assemble(block, this.matrix, plan.symmetric, front);
    for (const child of childrenOf(this.analysis.firstDescendant, block)) {
      const given = this.given.get(child);
      this.given.delete(child);
      if (given) addPacked(core, given, front, fronts.placesInParent(child), plan);
      else {
        const map = fronts.mapToParent(child);
        core.scatterAdd(fronts.schurSize(child), triangle, map, this.schurOf(child), front);
      }
    }
  }

  /** Returns how many of the interior's columns found a pivot. */
  private eliminateFront(block: number, front: View, determinant: Determinant): number {
    const { fronts } = this;
    const isLast = this.tiled[this.analysis.parent[block]] === 1;
    const idle = this.idle?.[block];
    const [size, interior] = [fronts.size(block), fronts.interior(block)];
    const panels = this.factor.eliminate(front, size, interior, determinant, { isLast, idle });
    if (this.plan.keep !== "nothing") this.panels.set(block, panels);
    const { start, width } = panels[panels.length - 1];
    return start + width;
  }

  private frontOf(block: number): View {
    return layOut(this.address[block], this.fronts.size(block), this.plan.complex);
  }

  /** The stack's top once a block has read its parent's front: its first child is the last to. */
  private topWithout(block: number, top: number): number {
    const { parent, firstDescendant } = this.analysis;
    const above = parent[block];
    return above >= 0 && firstDescendant[above] === firstDescendant[block]
      ? this.address[above]
      : top;
  }

  private packed(block: number, from: View, places: Int32Array): BoundaryMatrix {
    const data = pack(this.workspace.core, from, places, this.plan);
    return { passed: this.fronts.passed[block], data };
  }
}
