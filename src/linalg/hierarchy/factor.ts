import { corner, type View } from "../kernels/core.js";
import { TRANSPOSE_A } from "../kernels/kernels.js";
import type { Determinant } from "./determinant.js";
import { swapColumns, swapRows, type Exchange } from "./exchange.js";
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

  /** Eliminates as much of the interior as is stable, leaving the Schur complement behind it. */
  eliminate(front: View, size: number, interior: number, determinant: Determinant): Panel[] {
    const { workspace } = this;
    const { core } = workspace;
    const { symmetric, pivoting, keep } = this.plan;
    const search =
      pivoting === "none"
        ? undefined
        : new PivotSearch(
            workspace,
            { view: front, size, interior, symmetric, pivoting },
            determinant,
          );
    const panels: Panel[] = [];

    for (let start = 0; start < interior;) {
      const width = search ? search.next() : nextWidth(interior - start);
      const exchanges = search?.exchanges.splice(0) ?? NO_EXCHANGES;
      if (width === 0) {
        panels.push({ start, width, exchanges, k: 0, u: 0 });
        break;
      }
      const step = this.step(front, size, start, width);
      const k = workspace.pushPanel(step.rows, width);
      const swept = workspace.panelAt(k, step.rows);
      if (search) {
        core.copy(step.rows, width, 0, search.window, swept);
      } else {
        loadPanel(core, step, swept);
        sweepPanel(core, step.rows, swept, 0, width);
        for (let t = 0; t < width; t++) {
          determinant.multiply(core.heap[PIVOTS + 2 * t], core.heap[PIVOTS + 2 * t + 1]);
        }
      }
      updateFront(core, step, swept);

      if (keep === "nothing") workspace.factorDepth = 0;
      const u = symmetric || keep === "nothing" ? k : this.sweepTranspose(step);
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
      // (PMQ)⁻¹ = QᵀGPᵀ: exchanged rows of M are exchanged columns of G.
      for (let x = exchanges.length - 1; x >= 0; x--) {
        const { a, b, rowsOnly } = exchanges[x];
        swapColumns(core.heap, step.front, step.rows, a - start, b - start);
        if (!rowsOnly) swapRows(core.heap, step.front, step.rows, a - start, b - start);
      }
    }
  }

  private step(front: View, size: number, start: number, width: number): Step {
    const { symmetric } = this.plan;
    return { front: corner(front, start, start), rows: size - start, width, symmetric };
  }

  private sweepTranspose({ front, rows, width }: Step): number {
    const { workspace } = this;
    const u = workspace.pushPanel(rows, width);
    const panel = workspace.panelAt(u, rows);
    workspace.core.copy(rows, width, TRANSPOSE_A, front, panel);
    sweepPanel(workspace.core, rows, panel, 0, width);
    return u;
  }
}
