/**
 * Blocks of H that share one pattern and one μ, such as two spins. Each is a pencil of its own, and
 * counts and traces are sums over them. A weight is the number of equal blocks that one stands for.
 */
import type { LatticePencil } from "../../linalg/chebyshev/task.js";
import { joinedValues, type Complex, type Values } from "../../linalg/complex.js";
import { overall } from "../../linalg/hierarchy/tiles/options.js";
import { accurateSum } from "../../linalg/sum.js";
import type { InversionResult, InversionTask } from "../../linalg/tasks/tasks.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { Engine } from "./engine.js";
import { runInOrder } from "./in-order.js";
import type { Controls } from "./options.js";

export interface Channel {
  readonly hamiltonian: Hamiltonian;
  readonly weight: number;
}

export interface WeightedPencil {
  readonly pencil: LatticePencil;
  readonly weight: number;
}

/** `pencil` is the first of them, and stands for all in what they share. */
export interface Channels extends Engine {
  readonly pencils: readonly WeightedPencil[];
}

export function oneChannel(engine: Engine): Channels {
  return { ...engine, pencils: [{ pencil: engine.pencil, weight: 1 }] };
}

export function enginesOf(channels: Channels): Engine[] {
  return channels.pencils.map(({ pencil }) => ({ ...channels, pencil }));
}

/** The number of levels. */
export function statesOf({ pencils, analysis }: Channels): number {
  return analysis.pattern.size * pencils.reduce((sum, { weight }) => sum + weight, 0);
}

/** Each channel's share of an array over all their sites, or all their entries. */
export function sharesOf(
  { pencils }: Pick<Channels, "pencils">,
  values: Float64Array,
): Float64Array[] {
  const length = values.length / pencils.length;
  return pencils.map((_, k) => values.subarray(k * length, (k + 1) * length));
}

export function valueSharesOf(channels: Pick<Channels, "pencils">, { re, im }: Values): Values[] {
  const imaginary = im && sharesOf(channels, im);
  return sharesOf(channels, re).map((share, k) => ({ re: share, im: imaginary?.[k] }));
}

/** The sum of such an array, with the channels' weights. */
export function weightedSum(channels: Pick<Channels, "pencils">, values: Float64Array): number {
  return accurateSum(
    sharesOf(channels, values).map((share, k) => channels.pencils[k].weight * accurateSum(share)),
  );
}

/** `runInOrder` for inversions. A result lists the channels in turn, and its traces are their weighted sums. */
export async function invertInOrder(
  channels: Channels & Controls,
  stage: string,
  tasks: readonly InversionTask[],
  consume: (result: InversionResult, index: number) => void,
): Promise<void> {
  const waiting = tasks.map((): InversionResult[] => []);
  for (const { pencil } of channels.pencils) {
    await runInOrder({ ...channels, pencil }, stage, tasks, (result, index) => {
      if (waiting[index].push(result) < channels.pencils.length) return;
      consume(together(channels, waiting[index].splice(0)), index);
    });
  }
}

function together({ pencils }: Channels, each: readonly InversionResult[]): InversionResult {
  const sum = (of: (result: InversionResult) => Complex): Complex => {
    const part = (name: keyof Complex): number =>
      each.reduce((total, result, k) => total + pencils[k].weight * of(result)[name], 0);
    return { re: part("re"), im: part("im") };
  };
  return {
    diagonal: joinedValues(each.map(({ diagonal }) => diagonal)),
    elements: each[0].elements && joinedValues(each.map(({ elements }) => elements as Values)),
    trace: sum(({ trace }) => trace),
    logDeterminant: sum(({ logDeterminant }) => logDeterminant),
    residual: each.reduce((most, { residual }) => Math.max(most, residual), 0),
    compression: overall(each.map(({ compression }) => compression)) ?? undefined,
  };
}
