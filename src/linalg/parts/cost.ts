import { boundarySize, interiorSize, isStub, type Analysis } from "../hierarchy/analysis.js";
import { packedDoubles } from "../hierarchy/boundary.js";
import { needsCopy } from "../hierarchy/inversion.js";
import { stackDoubles, type Plan } from "../hierarchy/plan.js";
import { expectedEntriesOf } from "../hierarchy/tiles/layout.js";
import { entryDoubles } from "../hierarchy/tiles/passes.js";
import { tilingOf } from "../hierarchy/tiles/tiling.js";
import { doublesOf, fixedDoubles, PANEL_WIDTH } from "../hierarchy/workspace.js";
import { TILED_VECTORS } from "../tasks/elimination.js";
import type { EliminationTask } from "../tasks/tasks.js";
import { planOf } from "../tasks/tries.js";
import { branchOf, type Branch, type Cut } from "./cut.js";
import { keepFor } from "./dense-stage.js";
import type { Whole } from "./division.js";
import type { PieceKind, Step } from "./stages.js";

/** The indices of a part, and the objects that its passes make. */
const BYTES = { entry: 16, site: 24, block: 400 };
/** For each site of a halo, the entries of dense Schur complements that wait on it. */
const PATCH_ENTRIES = 1200;
/** For pivots that are passed up. */
const HEAP_MARGIN = 1.04;
/** Stages below this many bytes touch little of their heap, and are not worth a collection. */
export const WORTH_COLLECTING = 8 * fixedDoubles(0) + 4e6;

/** A part's sizes. Tiles are counted as they are expected to compress. */
interface Sizes {
  readonly branch: Branch;
  readonly tiled?: Uint8Array;
  readonly sites: number;
  readonly entries: number;
  readonly pieces: Record<PieceKind, number>;
  /** Bytes of its own tiles. */
  readonly tiles: number;
}

/** Memory for the stages of one kind of task on one cut. */
export class StageCosts {
  private readonly sizes: Sizes[] = [];
  private readonly plan: Plan;
  /** Bytes of a number of the shifted matrix. */
  private readonly number: number;

  constructor(
    private readonly whole: Whole,
    private readonly task: EliminationTask,
    private readonly cut: Cut,
  ) {
    this.plan = planOf(whole.pencil, task);
    this.number = this.plan.complex ? 16 : 8;
    cut.regions.forEach((_, index) => this.sizes.push(this.measure(whole.analysis, index)));
  }

  piece(name: string): number {
    const [kind, part] = name.split("-");
    return this.sizes[Number(part)].pieces[kind as PieceKind];
  }

  /** The kernels' heap. */
  heap(step: Step): number {
    return HEAP_MARGIN * this.leastHeap(step);
  }

  private leastHeap({ step, part, reads }: Step): number {
    if (step === "end") {
      const restored = ({ pieces }: Sizes, k: number): number =>
        this.stacks(k, "nothing") + pieces.factor;
      return this.cut.isTiled ? Math.max(...this.sizes.map(restored)) : 0;
    }
    if (!this.cut.isTiled) {
      const isSubtree = this.cut.regions[part].children.length === 0;
      return this.stacks(part, keepFor(this.task, step, isSubtree));
    }
    const { tiles } = this.sizes[part];
    const taken = reads.filter((name) => !name.startsWith("factor"));
    return this.stacks(part, "factor") + (step === "up" ? 1 : 2) * tiles + this.sum(taken);
  }

  /** All that a stage holds at its peak, the pieces that it reads and writes included. */
  bytes(stage: Step): number {
    const { step, part, reads, writes } = stage;
    if (step !== "end")
      return this.heap(stage) + this.working(part, step) + this.sum([...reads, ...writes]);
    const { pattern, mirror, parent } = this.whole.analysis;
    const isCount = this.task.kind === "count";
    const elements = this.task.kind === "inversion" && this.task.elements ? 1 : 0;
    const gathered =
      40 * parent.length +
      (isCount ? 0 : (2 * this.number + 8) * pattern.size) +
      elements * this.number * mirror.length;
    if (!this.cut.isTiled) return gathered + this.sum(reads);
    const streamed = Math.max(
      ...this.sizes.map(({ pieces }, k) => pieces.factor + 3 * this.working(k, "down")),
    );
    const check = this.number * (TILED_VECTORS * pattern.size + 2 * mirror.length);
    return gathered + check + streamed + this.heap(stage);
  }

