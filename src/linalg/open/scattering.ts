import { pick, type Values } from "../complex.js";
import type { Load } from "../cost/rates.js";
import { Algebra } from "../dense/algebra.js";
import * as dense from "../dense/matrix.js";
import { addAt, adjoint, combine, largest, select, span, type Dense } from "../dense/matrix.js";
import { interiorSize, treeWork, type Analysis } from "../hierarchy/analysis.js";
import { stackDoubles } from "../hierarchy/plan.js";
import { productDiagonal } from "../hierarchy/shifted.js";
import { doublesOf, fixedDoubles, type Workspace } from "../hierarchy/workspace.js";
import { Interior, interiorPlan } from "./interior.js";
import { openPorts, type Failure, type OpenPort } from "./ports.js";
import type {
  Exterior,
  Scattering,
  ScatteringResult,
  ScatteringTask,
  OpenPencil,
} from "./tasks.js";

/** What is added to a shift that fails, in turn, as parts of the largest hopping of any chain. */
const OFFSETS = [1e-8, 4e-6, 1e-4];
/** Tried before those for a task that counts, which may be following a narrow resonance. */
const FINE_OFFSETS = [1e-14, 1e-11];
/** With M scaled to order 1, a larger element of an inverse marks a state at the shift. */
const LARGEST_INVERSE = 1e10;
/** Such a state is bound, and no resonance, if the ports' waves hold less of it than this. */
const LEAST_COUPLING = 1e-10;
/** The most current that may go missing, of one wave's. */
const LARGEST_LOSS = 1e-8;
/** The same at the last try of a task that counts: moving it would step over a sharp resonance. */
const LOSS_AT_RESONANCE = 1e-2;

/** The largest hopping of any chain. */
export function hoppingScale({ chains }: Exterior): number {
  return Math.max(...chains.map(({ forward }) => largest(forward.h))) || 1;
}

/** Runs a task. A shift that has no sound answer is moved a little, and the result says so. */
// prettier-ignore
export function scatter(task: ScatteringTask, pencil: OpenPencil, workspace: Workspace,
  analysis: Analysis): ScatteringResult {
  const scale = hoppingScale(pencil.exterior);
  let fault: Failure | undefined;
  for (const part of [0, ...(task.counts ? FINE_OFFSETS : []), ...OFFSETS]) {
    const offset = (task.descends || fault?.descends ? -part : part) * scale;
    const moved = { ...task, shift: task.shift + offset };
    const run = (splits: boolean): Scattering | Failure => {
      workspace.reset(analysis.pattern.size, true, heapDoubles(task, pencil, analysis));
      return attempt(moved, pencil, analysis, new Algebra(workspace), splits);
    };
    let outcome = run(true);
    if ("kind" in outcome && outcome.kind === "not conserved") outcome = run(false);
    if ("modes" in outcome) return { scattering: outcome, offset, ...(fault && { fault }) };
    fault ??= outcome;
  }
  return { offset: 0, fault };
}

