/** M(k) = Σ_R M(R) exp(2πi k·R), for many k at a time. */
import { cached } from "../../support/cached.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import type { Core, View } from "../kernels/core.js";
import { OVERWRITE } from "../kernels/kernels.js";
import { zeros, type Dense } from "./matrix.js";
import { cellsOf, type Cells, type PeriodicTerms } from "./periodic-terms.js";

/** Each R as three steps along the axes. */
interface Steps {
  /** Each distinct axis and distance along it, as a pair. */
  readonly steps: Int32Array;
  /** For each R, twice the number of each of its steps, and 1 more if it goes back. */
  readonly stepsOf: Int32Array;
}

function stepsTo({ offsets }: Cells): Steps {
  const numbers = new Map<string, number>();
  const numberOf = (d: number, axis: number): number =>
    2 * cached(numbers, `${axis},${Math.abs(d)}`, () => numbers.size) + Number(d < 0);
  const stepsOf = Int32Array.from(offsets.flatMap((offset) => offset.map(numberOf)));
  const steps = Int32Array.from([...numbers.keys()].flatMap((key) => key.split(",").map(Number)));
  return { steps, stepsOf };
}

/** The k-points that are summed together, and the columns of the table of M(R), or 0 without one. */
function shapeOf(terms: PeriodicTerms, size: number): { batch: number; columns: number } {
  const { offsets, ofTerm } = cellsOf(terms);
  const count = offsets.length;
  // A product may drop tiny operands.
  const isFull =
    count * size ** 2 <= 4 * ofTerm.length && terms.values.some((x) => Math.abs(x) > 1e-100);
  // A batch stays in the cache, but a table should not be read for fewer than eight.
  const inCache = Math.floor(2 ** 15 / Math.max(size ** 2, count));
  const batch = Math.max(isFull ? Math.min(8, count) : 1, Math.min(32, inCache));
  return { batch, columns: isFull ? count : 0 };
}

/** The room that `BlochSums` takes. */
export function sumDoubles(terms: PeriodicTerms, size: number): number {
  const { batch, columns } = shapeOf(terms, size);
  return (
    doublesOf(size ** 2, batch + columns, true) +
    doublesOf(cellsOf(terms).offsets.length, batch, true)
  );
}

/** Where most elements of each M(R) are there, the sums are one matrix product. */
export class BlochSums {
  /** The Hermitian part of the latest M(k). */
  readonly matrix: Dense;
  private readonly core: Core;
  private readonly cells: Cells & Steps & { count: number };
  private readonly batch: number;
  private readonly table?: View;
  private readonly phases: View;
  /** Each column is one M(k), by rows, as terms are usually listed. So is each M(R) of `table`. */
  private readonly sums: View;
  private readonly factors: Float64Array;

  /** Pushes its room. */
  constructor(
    workspace: Workspace,
    private readonly terms: PeriodicTerms,
    size: number,
  ) {
    const { batch, columns } = shapeOf(terms, size);
    this.core = workspace.core;
    const cells = cellsOf(terms);
    this.cells = { ...cells, ...stepsTo(cells), count: cells.offsets.length };
    this.batch = batch;
    this.matrix = zeros(size, size);
    this.factors = new Float64Array(2 * this.cells.steps.length);
    this.phases = workspace.push(this.cells.count, batch);
    this.sums = workspace.push(size ** 2, batch);
    if (columns === 0) return;
    const { at, stride, imag } = (this.table = workspace.push(size ** 2, columns));
    const [{ heap }, { places, values }, { ofTerm }] = [this.core, terms, this.cells];
    heap.fill(0, at, at + stride * columns);
    for (let term = 0; term < ofTerm.length; term++) {
      const to = at + ofTerm[term] * stride + places[5 * term + 3] * size + places[5 * term + 4];
      heap[to] += values[2 * term];
      heap[to + imag] += values[2 * term + 1];
    }
  }

  /** Writes `matrix`, and returns the largest part of any element of M − M†. Points come in order from 0. */
  sumAt(waves: Float64Array, point: number): number {
    const column = point % this.batch;
    if (column === 0) this.sumFrom(waves, point);
    const { heap } = this.core;
    const { rows, re, im } = this.matrix;
    const real = this.sums.at + column * this.sums.stride;
    const imaginary = real + this.sums.imag;
    let defect = 0;
    for (let j = 0; j < rows; j++) {
      for (
        let below = j + j * rows, above = below;
        below < (j + 1) * rows;
        below++, above += rows
      ) {
        const x = heap[real + above] - heap[real + below];
        const y = heap[imaginary + below] + heap[imaginary + above];
        if (Math.abs(x) > defect) defect = Math.abs(x);
        if (Math.abs(y) > defect) defect = Math.abs(y);
        re[above] = re[below] = heap[real + above] - x / 2;
        im[above] = -(im[below] = heap[imaginary + above] - y / 2);
      }
    }
    return defect;
  }

  private sumFrom(waves: Float64Array, first: number): void {
    const { core, cells, phases, sums, table } = this;
    const { rows } = this.matrix;
    const count = Math.min(this.batch, waves.length / 3 - first);
    for (let column = 0; column < count; column++) this.writePhases(waves, first + column, column);
    if (table) return core.multiply(rows ** 2, count, cells.count, OVERWRITE, table, phases, sums);
    const { heap } = core;
    const { places, values } = this.terms;
    heap.fill(0, sums.at, sums.at + count * sums.stride);
    for (let column = 0; column < count; column++) {
      const from = phases.at + column * phases.stride;
      const start = sums.at + column * sums.stride;
      for (let term = 0; term < cells.ofTerm.length; term++) {
        const cos = heap[from + cells.ofTerm[term]];
        const sin = heap[from + phases.imag + cells.ofTerm[term]];
        const to = start + places[5 * term + 3] * rows + places[5 * term + 4];
        heap[to] += values[2 * term] * cos - values[2 * term + 1] * sin;
        heap[to + sums.imag] += values[2 * term] * sin + values[2 * term + 1] * cos;
      }
    }
  }

  /** exp(2πi k·R), as a product of one factor for each axis. */
  private writePhases(waves: Float64Array, point: number, column: number): void {
    const { factors, phases } = this;
    const { count, steps, stepsOf } = this.cells;
    const { heap } = this.core;
    for (let s = 0; s < steps.length; s += 2) {
      const at = 3 * point + steps[s];
      // On a mesh, only the last axis moves from most points to the next.
      if (point > 0 && waves[at] === waves[at - 3]) continue;
      const turns = waves[at] * steps[s + 1];
      const rest = turns - Math.round(turns);
      // Half a turn is exactly real, so that a real cell's H(k) is.
      const isReal = rest === 0 || rest === -0.5;
      factors[2 * s] = factors[2 * s + 2] = isReal ? 1 + 4 * rest : Math.cos(2 * Math.PI * rest);
      factors[2 * s + 1] = isReal ? 0 : Math.sin(2 * Math.PI * rest);
      factors[2 * s + 3] = -factors[2 * s + 1];
    }
    for (let cell = 0, at = phases.at + column * phases.stride; cell < count; cell++, at++) {
      const x = 2 * stepsOf[3 * cell];
      const y = 2 * stepsOf[3 * cell + 1];
      const z = 2 * stepsOf[3 * cell + 2];
      const re = factors[x] * factors[y] - factors[x + 1] * factors[y + 1];
      const im = factors[x] * factors[y + 1] + factors[x + 1] * factors[y];
      heap[at] = re * factors[z] - im * factors[z + 1];
      heap[at + phases.imag] = re * factors[z + 1] + im * factors[z];
    }
  }
}
