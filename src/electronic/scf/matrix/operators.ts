// Each variable is the mean of an operator, x_k = Tr P O_k, and the mean field is Σ (∂E/∂x_k) O_k.
// One table of the O_k gives both, so a potential is always the slope of its energy.
import type { Values } from "../../../linalg/complex.js";
import { findEntry, type SparsePattern } from "../../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { cached } from "../../../support/cached.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { eachElement, HOME, type Basis, type Visit } from "./basis.js";
import { hasPairs, type Variables } from "./variables.js";

type Add = (k: number, ...element: Parameters<Visit>) => void;

/** With pairing, row a becomes the electron 2a and the hole 2a + 1. */
export class Operators {
  readonly rows: number;
  readonly isPaired: boolean;
  readonly cells: (readonly number[])[] = [HOME];
  /** The patterns of all cells, one below the other. Its entries are the slots. */
  readonly pattern: SparsePattern;
  /** What a slot counts for in a trace. Holes say nothing that electrons do not. */
  private readonly weights: Float32Array;
  private readonly owners: Int32Array;
  private readonly slots: Int32Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  /** After the variables come two more operators: the bare H, and S. */
  constructor(
    basis: Basis,
    private readonly variables: Variables,
    flips: boolean,
  ) {
    const isPaired = (this.isPaired = hasPairs(variables));
    const size = (this.rows = basis.orbitalOf.length * (isPaired ? 2 : 1));
    let count = 0;
    listElements(basis, variables, flips, () => count++);
    requireMemory(64 * count, `a mean field of ${size} rows`);
    const [owners, rows, columns] = [0, 1, 2].map(() => new Int32Array(count));
    const [re, im] = [0, 1].map(() => new Float64Array(count));
    const numbers = new Map([[HOME.join(), 0]]);
    let t = 0;
    listElements(basis, variables, flips, (k, a, b, cell, x, y) => {
      const block = basis.mesh ? cached(numbers, cell.join(), () => this.cells.push(cell) - 1) : 0;
      owners[t] = k;
      rows[t] = block * size + a;
      columns[t] = b;
      re[t] = x;
      im[t++] = y;
    });
    const all = fromTriplets({ size: size * this.cells.length, rows, columns, re });
    this.pattern = { size: all.size, rowStart: all.rowStart, columns: all.columns.slice() };
    this.weights = new Float32Array(all.columns.length);
    for (t = 0; t < count; t++) {
      const holes = isPaired ? (rows[t] & 1) + (columns[t] & 1) : 0;
      rows[t] = findEntry(all, rows[t], columns[t]);
      this.weights[rows[t]] = basis.spin * (1 - holes / 2);
    }
    [this.owners, this.slots, this.re, this.im] = [owners, rows, re, im];
  }

  /** H − μS + Σ v_k O_k on the slots, and minus its conjugate for the holes. */
  hamiltonian(slopes: Float64Array, mu: number): Values {
    const factors = new Float64Array(slopes.length + 2);
    factors.set(slopes);
    factors.set([1, -mu], slopes.length);
    return this.sum(factors);
  }

  /** S, and its conjugate for the holes. */
  overlap(): Values {
    const { re, im } = this.sum(new Float64Array(this.variables.length + 2).fill(1, -1));
    const turned = (part: Float64Array): Float64Array =>
      part.map((value, slot) => (this.weights[slot] ? value : -value));
    return { re: turned(re), ...(im && { im: turned(im) }) };
  }

  /** The variables in a density matrix on the slots, and Tr PH for the bare H. */
  means(p: Values): { output: Float64Array; band: number } {
    const { owners, slots, weights, re, im, variables } = this;
    const x = new Float64Array(variables.length + 2);
    for (let t = 0; t < slots.length; t++) {
      const slot = slots[t];
      x[owners[t]] += weights[slot] * (re[t] * p.re[slot] + (p.im ? im[t] * p.im[slot] : 0));
    }
    return { output: x.slice(0, -2), band: x[variables.length] };
  }

  private sum(factors: Float64Array): Values {
    const { owners, slots } = this;
    const [re, im] = [0, 1].map(() => new Float64Array(this.weights.length));
    for (let t = 0; t < slots.length; t++) {
      re[slots[t]] += factors[owners[t]] * this.re[t];
      im[slots[t]] += factors[owners[t]] * this.im[t];
    }
    return im.some(Boolean) ? { re, im } : { re };
  }
}

