import { ComputationError, InputError } from "../../support/errors.js";
import type { Complex } from "../complex.js";
import { Algebra } from "../dense/algebra.js";
import type { PeriodicTerms } from "../dense/periodic-terms.js";
import {
  addToDiagonal,
  adjoint,
  combine,
  identity,
  largest,
  span,
  zeros,
  type Dense,
} from "../dense/matrix.js";
import { doublesOf, type Workspace } from "../hierarchy/workspace.js";
import type { View } from "../kernels/core.js";
import { OVERWRITE } from "../kernels/kernels.js";
import { stackOf } from "./cap.js";
import { cornerResidual, dampedCorners, selfEnergyOf } from "./half-chain.js";
import type { HalfSpaceResult, HalfSpaceTask, Layers, LayeredPencil } from "./tasks.js";
import type { Recurrence } from "./transfer.js";
import { isDefinite } from "./waves.js";

/** Doubling that leaves more is replaced by a Schur form, and a Schur form that leaves more fails. */
const LARGEST_RESIDUAL = { doubling: 1e-10, schur: 1e-7 };
const MOST_DOUBLINGS = 64;

export function halfSpaceDoubles({ layers }: LayeredPencil): number {
  const { orbitals, depth, caps = [] } = layers;
  let size = orbitals * depth;
  for (const starts of caps.map((cap) => cap?.starts ?? [])) {
    for (let k = 1; k < starts.length; k++) size = Math.max(size, starts[k] - starts[k - 1]);
  }
  return 10 * doublesOf(size, size + 64, true);
}

export function halfSpace(
  task: HalfSpaceTask,
  pencil: LayeredPencil,
  workspace: Workspace,
): HalfSpaceResult {
  const layers = pencil.layers;
  workspace.reset(1, true, halfSpaceDoubles(pencil));
  const algebra = new Algebra(workspace);
  const h = chainOf(layers, layers.h, task.wave);
  const s = layers.s && chainOf(layers, layers.s, task.wave);
  if (s && !isDefinite(s)) {
    throw new InputError(`the overlap is not positive definite at k = (${task.wave.join(", ")})`);
  }
  const size = h.cell.rows;
  const unit = s ?? { back: zeros(size, size), cell: identity(size), forward: zeros(size, size) };
  // All is scaled to hoppings of order 1.
  const scale = 2 ** Math.round(Math.log2(largest(h.forward) || largest(h.cell) || task.damping));

  const stacks = (layers.caps ?? []).map(
    (cap) =>
      cap && {
        ...cap,
        h: stackOf(cap, cap.h, task.wave),
        s: cap.s && stackOf(cap, cap.s, task.wave),
      },
  );

  const traces = new Float64Array(3 * task.shifts.length);
  let residual = 0;
  task.shifts.forEach((shift, point) => {
    const z: Complex = { re: -shift / scale, im: -task.damping / scale };
    const block = (name: keyof Recurrence): Dense => combine([1 / scale, h[name]], [z, unit[name]]);
    const chain = { back: block("back"), cell: block("cell"), forward: block("forward") };
    const ends = cornersOf(algebra, chain);
    const [ahead, behind] = ends?.selfEnergies ?? [];
    const whole = ends && algebra.inverse(combine([1, chain.cell], [-1, ahead], [-1, behind]));
    const lost = (): ComputationError =>
      new ComputationError(
        `at the energy ${shift} and k = (${task.wave.join(", ")}), the broadening ` +
          `${task.damping} is lost in the rounding: give a larger one`,
      );
    if (!whole) throw lost();
    residual = Math.max(residual, ends.residual);
    [...ends.corners, whole].forEach((g, which) => {
      const stack = stacks[which];
      const shifted = (layer: number): Recurrence => {
        const [own, metric] = [stack?.h[layer] as Recurrence, stack?.s?.[layer]];
        const part = (name: keyof Recurrence): Dense =>
          metric
            ? combine([1 / scale, own[name]], [z, metric[name]])
            : combine([1 / scale, own[name]]);
        const cell = metric ? part("cell") : addToDiagonal(part("cell"), z.re, z.im);
        return { back: part("back"), cell, forward: part("forward") };
      };
      let weighted: Dense | undefined;
      if (stack) weighted = capped(algebra, g, stack.h.length, shifted, stack.s?.[0]);
      else weighted = s ? withOverlap(algebra, chain, s, g, ends.corners, which) : g;
      if (!weighted) throw lost();
      // The half that runs along −axis ends with the last cell of its layer.
      const [first, end] =
        stack?.outer ?? (which === 1 ? [size - layers.orbitals, size] : [0, layers.orbitals]);
      let sum = 0;
      for (let i = first; i < end; i++) sum += weighted.im[i + i * weighted.rows];
      traces[which * task.shifts.length + point] = sum / scale;
    });
  });
  return { traces, residual };
}

