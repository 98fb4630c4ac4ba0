import { corner, type View } from "../kernels/core.js";
import { TRANSPOSE_A } from "../kernels/kernels.js";
import type { Determinant } from "./determinant.js";
import { swapColumns, swapRows, undoExchanges, type Exchange } from "./exchange.js";
import {
  extendInverse,
  loadPanel,
  nextWidth,
  sweepPanel,
  updateFront,
  type Step,
} from "./panel.js";
import { PivotSearch } from "./pivoting.js";
import type { Plan } from "./plan.js";
import { PIVOTS, type Workspace } from "./workspace.js";

/** Columns `start … start + width` of a front, eliminated after some exchanges. */
export interface Panel {
  readonly start: number;
  /** 0 for the exchanges that follow a block's last pivot. */
  readonly width: number;
  readonly exchanges: readonly Exchange[];
  /** The depths of the swept panels in the factor; see panel.ts. */
  readonly k: number;
  readonly u: number;
}

const NO_EXCHANGES: readonly Exchange[] = [];

/** The dense work inside one block: its interior is eliminated, and restored, panel by panel. */
export class FrontFactor {
  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
  ) {}

  /**
   * Eliminates as much of the interior as is stable, leaving the Schur complement behind it, but for
   * its last `idle` × `idle` entries.
   */
  eliminate(
    front: View,
    size: number,
    interior: number,
    determinant: Determinant,
    { isLast = false, idle = 0 } = {},
  ): Panel[] {
    const { workspace } = this;
    const { core } = workspace;
    const { symmetric, pivoting, keep } = this.plan;
    const panels: Panel[] = [];
    let search: PivotSearch | undefined;

    for (let start = 0; start < interior;) {
      let width = nextWidth(interior - start);
      if (search || !this.sweepInOrder(this.step(front, size, start, width), determinant)) {
        const pivoted = { view: front, size, interior, symmetric, pivoting, isLast };
        search ??= new PivotSearch(workspace, pivoted, start, determinant);
        width = search.next();
        if (width > 0) {
          const swept = workspace.panelAt(workspace.pushPanel(size - start, width), size - start);
          core.copy(size - start, width, 0, search.window, swept);
        }
      }
      const exchanges = search?.exchanges.splice(0) ?? NO_EXCHANGES;
      if (width === 0) {
        panels.push({ start, width, exchanges, k: 0, u: 0 });
        break;
      }
      const step = this.step(front, size, start, width);
      const k = workspace.factorDepth;
      updateFront(core, step, workspace.panelAt(k, step.rows), idle);

      if (keep === "nothing") workspace.factorDepth = 0;
      const u = symmetric || keep === "nothing" ? k : this.sweepTranspose(step, search?.pairs);
      panels.push({ start, width, exchanges, k, u });
      start += width;
    }
    return panels;
  }

  /** Given G on the Schur complement, at the front's end, fills in G on the whole front. */
  invert(front: View, size: number, panels: readonly Panel[]): void {
    const { workspace } = this;
    const { core } = workspace;
    for (let p = panels.length - 1; p >= 0; p--) {
      const { start, width, exchanges, k, u } = panels[p];
      const step = this.step(front, size, start, width);
      if (width > 0) {
        extendInverse(core, step, workspace.panelAt(k, step.rows), workspace.panelAt(u, step.rows));
      }
      if (exchanges.length > 0) undoExchanges(core, step.front, step.rows, start, exchanges);
    }
  }

  private step(front: View, size: number, start: number, width: number): Step {
    const { symmetric } = this.plan;
    return { front: corner(front, start, start), rows: size - start, width, symmetric };
  }

  /** Adds the panel to the factor as its columns lie, if the plan allows and nothing grows. */
  private sweepInOrder(step: Step, determinant: Determinant): boolean {
    const { mostGrowth } = this.plan;
    if (mostGrowth === 0) return false;
    const { workspace } = this;
    const { core, factorDepth } = workspace;
    const swept = workspace.panelAt(workspace.pushPanel(step.rows, step.width), step.rows);
    loadPanel(core, step, swept);
    if (!sweepPanel(core, step, swept, mostGrowth)) {
      workspace.factorDepth = factorDepth;
      return false;
    }
    for (let t = 0; t < step.width; t++) {
      determinant.multiply(core.heap[PIVOTS + 2 * t], core.heap[PIVOTS + 2 * t + 1]);
    }
    return true;
  }

  /** `pairs` are where 2 × 2 pivots start. Each is swept on its two off-diagonal entries. */
  private sweepTranspose({ front, rows, width }: Step, pairs: readonly number[] = []): number {
    const { workspace } = this;
    const { core } = workspace;
    const u = workspace.pushPanel(rows, width);
    const panel = workspace.panelAt(u, rows);
    core.copy(rows, width, TRANSPOSE_A, front, panel);
    for (const place of pairs) swapRows(core.heap, panel, width, place, place + 1);
    sweepPanel(core, { rows, width, symmetric: false }, panel);
    for (const place of pairs) swapColumns(core.heap, panel, rows, place, place + 1);
    return u;
  }
}
