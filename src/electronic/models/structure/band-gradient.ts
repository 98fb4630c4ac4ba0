/** The forces of the bonds: dF = Tr P dH − Tr W dS, for any rule, by central differences of its blocks. */
import { findEntry, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import type { CheckedAtoms } from "./atoms.js";
import type { Gradient } from "./gradient.js";
import { forEachPair, type Neighbour } from "./neighbours.js";
import { isWithin, type BlockRule, type BondRule } from "./rule.js";

/** In ångström. The differences are then right to about 1e-9 of the elements. */
const STEP = 1e-5;

/** P and W at one k, in turns for each cell, with its share of the zone. Their pattern holds whole blocks. */
export interface WaveMatrices {
  readonly k: readonly number[];
  readonly share: number;
  readonly p: SparseMatrix;
  readonly w?: SparseMatrix;
  /** Set where they are P(R) and W(R), for the bonds to this cell alone. */
  readonly cell?: readonly number[];
}

export interface Bonded {
  readonly atoms: CheckedAtoms;
  readonly rule: BondRule;
  /** Atom a has the sites from `start[a]` up to `start[a + 1]`. */
  readonly start: Int32Array;
  /** The number by which the rule knows each atom, if not its own. */
  readonly originals?: Int32Array;
  /** H holds S_ij (V_a + V_b)/2 beside what the rule gives. */
  readonly potential?: Float64Array;
}

export function addBandGradient(
  gradient: Gradient,
  { atoms, rule, start, originals, potential }: Bonded,
  waves: readonly WaveMatrices[],
): void {
  const widest = start.reduce((most, end, atom) => Math.max(most, end - (start[atom - 1] ?? 0)));
  const [block, ofH, ofS] = [0, 1, 2].map(() => new Float64Array(widest ** 2));
  const moved: Neighbour = { atom: 0, i: 0, j: 0, k: 0, r: 0, dx: 0, dy: 0, dz: 0 };
  const slopes = new Float64Array(3);
  const longest = Math.max(...rule.cutoffs);

  const contracted = (
    part: BlockRule,
    atom: number,
    weights: Float64Array,
    count: number,
  ): number => {
    let sum = 0;
    if (part(atom, moved, block)) for (let e = 0; e < count; e++) sum += weights[e] * block[e];
    return sum;
  };
  forEachPair(atoms, longest, (atom, pair) => {
    if (!isWithin(pair.r, longest)) return;
    const [rows, columns] = [
      start[atom + 1] - start[atom],
      start[pair.atom + 1] - start[pair.atom],
    ];
    const count = rows * columns;
    const mean = potential ? (potential[atom] + potential[pair.atom]) / 2 : 0;
    for (let e = 0; e < count; e++) ofH[e] = ofS[e] = 0;
    for (const { k, share, p, w, cell } of waves) {
      if (cell && (cell[0] !== pair.i || cell[1] !== pair.j || cell[2] !== pair.k)) continue;
      // The bond and its reverse each take Re P̄_ij exp(2πi k·R).
      const angle = 2 * Math.PI * (k[0] * pair.i + k[1] * pair.j + k[2] * pair.k);
      const cos = 2 * share * (angle ? Math.cos(angle) : 1);
      const sin = angle && 2 * share * Math.sin(angle);
      for (let row = 0, e = 0; row < rows; row++) {
        const first = findEntry(p, start[atom] + row, start[pair.atom]);
        for (let at = first; first >= 0 && at < first + columns; at++, e++) {
          const weight = cos * p.re[at] + (p.im ? sin * p.im[at] : 0);
          ofH[e] += weight;
          if (w) ofS[e] += mean * weight - cos * w.re[at] - (w.im ? sin * w.im[at] : 0);
        }
      }
    }
    // A rule may jump at a cutoff, so the differences keep to the pair's own side of it.
    let stretch = 1;
    for (const cutoff of rule.cutoffs)
      if (Math.abs(pair.r - cutoff) < 2 * STEP)
        stretch += (isWithin(pair.r, cutoff) ? -2 : 2) * (STEP / pair.r);
    const own = originals ? originals[atom] : atom;
    moved.atom = originals ? originals[pair.atom] : pair.atom;
    slopes.fill(0);
    for (let trial = 0; trial < 6; trial++) {
      const [axis, step] = [trial >> 1, trial & 1 ? STEP : -STEP];
      moved.dx = stretch * pair.dx + (axis === 0 ? step : 0);
      moved.dy = stretch * pair.dy + (axis === 1 ? step : 0);
      moved.dz = stretch * pair.dz + (axis === 2 ? step : 0);
      moved.r = Math.sqrt(moved.dx ** 2 + moved.dy ** 2 + moved.dz ** 2);
      const overlap = rule.overlap ? contracted(rule.overlap, own, ofS, count) : 0;
      slopes[axis] += (contracted(rule.hamiltonian, own, ofH, count) + overlap) / (2 * step);
    }
    gradient.addPair(atom, pair, slopes[0], slopes[1], slopes[2]);
  });
}
