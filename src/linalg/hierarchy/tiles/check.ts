import { minusProduct } from "../../sparse/product.js";
import { addTo, mapParts, realProduct, zeros, type Values } from "../../complex.js";
import { rowResiduals } from "../accuracy.js";
import type { ScaledMatrix } from "../inversion.js";
import { tilingOf } from "./tiling.js";

/** A tiled factor, wherever it lies. See `Substitution.solveBlock`; `forward` takes an x of zeros. */
export interface BlockSolving {
  forward(b: Values, x: Values, count: number): void;
  backward(x: Values, count: number): void;
}

/** What random vectors show of a factor F of M + E, for every site. */
export interface Probe {
  /** The largest ‖δG(i,:)‖ of δG = F − M⁻¹, unscaled. It is no less than any element of δG. */
  readonly error: number;
  /** For each site, the unscaled error that it gets from a unit error in the tiles of G. */
  readonly gains: Float64Array;
}

/** Random signs for each site. Their mean square is below a quarter of the true |δG_ii|² once in 10⁵ times. */
const SIGNS = 16;
/** Beyond this relative error, one step of refinement no longer measures it. */
const FIRST_ORDER = 0.05;
/** The gain of a level that weak links hold, for each unit of ‖G(i,:)‖; see `TiledInverse.cutAt`. */
const WEAK_LINK_GAIN = 0.3;
/** Along a given direction, so many random vectors are all this short once in 10⁸ times. */
const INERTIA = { probes: 4, leastShare: 3e-3, mostSteps: 10 };

/** Measures a tiled factor, and what follows from it, against the matrix itself. */
export class Check {
  /** The minimal standard generator, from a fixed seed: a task's result depends on the task alone. */
  private state = 20090301;

  constructor(
    private readonly scaled: ScaledMatrix,
    private readonly factor: BlockSolving,
  ) {}

  /**
   * For v of random signs, (A·v)_i has the mean square ‖A(i,:)‖². So one step of refinement weighs
   * every row of δG. And an error Δ in G's tiles reaches site i as yᵀΔy, where y is row i of the
   * backward substitution from the tiled sites: large where a subtree alone has a level near z.
   */
  probe(coupling: number): Probe {
    const { analysis, plan, scaling } = this.scaled;
    const count = plan.complex ? SIGNS / 2 : SIGNS;
    const v = this.signs(this.zeros(count), analysis.order, scaling?.rows);
    const spare = mapParts(v, (part) => part.slice());
    const x = this.solve(spare, count);
    const change = this.solve(this.minusProduct(v, x, count), count, cleared(spare));
    const [errors, norms] = [change, x].map((block) => rowNorms(block, count));

    const { start, size } = tilingOf(analysis);
    const tiled = [...start].flatMap((at, k) => [...analysis.order.subarray(at, at + size[k])]);
    const y = this.signs(cleared(v), tiled);
    this.factor.backward(y, count);

    let error = length(change) <= FIRST_ORDER * length(x) ? 0 : Infinity;
    const gains = rowNorms(y, count).map((reach, i) => {
      const [row, column] = scaling ? [scaling.rows[i], scaling.columns[i]] : [1, 1];
      error = Math.max(error, column * errors[i]);
      const weak = (WEAK_LINK_GAIN * coupling * norms[i]) / row;
      return row * column * (1 + reach ** 2 + weak);
    });
    return { error, gains };
  }

  /** What each row's residual says of the error near its site, unscaled. Only tiled rows have one. */
  signsOfError(inverse: Values, coupling: number): Float64Array {
    const { analysis, matrix, scaling } = this.scaled;
    return rowResiduals(analysis, matrix, inverse).map((residual, i) => {
      const e = analysis.diagonalEntry[i];
      const own = Math.hypot(
        matrix.re[e] - matrix.shift.re,
        (matrix.im?.[e] ?? 0) - matrix.shift.im,
      );
      const scale = scaling ? scaling.rows[i] * scaling.columns[i] : 1;
      return (scale * residual) / Math.max(2 * coupling, own / 4);
    });
  }

