import { addToDiagonal, combine, expand, type Dense } from "../../../linalg/dense/matrix.js";
import type { Entries } from "../../../linalg/dense/matrix.js";
import type { Blocks, Chain } from "../../../linalg/open/tasks.js";
import { isDefinite } from "../../../linalg/open/waves.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import { ComputationError } from "../../../support/errors.js";
import { runOne } from "../../run/in-order.js";
import { gershgorin } from "../../spectrum/bounds.js";
import { discsOf } from "../../spectrum/discs.js";
import type { OpenEngine } from "./device.js";

const MOST_DOUBLINGS = 60;

/** An interval that holds the leads' bands and every bound state. */
export async function openBounds(engine: OpenEngine): Promise<Interval> {
  const { analysis, pencil } = engine;
  const { chains, ports } = pencil.exterior;
  let { lower, upper } = gershgorin(
    discsOf(analysis, pencil.h),
    discsOf(analysis),
    analysis.pattern.size,
  );
  // By Weyl's inequality, a part moves no level further than its norm.
  const ofLeads = Math.max(
    ...chains.map(({ cell, forward }) => norm(cell.h) + 2 * norm(forward.h)),
  );
  const ofCouplings = ports.reduce((sum, { coupling }) => sum + norm(coupling.h), 0);
  lower = Math.min(lower, -ofLeads) - ofCouplings;
  upper = Math.max(upper, ofLeads) + ofCouplings;
  if (!pencil.s && !chains.some(({ cell }) => cell.s)) return { lower, upper };
  const reach = Math.max(-lower, upper) || 1;
  return { lower: await beyond(engine, -reach), upper: await beyond(engine, reach) };
}

/** √(‖A‖₁‖A‖∞), which bounds the 2-norm. */
function norm({ rows, columns, re, im }: Entries): number {
  const most = (lines: ArrayLike<number>): number => {
    const sums = new Map<number, number>();
    re.forEach((x, e) => sums.set(lines[e], (sums.get(lines[e]) ?? 0) + Math.hypot(x, im[e])));
    return Math.max(0, ...sums.values());
  };
  return Math.sqrt(most(rows) * most(columns));
}

/** Doubles an energy until H − ES is definite: in each lead, and then in the device with its Σ. */
async function beyond(engine: OpenEngine, start: number): Promise<number> {
  const expected = start > 0 ? engine.analysis.pattern.size : 0;
  for (let round = 0, shift = start; round < MOST_DOUBLINGS; round++, shift *= 2) {
    if (!engine.pencil.exterior.chains.every((chain) => isClearOf(chain, shift))) continue;
    const task = { kind: "scattering", shift, densities: "none", flows: false } as const;
    const { scattering } = await runOne(engine, "bounds", { ...task, counts: true });
    if (Math.abs((scattering?.counters?.[0] ?? NaN) - expected) < 0.5) return shift;
  }
  throw new ComputationError("the spectrum has no bounds: the overlap is too nearly singular");
}

function isClearOf({ size, cell, forward }: Chain, energy: number): boolean {
  const block = ({ h, s }: Blocks): Dense => {
    const own = combine([-1 / energy, expand(h, size, size)]);
    return s ? combine([1, own], [1, expand(s, size, size)]) : own;
  };
  return isDefinite({ cell: addToDiagonal(block(cell), cell.s ? 0 : 1), forward: block(forward) });
}
