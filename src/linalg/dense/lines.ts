import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { broaden, type Line } from "./line-shape.js";

/** Σ w·line(E − ε) at each energy, with a w for each k. With `sites`, times each share. */
export interface LineSum extends Line {
  readonly of: "lines";
  readonly weights: Float64Array;
  readonly energies: Float64Array;
  readonly sites: boolean;
}

/** Energies, and at least so many states, that share a product. */
const RUN = 256;

export const lineDoubles = (size: number): number => 3 * doublesOf(size + RUN, size + RUN, false);

/** Gathers the states of several k, so that their lines meet their shares in one product. */
export class Lines {
  private readonly rows: number;
  private readonly levels: Float64Array;
  private readonly shares: Float64Array;
  private held = 0;

  constructor(
    private readonly sum: LineSum,
    private readonly size: number,
    private readonly sums: Float64Array,
    private readonly workspace: Workspace,
  ) {
    const room = size * Math.ceil(RUN / size);
    this.rows = sum.sites ? size : 1;
    this.levels = new Float64Array(room);
    this.shares = new Float64Array(room * this.rows);
  }

  add(point: number, levels: Float64Array, shares: Float64Array): void {
    const { size, sum, rows, held } = this;
    for (let e = 0; e < size * rows; e++)
      this.shares[held * rows + e] = sum.weights[point] * (sum.sites ? shares[e] : 1);
    for (let n = 0; n < size; n++) this.levels[this.held++] = levels[n];
    if (this.held === this.levels.length) this.flush();
  }

  flush(): void {
    const { workspace, rows, held, shares, sums, sum } = this;
    if (held === 0) return;
    const levels = this.levels.subarray(0, held);
    const add = (point: number, some: Float64Array): void => {
      for (let i = 0; i < rows; i++) sums[point * rows + i] += some[i];
    };
    Array.from(broaden(workspace, { levels, shares, rows }, sum, sum.energies, add));
    this.held = 0;
  }
}
