import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import { OVERWRITE } from "../kernels/kernels.js";

/** Σ w η/((E − ε)² + η²) at each energy, with a w for each k. With `sites`, times each share. */
export interface LineSum {
  readonly of: "lines";
  readonly weights: Float64Array;
  readonly energies: Float64Array;
  readonly broadening: number;
  readonly sites: boolean;
}

/** Energies, and at least so many states, that share a product. */
const RUN = 256;

export const lineDoubles = (size: number): number => 3 * doublesOf(size + RUN, size + RUN, false);

/** Gathers the states of several k, so that their Lorentzians meet their shares in one product. */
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
      this.weights[this.held] = sum.weights[point] / sum.broadening;
    }
    if (this.held === this.levels.length) this.flush();
  }

  flush(): void {
    const { workspace, rows, held, levels, weights, sums } = this;
    const { energies, broadening } = this.sum;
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
      for (let i = 0; i < rows; i++) heap[shares.at + n * shares.stride + i] = this.shares[e++];
    for (let first = 0, inverse = 1 / broadening; first < energies.length; first += RUN) {
      const width = Math.min(RUN, energies.length - first);
      for (let j = 0; j < width; j++)
        for (
          let n = 0, at = lines.at + j * lines.stride, energy = energies[first + j];
          n < held;
          n++
        ) {
          const x = (energy - levels[n]) * inverse;
          heap[at + n] = weights[n] / (1 + x * x);
        }
      workspace.core.multiply(rows, width, held, OVERWRITE, shares, lines, run);
      for (let j = 0, e = first * rows; j < width; j++)
        for (let i = 0; i < rows; i++) sums[e++] += heap[run.at + j * run.stride + i];
    }
    workspace.top = shares.at;
    workspace.complex = complex;
    this.held = 0;
  }
}
