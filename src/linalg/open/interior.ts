import { mapParts, type Values } from "../complex.js";
import { zeros, type Dense } from "../dense/matrix.js";
import type { Analysis } from "../hierarchy/analysis.js";
import { Inversion, planFor } from "../hierarchy/inversion.js";
import type { Pencil } from "../hierarchy/pencil.js";
import type { Plan } from "../hierarchy/plan.js";
import { scaleEntries } from "../hierarchy/scaling.js";
import { childrenOf } from "../hierarchy/tree.js";
import { ascend, descend } from "../hierarchy/walk.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { layOut, type View } from "../kernels/core.js";
import type { ScatteringTask } from "./tasks.js";

/** The wasm product drops operands below 1e-150, so densities pass through it this much larger. */
const MAGNIFIED = 2 ** 500;

/** Pivots on the diagonal keep the elimination Hermitian. Flows need both triangles. */
export function interiorPlan(pencil: Pencil, { shift, densities, flows }: ScatteringTask): Plan {
  const plan = planFor(pencil, { re: shift, im: 0 }, densities === "none" ? "nothing" : "factor");
  return { ...plan, symmetric: plan.symmetric && !flows, pivoting: "diagonal" };
}

/**
 * A Hermitian H − E·S, eliminated up to its root block. That is all in real arithmetic if H is real,
 * since what the exterior adds lies in the root. Its rows are the root's, and then the pivots that
 * were passed up to it, all scaled.
 */
export class Interior {
  /** The Schur complement on those rows. */
  readonly complement: Dense;
  /** The factor by which each row of the root is scaled. */
  readonly scales: Float64Array;
  /** The largest element of the inverse of any pivot block that was kept. */
  largestInverse = 0;
  private readonly inversion: Inversion;
  private readonly root: number;
  /** For each child of the root, the complement's rows that its own stand for. */
  private readonly places = new Map<number, Int32Array>();

  constructor(
    private readonly analysis: Analysis,
    pencil: Pencil,
    task: ScatteringTask,
    workspace: Workspace,
  ) {
    const { parent, order, blockStart, boundaryStart, placeInParent } = analysis;
    const plan = interiorPlan(pencil, task);
    const scratch = (): Values => workspace.kept("matrix", analysis.mirror.length, plan.complex);
    const storage = { workspace, scratch };
    this.inversion = new Inversion(analysis, pencil, { re: task.shift, im: 0 }, plan, storage);
    const { hierarchy, scaling } = this.inversion;
    this.root = parent.length - 1;
    const sites = order.subarray(blockStart[this.root]);
    this.scales = Float64Array.from(sites, (site) => scaling?.rows[site] ?? 1);

    const complements = new Map<number, Float64Array>();
    let size = sites.length;
    for (const block of childrenOf(analysis.firstDescendant, this.root).reverse()) {
      ascend({ analysis, eliminate: (each) => this.eliminate(each) }, { root: block });
      const passed = hierarchy.fronts.passed[block];
      const places = new Int32Array(hierarchy.fronts.schurSize(block));
      for (let k = 0; k < passed; k++) places[k] = size++;
      places.set(placeInParent.subarray(boundaryStart[block], boundaryStart[block + 1]), passed);
      this.places.set(block, places);
      const { at, stride } = hierarchy.popSchur(block);
      complements.set(block, workspace.core.heap.slice(at, at + stride * places.length));
    }

    this.complement = zeros(size, size);
    const { re, im } = this.inversion.matrix;
    this.forRootEntries(size, (entry, at) => {
      this.complement.re[at] = re[entry];
      this.complement.im[at] = im?.[entry] ?? 0;
    });
    for (const [block, data] of complements) {
      this.forChildEntries(block, size, (i, j, stride, imag, at) => {
        const from = plan.symmetric && i < j ? j + i * stride : i + j * stride;
        this.complement.re[at] += data[from];
        if (imag) this.complement.im[at] += data[from + imag];
      });
    }
  }

  get negativePivots(): number {
    return this.inversion.negativePivots;
  }

  /**
   * ΨΨ† on the pattern, for solutions Ψ whose sources lie in the root, from X = ΨΨ† on the
   * complement's rows. It takes one downward pass, however many columns Ψ has. The next call
   * may overwrite the result.
   */
  spread(x: Dense): Values {
    const { analysis } = this;
    const { hierarchy, scaling } = this.inversion;
    const { complex, symmetric } = hierarchy.plan;
    const spread = hierarchy.workspace.kept("inverse", analysis.mirror.length, complex);
    // A real pass carries the symmetric Re X and the antisymmetric Im X as their sum.
    const folds = !complex && !symmetric;
    const real = folds ? x.re.map((re, at) => re + x.im[at]) : x.re;
    for (const block of childrenOf(analysis.firstDescendant, this.root)) {
      const fill = (gJJ: View): void => {
        const { heap } = hierarchy.workspace.core;
        this.forChildEntries(block, x.rows, (i, j, _stride, _imag, at) => {
          heap[gJJ.at + i + j * gJJ.stride] = MAGNIFIED * real[at];
          if (complex) heap[gJJ.at + i + j * gJJ.stride + gJJ.imag] = MAGNIFIED * x.im[at];
        });
      };
      descend(hierarchy, spread, { root: block }, fill);
    }
    mapParts(spread, (part) => {
      for (let e = 0; e < part.length; e++) part[e] /= MAGNIFIED;
      return part;
    });
    this.forRootEntries(x.rows, (entry, at) => {
      spread.re[entry] = real[at];
      if (spread.im) spread.im[entry] = x.im[at];
    });
    if (scaling) scaleEntries(analysis.pattern, spread, scaling.columns, scaling.rows);
    if (!folds) return spread;
    const part = (sign: number): Float64Array =>
      spread.re.map((sum, e) => (sum + sign * spread.re[analysis.mirror[e]]) / 2);
    return { re: part(1), im: part(-1) };
  }

  private eliminate(block: number): void {
    const { hierarchy } = this.inversion;
    const { workspace, fronts } = hierarchy;
    hierarchy.eliminate(block);
    for (const { start, width, k } of hierarchy.panelsOf(block)) {
      if (width === 0) continue;
      const panel = workspace.panelAt(k, fronts.size(block) - start);
      this.largestInverse = Math.max(
        this.largestInverse,
        workspace.core.largest(width, width, panel),
      );
      // The downward pass gives A⁻¹ + K†·X·K, and only the second term is wanted.
      workspace.core.clear(width, width, 0, panel);
    }
  }

  /** Visits the pattern's entries within the root, with their places in a square of `size` rows. */
  private forRootEntries(size: number, visit: (entry: number, at: number) => void): void {
    const { order, blockStart, pattern, placeInFront, mirror } = this.analysis;
    order.subarray(blockStart[this.root]).forEach((site, i) => {
      for (let e = pattern.rowStart[site]; e < pattern.rowStart[site + 1]; e++) {
        if (placeInFront[e] < 0) continue;
        visit(e, i + placeInFront[e] * size);
        visit(mirror[e], placeInFront[e] + i * size);
      }
    });
  }

  /** The same for the elements (i, j) of a child's Schur complement, with that one's layout. */
  private forChildEntries(
    block: number,
    size: number,
    visit: (i: number, j: number, stride: number, imag: number, at: number) => void,
  ): void {
    const places = this.places.get(block) as Int32Array;
    const { stride, imag } = layOut(0, places.length, this.inversion.hierarchy.plan.complex);
    for (let j = 0; j < places.length; j++) {
      for (let i = 0; i < places.length; i++)
        visit(i, j, stride, imag, places[i] + places[j] * size);
    }
  }
}
