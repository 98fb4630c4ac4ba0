import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { OVERWRITE } from "../kernels/kernels.js";
import { writeLines, type Line } from "./line-shape.js";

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
  private readonly weights: Float64Array;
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
    [this.levels, this.weights] = [new Float64Array(room), new Float64Array(room)];
    this.shares = new Float64Array(room * this.rows).fill(1);
  }

  add(point: number, levels: Float64Array, shares: Float64Array): void {
    const { size, sum } = this;
    if (sum.sites) this.shares.set(shares, this.held * size);
    for (let n = 0; n < size; n++, this.held++) {
      this.levels[this.held] = levels[n];
      this.weights[this.held] = sum.weights[point];
    }
    if (this.held === this.levels.length) this.flush();
  }

  flush(): void {
    const { workspace, rows, held, levels, weights, sums } = this;
    const { energies } = this.sum;
    if (held === 0) return;
    const { complex } = workspace;
    workspace.complex = false;
    const [shares, lines, run] = [
      workspace.push(rows, held),
      workspace.push(held, RUN),
      workspace.push(rows, RUN),
    ];
    const { heap } = workspace.core;
    for (let n = 0, e = 0; n < held; n++)
      for (let i = 0; i < rows; i++)
        heap[shares.at + n * shares.stride + i] = weights[n] * this.shares[e++];
    for (let first = 0, own = levels.subarray(0, held); first < energies.length; first += RUN) {
      const width = Math.min(RUN, energies.length - first);
      for (let j = 0; j < width; j++)
        writeLines(this.sum, energies[first + j], own, heap, lines.at + j * lines.stride);
      workspace.core.multiply(rows, width, held, OVERWRITE, shares, lines, run);
      for (let j = 0, e = first * rows; j < width; j++)
        for (let i = 0; i < rows; i++) sums[e++] += heap[run.at + j * run.stride + i];
    }
    workspace.top = shares.at;
    workspace.complex = complex;
    this.held = 0;
  }
}