/** The elements of every operator. Without `flips`, none turns a spin over. */
function listElements(basis: Basis, variables: Variables, flips: boolean, add: Add): void {
  const { up, down, orbitalOf, isSplit, spin, h, s, mesh } = basis;
  const { parts, orbitals, bonds, length } = variables;
  const back = (cell: readonly number[]): readonly number[] =>
    mesh ? cell.map((n) => 0 - n) : cell;
  const withAdjoint =
    (to: Add): Add =>
    (k, a, b, cell, re, im) => {
      to(k, a, b, cell, re, im);
      to(k, b, a, back(cell), re, -im);
    };
  const normal: Add = hasPairs(variables)
    ? (k, a, b, cell, re, im) => {
        add(k, 2 * a, 2 * b, cell, re, im);
        add(k, 2 * a + 1, 2 * b + 1, cell, -re, im);
      }
    : add;
  const [hop, anomalous] = [withAdjoint(normal), withAdjoint(add)];
  const singlet: Add = (k, i, j, cell, re, im) => {
    anomalous(k, 2 * up[i], 2 * down[j] + 1, cell, re, im);
    if (isSplit) anomalous(k, 2 * down[i], 2 * up[j] + 1, cell, -re, -im);
  };
  /** Δ_ij = Δ_ji, for the variable's real part, and i times that for its imaginary part. */
  const pair = (k: number, count: number, ...[i, j, cell, re, im]: Parameters<Visit>): void => {
    singlet(k, i, j, cell, re, im);
    singlet(k, j, i, back(cell), re, im);
    singlet(k + count, i, j, cell, -im, re);
    singlet(k + count, j, i, back(cell), -im, re);
  };
  const [moments, pairs, bondDensity, bondPairs] = (
    ["moments", "pairs", "bondDensity", "bondPairs"] as const
  ).map((part) => parts.get(part)?.[0]);

  eachElement(h, (a, b, cell, re, im) => {
    normal(length, a, b, cell, re, im);
    // P is wanted on whole 2 × 2 blocks.
    if (flips) hop(length, up[orbitalOf[a]] + down[orbitalOf[a]] - a, b, cell, 0, 0);
  });
  // What is on a site is Mulliken's share: O = (o S + S o)/2.
  const onSite: Visit = (a, b, cell, re, im) => {
    const i = orbitalOf[a];
    const sign = up[i] === a ? 1 : -1;
    normal(length + 1, a, b, cell, re, im);
    hop(i, a, b, cell, re / 2, im / 2);
    if (moments !== undefined && isSplit) {
      hop(moments + 3 * i + 2, a, b, cell, (sign * re) / 2, (sign * im) / 2);
      if (flips) {
        const other = up[i] + down[i] - a;
        hop(moments + 3 * i, other, b, cell, re / 2, im / 2);
        hop(moments + 3 * i + 1, other, b, cell, (-sign * im) / 2, (sign * re) / 2);
      }
    }
    if (pairs !== undefined && (up[orbitalOf[b]] === b) === sign > 0) {
      pair(pairs + i, orbitals, i, orbitalOf[b], cell, (spin * re) / 8, (-spin * im) / 8);
    }
  };
  if (s) eachElement(s, onSite);
  else for (let a = 0; a < orbitalOf.length; a++) onSite(a, a, HOME, 1, 0);

  const count = bonds.length / 5;
  // ↑↑, ↑↓, ↓↑ and ↓↓ are 0 to 3.
  const blocks = isSplit && flips ? [0, 1, 2, 3] : isSplit || spin === 2 ? [0, 3] : [0];
  for (let bond = 0; bond < count; bond++) {
    const [i, j, ...cell] = bonds.subarray(5 * bond, 5 * bond + 5);
    if (bondPairs !== undefined) pair(bondPairs + bond, count, i, j, cell, 1 / 4, 0);
    if (bondDensity === undefined) continue;
    for (const block of blocks) {
      const [a, b] = [(block & 2 ? down : up)[i], (block & 1 ? down : up)[j]];
      hop(bondDensity + 4 * bond + block, a, b, cell, 0.5 / spin, 0);
      hop(bondDensity + 4 * (count + bond) + block, a, b, cell, 0, 0.5 / spin);
    }
  }
}