  isOfSubtree({ step, part }: Step): boolean {
    return step !== "end" && this.cut.regions[part].children.length === 0;
  }

  sum(pieces: readonly string[]): number {
    return pieces.reduce((sum, name) => sum + this.piece(name), 0);
  }

  private stacks(part: number, keep: Plan["keep"]): number {
    const { branch, tiled, sites } = this.sizes[part];
    return 8 * (fixedDoubles(sites) + stackDoubles(branch, { ...this.plan, keep, tiled }));
  }

  /** The part itself, its shifted copy and its G. */
  private working(part: number, step: Step["step"]): number {
    const { sites, entries, branch } = this.sizes[part];
    const { pencil } = this.whole;
    const values = [pencil.h.re, pencil.h.im, pencil.s?.re, pencil.s?.im].filter(Boolean).length;
    const matrices = Number(needsCopy(pencil, this.plan)) + Number(step !== "up");
    const perEntry = BYTES.entry + 8 * values + matrices * this.number;
    // Finding a part's entries takes an index for each site of the whole.
    const index = 4 * this.whole.analysis.pattern.size;
    return (
      perEntry * entries +
      BYTES.site * sites +
      BYTES.block * branch.blocks.length +
      Math.min(index, 4096 * sites)
    );
  }

  private measure(analysis: Analysis, index: number): Sizes {
    const { plan, cut, task, number } = this;
    const branch = branchOf(analysis, cut, index);
    const layout = cut.isTiled ? tilingOf(analysis, cut.isWide) : undefined;
    const tiled = layout && Uint8Array.from(branch.blocks, (block) => layout.tiled[block]);
    const halo = boundarySize(branch, branch.blocks.length - 1);
    const entryBytes = 8 * entryDoubles(plan);
    let [panels, tiles, reaching] = [0, 0, 0];
    for (let block = 0; block < branch.blocks.length; block++) {
      if (isStub(branch, block)) continue;
      const [interior, boundary] = [interiorSize(branch, block), boundarySize(branch, block)];
      if (!layout || !tiled?.[block]) {
        const rows = boundary + Math.min(interior, interior / 2 + PANEL_WIDTH);
        panels += entryBytes * doublesOf(Math.ceil(rows), interior, false);
        continue;
      }
      tiles += entryBytes * expectedEntriesOf(interior, boundary, layout.widest);
      reaching +=
        (entryBytes *
          expectedEntriesOf(interior, boundary, layout.widest) *
          Math.min(boundary, halo)) /
        (interior + boundary);
    }

    const { children } = cut.regions[index];
    const sites = branch.blockStart[branch.blocks.length] + (layout ? 2 : 1) * halo;
    const entries = (sites * analysis.mirror.length) / analysis.pattern.size;
    const hasElements = task.kind === "inversion" && (task.elements || cut.isTiled);
    const rows =
      44 * branch.blocks.length +
      (task.kind === "count" ? 0 : (2 * number + 12) * sites) +
      (hasElements ? (number + 4) * entries : 0);
    const square = 8 * packedDoubles(halo, plan);
    const inherited = children.reduce((sum, child) => sum + this.sizes[child].pieces.schur, 0);
    const pieces = layout
      ? {
          schur:
            halo &&
            reaching + Math.max(inherited / 2, entryBytes * halo * Math.min(halo, PATCH_ENTRIES)),
          factor: panels + tiles,
          inverse: entryBytes * expectedEntriesOf(halo, 0, layout.widest),
          rows,
        }
      : { schur: square, factor: children.length > 0 ? panels : 0, inverse: square, rows };
    return { branch, tiled, sites, entries, pieces, tiles };
  }
}