/** The Fourier transform along the other axes, as blocks of layers. */
function chainOf(
  { orbitals, axis, depth }: Layers,
  terms: PeriodicTerms,
  wave: readonly number[],
): Recurrence {
  const { places, values } = terms;
  const size = orbitals * depth;
  const [cell, forward] = [zeros(size, size), zeros(size, size)];
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    let turns = 0;
    for (let other = 0; other < 3; other++)
      if (other !== axis) turns += wave[other] * places[p + other];
    const [cos, sin] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
    for (let from = Math.max(0, -places[p + axis]); from < depth; from++) {
      const to = from + places[p + axis];
      const block = to < depth ? cell : forward;
      const at = from * orbitals + places[p + 3] + ((to % depth) * orbitals + places[p + 4]) * size;
      block.re[at] += values[v] * cos - values[v + 1] * sin;
      block.im[at] += values[v] * sin + values[v + 1] * cos;
    }
  }
  return { back: adjoint(forward), cell: combine([0.5, cell], [0.5, adjoint(cell)]), forward };
}

/** g of the halves that run along +axis and −axis, checked. */
export function cornersOf(
  algebra: Algebra,
  chain: Recurrence,
): { corners: Dense[]; selfEnergies: Dense[]; residual: number } | undefined {
  for (const way of ["doubling", "schur"] as const) {
    const corners = way === "doubling" ? doubled(algebra, chain) : dampedCorners(algebra, chain);
    if (!corners) continue;
    const selfEnergies = corners.map((g, k) => selfEnergyOf(algebra, chain, g, 1 - 2 * k));
    const residual = Math.max(
      ...corners.map((g, k) => cornerResidual(algebra, chain, g, selfEnergies[k])),
    );
    if (residual < LARGEST_RESIDUAL[way]) return { corners, selfEnergies, residual };
  }
  return undefined;
}

/**
 * Eliminates every other layer until the layers that are left no longer meet (López Sancho et al.,
 * 1985). It loses digits where the shift is near an eigenvalue of a finite stack.
 */
function doubled(algebra: Algebra, chain: Recurrence): Dense[] | undefined {
  const { workspace } = algebra;
  const { core } = workspace;
  const n = chain.cell.rows;
  const times = (a: View, b: View, c: View, flags = OVERWRITE): void =>
    core.multiply(n, n, n, flags, a, b, c);
  return algebra.scoped(() => {
    const [right, left, cell] = [0, 1, 2].map(() => algebra.push(chain.cell));
    let [forward, back] = [algebra.push(chain.forward), algebra.push(chain.back)];
    const [ahead, behind] = [0, 1].map(() => workspace.push(n, n));
    let g = workspace.push(n, n);
    for (let step = 0; core.largest(n, n, forward) * core.largest(n, n, back) > 1e-26; step++) {
      writeMiddle(core.heap, n, cell, right, left, g);
      if (step === MOST_DOUBLINGS || !algebra.invertInPlace(g, n)) return undefined;
      times(forward, g, ahead);
      times(back, g, behind);
      times(ahead, back, right, 0);
      times(behind, forward, left, 0);
      times(ahead, forward, g);
      times(behind, back, forward);
      [forward, back, g] = [g, forward, back];
    }
    if (![right, left].every((end) => algebra.invertInPlace(end, n))) return undefined;
    const corners = [right, left].map((end) => algebra.read(end, n, n));
    // The incoming waves solve the same equation, with Im g < 0.
    const isRetarded = ({ im }: Dense): boolean => span(0, n).every((i) => im[i * (n + 1)] >= 0);
    return corners.every(isRetarded) ? corners : undefined;
  });
}

/** Minus the block of a layer in the middle, which gains what both ends gain: cell − right − left. */
// prettier-ignore
function writeMiddle(heap: Float64Array, n: number, cell: View, right: View, left: View,
  middle: View): void {
  const [c, r, l, m] = [cell.at, right.at, left.at, middle.at];
  for (let start = 0; start < n * cell.stride; start += cell.imag) {
    for (let i = start; i < start + n; i++) heap[m + i] = heap[c + i] - heap[r + i] - heap[l + i];
  }
}

/**
 * The outermost block of G, or of (GS + SG)/2, once layers are laid on a half whose end has the
 * block `end`. Each layer gives g ← (M₀₀ − M₀₁ g M₁₀)⁻¹.
 */
// prettier-ignore
function capped(algebra: Algebra, end: Dense, count: number, layerAt: (layer: number) => Recurrence,
  overlap?: Recurrence): Dense | undefined {
  let g: Dense | undefined = end;
  for (let layer = count - 1; layer >= 0 && g; layer--) {
    const [m, below]: [Recurrence, Dense] = [layerAt(layer), g];
    const reduced = combine([1, m.cell], [-1, algebra.product(m.forward, below, m.back)]);
    g = reduced.rows > 0 ? algebra.inverse(reduced) : reduced;
    if (g && overlap && layer === 0) return withOverlap(algebra, m, overlap, g, [below], 0);
  }
  return g;
}

/** A layer's block of (GS + SG)/2. `which` says where it has neighbours: after, before or both. */
// prettier-ignore
function withOverlap(algebra: Algebra, m: Recurrence, s: Recurrence, g: Dense, corners: Dense[],
  which: number): Dense {
  const terms: [number, Dense][] = [[0.5, algebra.product(g, s.cell)], [0.5, algebra.product(s.cell, g)]];
  for (const side of which === 2 ? [0, 1] : [which]) {
    const [out, home] = side === 0 ? (["forward", "back"] as const) : (["back", "forward"] as const);
    terms.push([-0.5, algebra.product(g, m[out], corners[side], s[home])]);
    terms.push([-0.5, algebra.product(s[out], corners[side], m[home], g)]);
  }
  return combine(...terms);
}
