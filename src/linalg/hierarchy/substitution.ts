import type { Values } from "../complex.js";
import { corner, type Core, type View } from "../kernels/core.js";
import { OVERWRITE, TRANSPOSE_B } from "../kernels/kernels.js";
import { ELSEWHERE, interiorSize, type Analysis } from "./analysis.js";
import type { DensePasses } from "./passes.js";
import { childrenOf, ALL } from "./tree.js";

/** A panel of the factor, with the equations (rows) and unknowns (columns) that its places stand for. */
interface Step {
  readonly block: number;
  readonly width: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly k: number;
  readonly u: number;
}

/** Solves M x = b with the factor that an upward pass has kept. */
export class Substitution {
  private readonly steps: Step[] = [];

  constructor(private readonly hierarchy: DensePasses) {
    const { analysis, fronts } = hierarchy;
    const { order, blockStart, boundaryStart, firstDescendant } = analysis;
    const boundary = boundarySites(analysis);
    const passedUp = new Map<number, { rows: Int32Array; columns: Int32Array }>();

    for (let block = 0; block < firstDescendant.length; block++) {
      const rows = new Int32Array(fronts.size(block));
      rows.set(order.subarray(blockStart[block], blockStart[block + 1]), fronts.received[block]);
      rows.set(
        boundary.subarray(boundaryStart[block], boundaryStart[block + 1]),
        fronts.interior(block),
      );
      const columns = rows.slice();
      let at = 0;
      for (const child of childrenOf(firstDescendant, block)) {
        rows.set(passedUp.get(child)?.rows ?? [], at);
        columns.set(passedUp.get(child)?.columns ?? [], at);
        at += fronts.passed[child];
      }

      for (const { start, width, exchanges, k, u } of hierarchy.panelsOf(block)) {
        for (const { a, b, rowsOnly } of exchanges) {
          [rows[a], rows[b]] = [rows[b], rows[a]];
          if (!rowsOnly) [columns[a], columns[b]] = [columns[b], columns[a]];
        }
        this.steps.push({
          block,
          width,
          rows: rows.slice(start),
          columns: columns.slice(start),
          k,
          u,
        });
      }
      const end = fronts.interior(block);
      const from = end - fronts.passed[block];
      if (from < end)
        passedUp.set(block, { rows: rows.slice(from, end), columns: columns.slice(from, end) });
    }
  }

  /**
   * Upwards x(I) = A⁻¹b(I) and b(J) += K·b(I); downwards x(I) += Uᵀx(J). Element (site, k) of `count`
   * vectors lies at site·count + k, and is complex just if the factor is. Overwrites b, and fills x.
   */
  solveBlock(b: Values, x: Values, count: number): void {
    x.re.fill(0);
    x.im?.fill(0);
    this.forward(b, x, count);
    this.backward(x, count);
  }

  /** The upward half of `solveBlock`, which adds to x. */
  forward(b: Values, x: Values, count: number, [first, last] = ALL): void {
    const { workspace } = this.hierarchy;
    const { core } = workspace;
    const { known, product, mover } = this.roomFor(count);
    for (const { block, width, rows, columns, k } of this.steps) {
      if (width === 0 || block < first || block > last) continue;
      mover.gather(b, rows, 0, width, known);
      const panel = workspace.panelAt(k, rows.length);
      core.multiply(count, rows.length, width, TRANSPOSE_B | OVERWRITE, known, panel, product);
      mover.add(product, -1, columns, 0, width, x);
      mover.add(product, 1, rows, width, rows.length, b);
    }
  }

  /** The downward half, once x is known on the sites that the hierarchy left to others. */
  backward(x: Values, count: number, [first, last] = ALL): void {
    const { workspace } = this.hierarchy;
    const { core } = workspace;
    const { known, product, mover } = this.roomFor(count);
    for (const { block, width, columns, u } of this.steps.toReversed()) {
      const rest = columns.length - width;
      if (width === 0 || rest === 0 || block < first || block > last) continue;
      mover.gather(x, columns, width, columns.length, known);
      const panel = corner(workspace.panelAt(u, columns.length), width, 0);
      core.multiply(count, width, rest, OVERWRITE, corner(known, 0, width), panel, product);
      mover.add(product, 1, columns, 0, width, x);
    }
  }

  /** Two matrices above the stack's top. A column of each holds one site's elements. */
  private roomFor(count: number): { known: View; product: View; mover: Mover } {
    const { workspace } = this.hierarchy;
    const longest = this.steps.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    const [known, product] = [workspace.push(count, longest), workspace.push(count, longest)];
    workspace.top = known.at;
    return { known, product, mover: new Mover(workspace.core, count) };
  }
}

/** Moves the elements of `sites[from … to]` between a block of vectors and those columns of a view. */
class Mover {
  constructor(
    private readonly core: Core,
    private readonly count: number,
  ) {}

  // prettier-ignore
  gather({ re, im }: Values, sites: Int32Array, from: number, to: number,
    { at: start, stride, imag }: View): void {
    const { core: { heap }, count } = this;
    for (let i = from; i < to; i++) {
      for (let e = sites[i] * count, end = e + count, at = start + i * stride; e < end; e++, at++) {
        heap[at] = re[e];
        if (im) heap[at + imag] = im[e];
      }
    }
  }

  // prettier-ignore
  add({ at: start, stride, imag }: View, sign: number, sites: Int32Array, from: number, to: number,
    { re, im }: Values): void {
    const { core: { heap }, count } = this;
    for (let i = from; i < to; i++) {
      for (let e = sites[i] * count, end = e + count, at = start + i * stride; e < end; e++, at++) {
        re[e] += sign * heap[at];
        if (im) im[e] += sign * heap[at + imag];
      }
    }
  }
}

/** The site at each place of `placeInParent`. */
function boundarySites(analysis: Analysis): Int32Array {
  const { order, blockStart, parent, boundaryStart, placeInParent } = analysis;
  const sites = new Int32Array(placeInParent.length);
  for (let block = parent.length - 1; block >= 0; block--) {
    const above = parent[block];
    for (let k = boundaryStart[block]; k < boundaryStart[block + 1]; k++) {
      const pastInterior = placeInParent[k] - interiorSize(analysis, above);
      if (above === ELSEWHERE) sites[k] = order[placeInParent[k]];
      else if (pastInterior < 0) sites[k] = order[blockStart[above] + placeInParent[k]];
      else sites[k] = sites[boundaryStart[above] + pastInterior];
    }
  }
  return sites;
}
