/** Selected inversion of an open pencil off the real axis: G = (H − zS + Σ(z))⁻¹ on the finite part. */
import { ComputationError } from "../../support/errors.js";
import { type Complex, type Values } from "../complex.js";
import type { Load } from "../cost/rates.js";
import { Algebra } from "../dense/algebra.js";
import * as dense from "../dense/matrix.js";
import { adjoint, combine, expand, largest, type Dense } from "../dense/matrix.js";
import { treeWork, type Analysis } from "../hierarchy/analysis.js";
import { Inversion, needsPivots, planFor } from "../hierarchy/inversion.js";
import type { Pencil } from "../hierarchy/pencil.js";
import { stackDoubles } from "../hierarchy/plan.js";
import { diagonalOf } from "../hierarchy/shifted.js";
import { doublesOf, fixedDoubles, type Workspace } from "../hierarchy/workspace.js";
import { cornersOf } from "./half-space.js";
import type { Blocks, Chain, OpenInversionResult, OpenInversionTask, OpenPencil } from "./tasks.js";

/** The analysis's pattern must hold every pair of the rows that one port touches. */
// prettier-ignore
export function invertOpen({ shift }: OpenInversionTask, pencil: OpenPencil, workspace: Workspace,
  analysis: Analysis): OpenInversionResult {
  const { chains, ports } = pencil.exterior;
  workspace.reset(1, true, chainDoubles(pencil));
  const algebra = new Algebra(workspace);
  const corners = chains.map((chain) => endsOf(algebra, chain, shift));
  const { re, im } = pencil.h;
  const h = { re: re.slice(), im: im?.slice() ?? new Float64Array(re.length) };
  const sites = analysis.order.subarray(analysis.blockStart[analysis.parent.length - 1]);
  const joints = ports.map(({ chain, side, places, coupling }) => {
    const [g, { size }] = [corners[chain][side > 0 ? 0 : 1], chains[chain]];
    const [out, home] = shifted(coupling, places.length, size, shift);
    const rows = places.map((place) => sites[place]);
    const entries = entriesAmong(analysis, rows);
    const sigma = algebra.product(out, g, home);
    entries.forEach((entry, at) => {
      h.re[entry] -= sigma.re[at];
      h.im[entry] -= sigma.im[at];
    });
    // Between those rows and cell 0, G is −G·C·g one way and −g·C′·G the other.
    const s = coupling.s && expand(coupling.s, places.length, size);
    const shared = s && [algebra.product(out, g, adjoint(s)), algebra.product(s, g, home)];
    return { rows, entries, shared };
  });

  const blocks = [...chains.flatMap(({ cell, forward }) => [cell, forward]), ...ports.map((port) => port.coupling)];
  const isReal = blocks.every(({ h, s }) => !h.im?.some(Boolean) && !s?.im?.some(Boolean));
  // Σ has its imaginary part on the side of −z, so every principal block stays in one half-plane.
  const dressed = { h, s: pencil.s, symmetric: pencil.symmetric && isReal, definite: true };
  const { g, residual } = inverseOf(dressed, shift, analysis, workspace);
  const diagonal = diagonalOf(analysis, g, pencil.s, "(GS+SG)/2") as Required<Values>;
  for (const { rows, entries, shared } of joints) {
    if (!shared) continue;
    const n = rows.length;
    const subtract = (row: number, entry: number, { re, im }: Dense, at: number): void => {
      diagonal.re[row] -= (g.re[entry] * re[at] - g.im[entry] * im[at]) / 2;
      diagonal.im[row] -= (g.re[entry] * im[at] + g.im[entry] * re[at]) / 2;
    };
    entries.forEach((entry, at) => {
      const [i, j] = [at % n, Math.floor(at / n)];
      subtract(rows[i], entry, shared[0], j + i * n);
      subtract(rows[j], entry, shared[1], j + i * n);
    });
  }
  return { diagonal, residual };
}

/** A block of H − zS, and the one that mirrors it. */
function shifted({ h, s }: Blocks, rows: number, columns: number, z: Complex): [Dense, Dense] {
  const ofH = expand(h, rows, columns);
  if (!s) return [ofH, adjoint(ofH)];
  const [ofS, minus] = [expand(s, rows, columns), { re: -z.re, im: -z.im }];
  return [combine([1, ofH], [minus, ofS]), combine([1, adjoint(ofH)], [minus, adjoint(ofS)])];
}

/** g at the ends of the chain's halves: that of side 1, and that of side −1. */
function endsOf(algebra: Algebra, chain: Chain, z: Complex): Dense[] {
  const { size } = chain;
  const [cell] = shifted(chain.cell, size, size, z);
  if (!chain.cell.s) dense.addToDiagonal(cell, -z.re, -z.im);
  const [forward, back] = shifted(chain.forward, size, size, z);
  const scale = 2 ** Math.round(Math.log2(largest(forward) || largest(cell)));
  const scaled = (block: Dense): Dense => combine([1 / scale, block]);
  const ends = cornersOf(algebra, {
    back: scaled(back),
    cell: scaled(cell),
    forward: scaled(forward),
  });
  if (ends) return ends.corners.map(scaled);
  throw new ComputationError(
    `a lead's self-energy ${z.im.toExponential(1)} above the energy ${z.re} is lost in the ` +
      `rounding: raise the temperature`,
  );
}

/** The pattern's entry for each element of the block on these rows, column by column. */
function entriesAmong({ pattern }: Analysis, rows: Int32Array): Int32Array {
  const placeOf = new Map(Array.from(rows, (row, place) => [row, place]));
  const entries = new Int32Array(rows.length ** 2);
  rows.forEach((row, i) => {
    for (let e = pattern.rowStart[row]; e < pattern.rowStart[row + 1]; e++) {
      const j = placeOf.get(pattern.columns[e]);
      if (j !== undefined) entries[i + j * rows.length] = e;
    }
  });
  return entries;
}

// prettier-ignore
function inverseOf(pencil: Pencil, shift: Complex, analysis: Analysis, workspace: Workspace):
  { g: Required<Values>; residual: number } {
  const room = (name: "matrix" | "inverse"): Values => workspace.kept(name, analysis.mirror.length, true);
  for (let plan = planFor(pencil, shift, "until-extracted"); ; plan = { ...plan, mostGrowth: 0 }) {
    const inversion = new Inversion(analysis, pencil, shift, plan, { workspace, scratch: () => room("matrix") });
    const g = room("inverse") as Required<Values>;
    inversion.upward().downward(g);
    const { residual } = inversion.finish(g);
    if (!needsPivots(inversion.plan, residual)) return { g, residual };
  }
}

function largestBlock({ exterior: { chains, ports } }: OpenPencil): number {
  return Math.max(...chains.map(({ size }) => size), ...ports.map(({ places }) => places.length));
}

function chainDoubles(pencil: OpenPencil): number {
  const size = largestBlock(pencil);
  return 16 * doublesOf(size, size + 64, true);
}

export function openInversionCost(
  { shift }: OpenInversionTask,
  pencil: OpenPencil,
  analysis: Analysis,
): Load {
  const stack = stackDoubles(analysis, planFor(pencil, shift, "until-extracted"));
  const heap = fixedDoubles(analysis.pattern.size) + 2 * stack + 4 * chainDoubles(pencil);
  const { steps = 0, ...ofTree } = treeWork(analysis, pencil.symmetric ? 1 : 2);
  return {
    ...ofTree,
    steps: steps + 1e5 + 10 * largestBlock(pencil) ** 3,
    bytes: 8 * (heap + 6 * analysis.mirror.length),
  };
}