/** G = (M + Σ)⁻¹ on the root, with Σ = −C·g·C† and W = C·w for each port. Then S = 1 + i·W†·G·W. */
// prettier-ignore
function attempt(task: ScatteringTask, pencil: OpenPencil, analysis: Analysis, algebra: Algebra,
  splits: boolean): Scattering | Failure {
  const ports = openPorts(algebra, pencil.exterior, task.shift, splits);
  if ("kind" in ports) return ports;
  const interior = new Interior(analysis, pencil, task, algebra.workspace);
  const { complement, scales } = interior;
  const sources = ports.map(({ places, coupling, corner, channels }) => {
    const c = dense.scaled(coupling, (row) => scales[places[row]]);
    addAt(complement, places, places, algebra.product(c, corner, adjoint(c)), -1);
    const source = dense.zeros(complement.rows, channels.columns);
    addAt(source, places, span(0, source.columns), algebra.product(c, channels));
    return source;
  });
  const g = algebra.inverse(complement);
  if (!g) return { kind: "bound state" };
  const waves = sources.map((source) => {
    // A product with an inverse is not backward stable until it is refined.
    const first = algebra.product(g, source);
    const residual = combine([1, source], [-1, algebra.product(complement, first)]);
    return combine([1, first], [1, algebra.product(g, residual)]);
  });
  const isReached = waves.some((wave) => largest(wave) > LEAST_COUPLING * largest(g));
  const unreached = Math.max(isReached ? 0 : largest(g), interior.largestInverse);
  // A bound state spoils densities, but leaves a transmission as it is.
  if (!task.counts && !(unreached < LARGEST_INVERSE)) return { kind: "bound state" };

  const modes = sources.map(({ columns }) => columns);
  const probabilities = new Float64Array(ports.length ** 2);
  const losses = waves.map((wave, b) => {
    let lost = modes[b];
    sources.forEach((source, a) => {
      const amplitudes = algebra.inner(source, wave);
      if (a === b) dense.addToDiagonal(amplitudes, 0, -1);
      lost -= probabilities[a * ports.length + b] = dense.squaredNorm(amplitudes);
    });
    return Math.abs(lost);
  });
  const conservation = Math.max(...losses);
  if (!(conservation <= (task.counts && !splits ? LOSS_AT_RESONANCE : LARGEST_LOSS))) return { kind: "not conserved" };
  const scattering = { modes, probabilities, conservation };
  if (task.counts && task.densities === "none") {
    const count = interior.negativePivots - algebra.phaseOfDeterminant(complement) / Math.PI;
    const poles = ports.reduce((sum, { corner }) => sum + dense.realTrace(corner), 0);
    return { ...scattering, counters: [count, poles * hoppingScale(pencil.exterior)] };
  }
  if (task.densities === "none") return scattering;

  const all = ports.map((_, port) => port);
  const [densities, flows]: Float64Array[][] = [[], []];
  for (const group of task.densities === "each" ? all.map((port) => [port]) : [all]) {
    const wave = dense.sideBySide(g.rows, group.map((port) => waves[port]));
    const spread = interior.spread(algebra.product(wave, adjoint(wave)));
    const density = pencil.s
      ? productDiagonal(analysis, spread, pencil.s).re
      : pick(spread.re, analysis.diagonalEntry);
    const sites = analysis.order.subarray(analysis.pattern.size - scales.length);
    for (const from of group) {
      ports.forEach((port, index) => {
        if (!port.overlap) return;
        const inside = dense.scaled(select(waves[from], port.places), (row) => scales[port.places[row]]);
        const shares = sharedDensity(algebra, port, inside, index === from);
        shares.forEach((share, row) => (density[sites[port.places[row]]] += share));
      });
    }
    densities.push(density);
    if (task.flows) flows.push(flowsOf(analysis, pencil, task.shift, spread));
  }
  return { ...scattering, densities, ...(task.flows && { flows }) };
}

/** What the overlap with a port's cell 0 adds to diag(ΨΨ†S). There the waves are −g·C†·Ψ − w. */
function sharedDensity(
  algebra: Algebra,
  port: OpenPort,
  inside: Dense,
  feeds: boolean,
): Float64Array {
  const induced = algebra.product(port.corner, algebra.inner(port.coupling, inside));
  const outside = feeds ? combine([-1, induced], [-1, port.channels]) : combine([-1, induced]);
  return dense.rowProducts(inside, algebra.product(port.overlap as Dense, outside));
}

/** The current from i to j is −2 Im ψ̄_i M_ij ψ_j, with M = H − E·S. */
function flowsOf(
  { mirror }: Analysis,
  { h, s }: OpenPencil,
  shift: number,
  x: Values,
): Float64Array {
  return h.re.slice().map((value, e) => {
    const re = value - shift * (s?.re[e] ?? 0);
    const im = (h.im?.[e] ?? 0) - shift * (s?.im?.[e] ?? 0);
    return -2 * (re * (x.im?.[mirror[e]] ?? 0) + im * x.re[mirror[e]]);
  });
}

/** The rows of the root, and of the largest chain's eigenproblem. */
function denseSizes({ exterior }: OpenPencil, analysis: Analysis): [root: number, chain: number] {
  const sizes = exterior.chains.map(({ size }) => 2 * size);
  return [interiorSize(analysis, analysis.parent.length - 1), Math.max(...sizes)];
}

/** Room for the chains, and later for the factor with the root's inverse beside it. */
function heapDoubles(task: ScatteringTask, pencil: OpenPencil, analysis: Analysis): number {
  const [root, chain] = denseSizes(pencil, analysis).map((size) =>
    doublesOf(size, size + 64, true),
  );
  return Math.max(4 * chain, stackDoubles(analysis, interiorPlan(pencil, task)) + 3 * root);
}

export function scatteringCost(task: ScatteringTask, pencil: OpenPencil, analysis: Analysis): Load {
  const [root, chain] = denseSizes(pencil, analysis);
  const heap = fixedDoubles(analysis.pattern.size) + heapDoubles(task, pencil, analysis);
  const onPattern = 4 + (task.flows ? pencil.exterior.ports.length : 0);
  const bytes = 8 * (heap + onPattern * analysis.mirror.length + 12 * Math.max(root, chain) ** 2);
  const { flops = 0, ...ofTree } = treeWork(analysis);
  return { ...ofTree, flops: flops + 30 * root ** 3, steps: 1e6 + 4 * chain ** 3, bytes };
}
