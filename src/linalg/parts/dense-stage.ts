import { ComputationError } from "../../support/errors.js";
import { zeros, type Values } from "../complex.js";
import { accuracyOf, evidenceOf, type Evidence, type Peak } from "../hierarchy/accuracy.js";
import type { Inversion } from "../hierarchy/inversion.js";
import type { DensePasses } from "../hierarchy/passes.js";
import type { Plan } from "../hierarchy/plan.js";
import { diagonalOf } from "../hierarchy/shifted.js";
import { logDeterminantOf, TALLY_LENGTH } from "../hierarchy/tally.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { countResult, inversionResult } from "../tasks/results.js";
import type { EliminationTask, InversionTask } from "../tasks/tasks.js";
import { shiftOf, denseVerdict, type Verdict } from "../tasks/tries.js";
import type { Part } from "./part.js";
import { addAt, addTally, pivotsOf, type Elements, type Pivots } from "./rows.js";
import { pieceName, type Stage } from "./stages.js";
import { restoreFactor, storeFactor, type StoredFactor } from "./stored-factor.js";
import { beginPart, portsOf, type Supplies } from "./supplies.js";

/** A count's rows hold only its pivots. */
interface Rows {
  readonly pivots: Pivots;
  readonly share?: {
    readonly sites: Int32Array;
    readonly evidence: Evidence;
    readonly diagonal: Values;
  };
  readonly elements?: Elements;
}

/** Marks that differ by less than this are of the same pivots. */
const SAME_MARK = 1e-6;

/** A subtree is quicker to eliminate twice than to store. A front above others keeps its factor. */
export function keepFor(
  task: EliminationTask,
  step: Stage["step"],
  isSubtree: boolean,
): Plan["keep"] {
  if (task.kind === "count" || (isSubtree && step === "up")) return "nothing";
  return isSubtree || step === "turn" ? "until-extracted" : "factor";
}

/** Any stage but the end. */
export function runDensePart(stage: Stage, supplies: Supplies, workspace: Workspace): void {
  const { terms, step, part: index } = stage;
  const part = supplies.part(index);
  const ports = portsOf(part, supplies);
  const isSubtree = ports.roots.length === 0;
  const inversion = beginPart(part, terms, keepFor(terms.task, step, isSubtree), workspace);
  const { hierarchy } = inversion;
  const last = part.blocks.length - 1;
  const factor = pieceName("factor", index);

  if (step === "down" && isSubtree) hierarchy.neglectHalo();
  if (step === "down" && !isSubtree) restoreFactor(inversion, supplies.get<StoredFactor>(factor));
  else inversion.upward({ ports });
  if (step === "up") {
    const schur = pieceName("schur", index);
    const mark = markOf(hierarchy, last);
    if (stage.writes.includes(schur)) supplies.put(schur, hierarchy.takeSchur(last));
    if (terms.task.kind === "count")
      supplies.put(pieceName("rows", index), { pivots: pivotsOf(part, inversion) });
    else supplies.put(factor, isSubtree ? { mark } : storeFactor(inversion));
    return;
  }

  if (step === "down" && isSubtree) {
    requireSamePivots(supplies.get<{ mark: Float64Array }>(factor).mark, markOf(hierarchy, last));
    hierarchy.popSchur(last);
  }
  const inverse = zeros(part.entries.length, terms.isComplex);
  inversion.downward(
    inverse,
    { ports },
    step === "down" ? supplies.get(pieceName("inverse", index)) : undefined,
  );
  supplies.put(
    pieceName("rows", index),
    rowsOf(part, inversion, inverse, terms.task as InversionTask),
  );
}

/** For each pivot that a block passes up, a weighted norm of its column, by which it can be told. */
function markOf(hierarchy: DensePasses, block: number): Float64Array {
  const { fronts, workspace } = hierarchy;
  const { at, stride, imag } = hierarchy.schurOf(block);
  const { heap } = workspace.core;
  return new Float64Array(fronts.passed[block]).map((_, j) => {
    let sum = 0;
    for (let i = j; i < fronts.schurSize(block); i++) {
      const from = at + i + j * stride;
      sum += Math.sqrt(i + 1) * Math.hypot(heap[from], imag ? heap[from + imag] : 0);
    }
    return sum;
  });
}

/** G(J,J) has rows for the pivots that went up. Kernels that round differently might pass others. */
function requireSamePivots(first: Float64Array, second: Float64Array): void {
  const slack = SAME_MARK * first.reduce((a, b) => Math.max(a, b), 0);
  if (first.length === second.length && first.every((x, j) => Math.abs(x - second[j]) <= slack))
    return;
  throw new ComputationError(
    "a subtree chose other pivots than on the way up: run its tasks on one back end and one kind of processor",
  );
}

function rowsOf(part: Part, inversion: Inversion, inverse: Values, task: InversionTask): Rows {
  const { analysis, pencil, sites, entries } = part;
  const evidence = evidenceOf(analysis, inversion.matrix, inverse, inversion.plan.halfPlane);
  inversion.unscale(inverse);
  return {
    pivots: pivotsOf(part, inversion),
    share: { sites, evidence, diagonal: diagonalOf(analysis, inverse, pencil.s, task.diagonal) },
    elements: task.elements ? { entries, values: inverse } : undefined,
  };
}

export function endDense({ terms, reads }: Stage, supplies: Supplies): Verdict {
  const { task, sizes, isComplex, halfPlane } = terms;
  const sites = task.kind === "count" ? 0 : sizes.sites;
  const tally = new Float64Array(TALLY_LENGTH * sizes.blocks);
  const [diagonal, products] = [zeros(sites, isComplex), zeros(sites, isComplex)];
  const largest = halfPlane ? undefined : new Float64Array(sites);
  const elements =
    task.kind === "inversion" && task.elements ? zeros(sizes.entries, isComplex) : undefined;
  let peak: Peak | undefined;
  let doublings = 0;

  for (const name of reads) {
    const rows = supplies.get<Rows>(name);
    addTally(tally, rows.pivots);
    doublings += rows.pivots.doublings;
    if (elements && rows.elements) addAt(elements, rows.elements.entries, rows.elements.values);
    if (!rows.share) continue;
    const { sites: places, evidence } = rows.share;
    addAt(diagonal, places, rows.share.diagonal);
    addAt(products, places, evidence.products);
    if (largest)
      evidence.largest?.forEach((x, k) => (largest[places[k]] = Math.max(largest[places[k]], x)));
    peak = higher(peak, evidence.peak);
  }

  const logDeterminant = logDeterminantOf(tally, { complex: isComplex, halfPlane }, doublings);
  if (task.kind === "count") return { result: countResult({ tally, logDeterminant }) };
  const accuracy = accuracyOf({ products, largest, peak }, tally, shiftOf(task));
  return denseVerdict(terms, accuracy, () =>
    inversionResult({ diagonal, elements, logDeterminant }, accuracy),
  );
}

function higher(a?: Peak, b?: Peak): Peak | undefined {
  if (!a || !b) return a ?? b;
  return { ...(b.imaginary > a.imaginary ? b : a), largest: Math.max(a.largest, b.largest) };
}