  /** The largest difference, unscaled, between `inverse` and the factor's own columns at some sites. */
  errorAt(sites: readonly number[], inverse: Values): number {
    const { analysis, scaling } = this.scaled;
    const { pattern, mirror } = analysis;
    const count = sites.length;
    const units = this.zeros(count);
    sites.forEach((site, c) => (units.re[site * count + c] = 1));
    const { re, im } = this.solve(units, count);
    let largest = 0;
    sites.forEach((site, c) => {
      for (let e = pattern.rowStart[site]; e < pattern.rowStart[site + 1]; e++) {
        const other = pattern.columns[e];
        const difference = Math.hypot(
          inverse.re[mirror[e]] - re[other * count + c],
          (inverse.im?.[mirror[e]] ?? 0) - (im?.[other * count + c] ?? 0),
        );
        const scale = scaling ? scaling.columns[other] * scaling.rows[site] : 1;
        largest = Math.max(largest, scale * difference);
      }
    });
    return largest;
  }

  /**
   * Whether the factor, which is that of M + E, has the inertia of M. It has if 1 − (M + E)⁻¹M
   * contracts, for then no matrix between the two is singular. Random vectors are iterated until
   * they are shorter than their share of any direction that does not shrink.
   */
  keepsInertia(): boolean {
    const vectors = this.zeros(INERTIA.probes);
    vectors.re.forEach((_, i) => (vectors.re[i] = this.random() - 0.5));
    for (let step = 0, before = Infinity; step < INERTIA.mostSteps; step++) {
      const products = this.minusProduct(this.zeros(INERTIA.probes), vectors, INERTIA.probes);
      const now = length(addTo(vectors, this.solve(products, INERTIA.probes)));
      if (now < INERTIA.leastShare) return true;
      if (!(now < before / 2)) return false;
      before = now;
    }
    return false;
  }

  private random(): number {
    return (this.state = (48271 * this.state) % 2147483647) / 2147483647;
  }

  /** A block of vectors, as `Substitution.solveBlock` lays it out. */
  private zeros(count: number): Values {
    const { analysis, plan } = this.scaled;
    return zeros(count * analysis.pattern.size, plan.complex);
  }

  /** Elements of modulus `sizes[site]`, or 1, with random signs in each part, on these sites. */
  private signs(block: Values, sites: Iterable<number>, sizes?: Float64Array): Values {
    const { re, im } = block;
    const count = re.length / this.scaled.analysis.pattern.size;
    for (const site of sites) {
      const size = (sizes?.[site] ?? 1) * (im ? Math.SQRT1_2 : 1);
      let bits = Math.floor(2 ** SIGNS * this.random());
      for (let at = site * count; at < (site + 1) * count; at++, bits >>= 1) {
        re[at] = size * (2 * (bits & 1) - 1);
        if (im) im[at] = size * (2 * ((bits >>= 1) & 1) - 1);
      }
    }
    return block;
  }

  /** F·b. Overwrites b. */
  private solve(b: Values, count: number, x = this.zeros(count)): Values {
    this.factor.forward(b, x, count);
    this.factor.backward(x, count);
    return x;
  }

  private minusProduct(b: Values, x: Values, count: number): Values {
    return minusProduct(b, this.scaled.analysis.pattern, this.scaled.matrix, x, count);
  }
}

/** The root mean square of each site's elements. */
function rowNorms({ re, im }: Values, count: number): Float64Array {
  const norms = new Float64Array(re.length / count);
  for (let i = 0, at = 0; i < norms.length; i++) {
    let square = 0;
    for (const end = at + count; at < end; at++) square += re[at] ** 2 + (im ? im[at] ** 2 : 0);
    norms[i] = Math.sqrt(square / count);
  }
  return norms;
}

const cleared = (block: Values): Values => mapParts(block, (part) => part.fill(0));

const length = (x: Values): number => Math.sqrt(realProduct(x, x));
