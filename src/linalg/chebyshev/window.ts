import type { SparsePattern } from "../sparse/matrix.js";
import { Box } from "./box.js";
import { Recurrence } from "./recurrence.js";
import { ABSENT, SiteTable } from "./site-table.js";
import type { ChebyshevResult, ChebyshevTask, LatticePencil } from "./task.js";

/**
 * The diagonal of Σ c_k T_k(X), X = (H − centre)/halfWidth, with every product cut to a radius.
 *
 * Cutting column i of each T_k to a window W around site i is the same as evolving it under the
 * principal submatrix X(W, W). That is Hermitian, with its spectrum inside X's, so the recurrence
 * stays stable, and memory is that of one window. H must be Hermitian with a stored diagonal.
 */
export function truncatedSeries(
  pattern: SparsePattern,
  pencil: LatticePencil,
  task: ChebyshevTask,
): ChebyshevResult {
  const { from, to, coefficients } = task;
  const terms = coefficients.length;
  const steps = Math.ceil(terms / 2);
  const window = new Window(pattern, pencil, task, steps);
  const siteMoments = new Float64Array(2 * steps + 1);
  const diagonal = new Float64Array(to - from);
  const moments = new Float64Array(terms + 1);
  for (let site = from; site < to; site++) {
    window.around(site).evaluate(siteMoments);
    let sum = 0;
    for (let k = terms - 1; k >= 0; k--) sum += coefficients[k] * siteMoments[k];
    diagonal[site - from] = sum;
    for (let k = 0; k <= terms; k++) moments[k] += siteMoments[k];
  }
  return { diagonal, moments };
}

/** Gathers X(W, W), numbering the sites of W breadth first from its centre. */
class Window {
  private readonly recurrence = new Recurrence();
  private readonly numbers = new SiteTable();
  private readonly sites: number[] = [];
  private readonly box?: Box;
  private readonly maxHops: number;
  private size = 0;

  constructor(
    private readonly pattern: SparsePattern,
    private readonly pencil: LatticePencil,
    private readonly task: ChebyshevTask,
    steps: number,
  ) {
    this.box = pencil.lattice && new Box(pencil.lattice, task.radius);
    this.maxHops = this.box ? steps : Math.min(steps, task.radius);
  }

  around(centre: number): Recurrence {
    const { recurrence, numbers, sites } = this;
    recurrence.clear();
    numbers.clear();
    this.box?.moveTo(centre);
    this.size = 0;
    this.numberOf(centre, true);
    for (let hops = 0, next = 0; next < this.size; hops++) {
      const mayGrow = hops < this.maxHops;
      for (const shellEnd = this.size; next < shellEnd; next++) {
        if (this.pencil.h.im) this.gatherComplexRow(sites[next], this.pencil.h.im, mayGrow);
        else this.gatherRealRow(sites[next], mayGrow);
      }
      recurrence.endShell();
    }
    return recurrence;
  }

  /** A site's number in the window, or ABSENT. A site first seen here joins if it belongs. */
  private numberOf(site: number, mayGrow: boolean): number {
    const known = this.numbers.get(site);
    if (known !== ABSENT || !mayGrow || this.box?.contains(site) === false) return known;
    this.sites[this.size] = site;
    this.numbers.add(site, this.size);
    return this.size++;
  }

  private gatherRealRow(site: number, mayGrow: boolean): void {
    const { recurrence } = this;
    const { rowStart, columns } = this.pattern;
    const { re } = this.pencil.h;
    const { centre, halfWidth } = this.task;
    recurrence.startRow();
    for (let e = rowStart[site]; e < rowStart[site + 1]; e++) {
      const value = columns[e] === site ? re[e] - centre : re[e];
      const column = value === 0 ? ABSENT : this.numberOf(columns[e], mayGrow);
      if (column !== ABSENT) recurrence.set(column, value / halfWidth);
    }
  }

  /** A + iB acts on interleaved real and imaginary parts as the symmetric [A −B; B A]. */
  private gatherComplexRow(site: number, im: Float64Array, mayGrow: boolean): void {
    const { recurrence } = this;
    const { rowStart, columns } = this.pattern;
    const { re } = this.pencil.h;
    const { centre, halfWidth } = this.task;
    for (let part = 0; part < 2; part++) {
      recurrence.startRow();
      for (let e = rowStart[site]; e < rowStart[site + 1]; e++) {
        const a = columns[e] === site ? re[e] - centre : re[e];
        const b = part === 0 ? -im[e] : im[e];
        const column = a === 0 && b === 0 ? ABSENT : this.numberOf(columns[e], mayGrow);
        if (column === ABSENT) continue;
        if (a !== 0) recurrence.set(2 * column + part, a / halfWidth);
        if (b !== 0) recurrence.set(2 * column + 1 - part, b / halfWidth);
      }
    }
  }
}
