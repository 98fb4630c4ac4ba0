import { mapParts, addTo, type Values } from "../complex.js";
import type { Inversion } from "../hierarchy/inversion.js";
import { Substitution } from "../hierarchy/substitution.js";

const MOST_REFINEMENTS = 4;

/**
 * Solves with the scaled matrix of an inversion, for blocks laid out as in `solveBlock`. The factor
 * holds inverses of its pivot blocks, so beside a level it leaves residuals that need refining.
 */
export class BlockSolver {
  private readonly substitution: Substitution;
  private correction?: Values;

  /**
   * `work` is as long as any block. A residual above `allowed`, beside the solution's largest
   * element, is refined; M's entries are near 1.
   */
  constructor(
    private readonly inversion: Inversion,
    private readonly work: Values,
    private readonly allowed: number,
  ) {
    this.substitution = new Substitution(inversion.hierarchy);
  }

  /** Returns false if the factor is too rough for refining to mend. */
  solve(b: Values, x: Values, count: number): boolean {
    const { work, substitution } = this;
    work.re.set(b.re);
    work.im?.set(b.im ?? []);
    substitution.solveBlock(work, x, count);
    for (let step = 0, before = Infinity; ; step++) {
      // The first and the last vector stand for all.
      const error = Math.max(this.residual(b, x, count, 0), this.residual(b, x, count, count - 1));
      if (error <= this.allowed) return true;
      if (!(error < before / 2) || step === MOST_REFINEMENTS) return false;
      before = error;
      for (let k = 1; k < count - 1; k++) this.residual(b, x, count, k);
      this.correction ??= mapParts(work, (part) => part.slice());
      substitution.solveBlock(work, this.correction, count);
      addTo(x, this.correction);
    }
  }

  /** Leaves b − Mx of vector k in `work`, and returns its size beside x. */
  private residual(b: Values, x: Values, count: number, k: number): number {
    const { size, rowStart, columns } = this.inversion.hierarchy.analysis.pattern;
    const { re, im } = this.inversion.matrix;
    const { work } = this;
    let [worst, largest] = [0, Number.MIN_VALUE];
    for (let i = 0, at = k; i < size; i++, at += count) {
      let sumRe = b.re[at];
      let sumIm = b.im ? b.im[at] : 0;
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        const from = columns[e] * count + k;
        sumRe -= re[e] * x.re[from];
        if (!im || !x.im) continue;
        sumRe += im[e] * x.im[from];
        sumIm -= re[e] * x.im[from] + im[e] * x.re[from];
      }
      work.re[at] = sumRe;
      if (work.im) work.im[at] = sumIm;
      worst = Math.max(worst, Math.abs(sumRe) + Math.abs(sumIm));
      largest = Math.max(largest, Math.abs(x.re[at]) + (x.im ? Math.abs(x.im[at]) : 0));
    }
    return worst / largest;
  }
}
