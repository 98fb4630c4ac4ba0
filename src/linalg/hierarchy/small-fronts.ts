import type { View } from "../kernels/core.js";
import { COMPLEX, LOWER } from "../kernels/kernels.js";
import { boundarySize, interiorSize, type Analysis } from "./analysis.js";
import type { Determinant } from "./determinant.js";
import type { Fronts } from "./fronts.js";
import { NARROW } from "./panel.js";
import { SURE_GROWTH } from "./pivoting.js";
import type { Plan } from "./plan.js";
import type { ShiftedMatrix } from "./shifted.js";
import { doublesOf, PIVOT_ROWS, PIVOTS, type Workspace } from "./workspace.js";

/** Up to here `layOut` pads to 8 rows and no further, as the kernels assume. */
const SMALL = 120;
const MOST_CHILDREN = 256;

/** A narrow panel leaves the room of the pivot rows free. */
const MAPS = PIVOT_ROWS;
const ORDERS = MAPS + (MOST_CHILDREN * SMALL) / 2;

/** Rows of M that are fetched at a time. */
const AHEAD = 256;

/**
 * Most blocks are tiny, and would spend their time on the way to the kernels. Where such a block
 * needs no search for pivots, each of its two steps is one call, with the same bits.
 */
export class SmallFronts {
  private readonly flags: number;
  private readonly mostGrowth: number;
  private readonly hasTwoPanels: boolean;
  private readonly countsNegative: boolean;
  /** The ranks whose rows were last fetched, and a sum that keeps those reads from being dropped. */
  private readonly fetched = { from: 0, to: 0, sum: NaN };

  constructor(
    private readonly analysis: Analysis,
    private readonly workspace: Workspace,
    private readonly fronts: Fronts,
    private readonly plan: Plan,
  ) {
    this.flags = (plan.symmetric ? LOWER : 0) | (plan.complex ? COMPLEX : 0);
    this.mostGrowth = plan.mostGrowth || SURE_GROWTH;
    this.hasTwoPanels = !plan.symmetric && plan.keep !== "nothing";
    this.countsNegative = plan.mostGrowth === 0 && plan.pivoting === "diagonal";
  }

  /** Whether a block that has received no pivots is for this class. */
  takes(block: number, children: number): boolean {
    const width = interiorSize(this.analysis, block);
    const size = width + boundarySize(this.analysis, block);
    return width <= NARROW && size <= SMALL && children <= MOST_CHILDREN;
  }

  /**
   * Assembles the front, given where the children's Schur complements lie. If its pivots are sound
   * as they come, adds its panels to the factor and writes its own complement at `schur`.
   */
  // prettier-ignore
  eliminate(block: number, matrix: ShiftedMatrix, front: View, address: Float64Array, schur: number,
    determinant: Determinant): boolean {
    const { analysis, workspace, fronts, plan } = this;
    const { firstDescendant } = analysis;
    const { core, factorDepth } = workspace;
    const width = interiorSize(analysis, block);
    const size = width + boundarySize(analysis, block);
    const k = workspace.pushPanel(size, width);
    const u = this.hasTwoPanels ? workspace.pushPanel(size, width) : k;
    const { heap, indices } = core;

    this.fetchRows(block, matrix);
    heap[ORDERS] = this.mostGrowth;
    const entries = fronts.list(block, 0, width, matrix, plan.symmetric, front, ORDERS + 1);
    let children = 0;
    for (let child = block - 1, map = 2 * MAPS; child >= firstDescendant[block]; child = firstDescendant[child] - 1) {
      const rows = boundarySize(analysis, child);
      const at = ORDERS + 1 + 3 * entries + 2 * children++;
      heap[at] = rows;
      heap[at + 1] = address[child];
      fronts.placesInParent(child, indices, map);
      map += rows + (rows & 1);
    }

    const isDone = core.kernels.ascend(size, width, this.flags, entries, children, ORDERS, MAPS,
      PIVOTS, front.at, workspace.addressAt(k), workspace.addressAt(u), schur) === 1;
    if (!isDone) workspace.factorDepth = factorDepth;
    else if (plan.keep === "nothing") workspace.factorDepth = 0;
    for (let t = 0; isDone && t < width; t++) {
      determinant.multiply(heap[PIVOTS + 2 * t], heap[PIVOTS + 2 * t + 1]);
      if (this.countsNegative && heap[PIVOTS + 2 * t] < 0) determinant.negative++;
    }
    return isDone;
  }

  /** The depths of the panels of a block that `eliminate` added to a factor of this depth. */
  depthOf(panel: "k" | "u", block: number, before: number): number {
    const { analysis, plan } = this;
    const width = interiorSize(analysis, block);
    const doubles = doublesOf(width + boundarySize(analysis, block), width, plan.complex);
    return before + (panel === "u" && this.hasTwoPanels ? 2 : 1) * doubles;
  }

  /** Fills in G on the front of such a block, from G on its parent's. */
  // prettier-ignore
  invert(block: number, before: number, parent: View, front: View): void {
    const { analysis, workspace, fronts } = this;
    workspace.core.kernels.descend(fronts.size(block), interiorSize(analysis, block), this.flags,
      fronts.mapToParent(block), parent.at, parent.stride, parent.imag, front.at,
      workspace.addressAt(this.depthOf("k", block, before)),
      workspace.addressAt(this.depthOf("u", block, before)));
  }

  /**
   * The rows of the next blocks are strewn over memory. Reads that no branch depends on wait for it
   * side by side, where those of `Fronts.list` would wait in turn.
   */
  private fetchRows(block: number, { re }: ShiftedMatrix): void {
    const { order, blockStart, pattern, placeInFront } = this.analysis;
    const { fetched } = this;
    if (blockStart[block] >= fetched.from && blockStart[block + 1] <= fetched.to) return;
    fetched.from = blockStart[block];
    fetched.to = Math.min(fetched.from + AHEAD, order.length);
    let sum = 0;
    for (let r = fetched.from; r < fetched.to; r++) {
      const first = pattern.rowStart[order[r]];
      sum += placeInFront[first] + re[first] + re[pattern.rowStart[order[r] + 1] - 1];
    }
    fetched.sum = sum;
  }
}
