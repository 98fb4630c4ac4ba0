import { tilesFor, type Compression } from "../../linalg/hierarchy/tiles/layout.js";
import { Counter } from "../spectrum/counter.js";
import { requireDefinite } from "../spectrum/overlap.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { enginesOf, type Channel, type Channels } from "./channels.js";
import type { EngineCache } from "./engine-cache.js";
import type { Engine } from "./engine.js";
import type { Controls } from "./options.js";
import type { RunSummary } from "./result.js";

/** One call's checked system, and the means to work on it. */
export interface Context {
  readonly hamiltonian: Hamiltonian;
  readonly engines: EngineCache;
  readonly controls: Controls;
  /** When the call began, by `performance.now()`. */
  readonly start: number;
}

/** Lays the system, or some channels on its pattern, out for inversions and for counts, and checks the overlap. */
export async function prepare(
  { hamiltonian, engines, controls }: Context,
  elements = false,
  compression: Compression = "auto",
  channels: readonly Channel[] = [{ hamiltonian, weight: 1 }],
): Promise<{ engine: Channels; counter: Counter }> {
  const laidOut = (engineOf: (system: Hamiltonian) => Engine): Channels => {
    const each = channels.map((channel) => engineOf(channel.hamiltonian));
    const pencils = each.map(({ pencil }, k) => ({ pencil, weight: channels[k].weight }));
    return { ...each[0], pencils, tiles: tilesFor(each[0].analysis, compression) };
  };
  const { mass } = hamiltonian;
  const engine = laidOut((system) => engines.inverting(system, elements));
  const counter = new Counter(
    () => (mass ? laidOut(({ matrix }) => engines.countingMassForm(matrix, mass)) : engine),
    controls,
  );
  for (const each of enginesOf(engine)) {
    counter.done += await requireDefinite(each, mass ? "the mass matrix" : "the overlap", controls);
  }
  return { engine, counter };
}

/** What every result says of its run. */
export function summarize({ hamiltonian, start }: Context, engine?: Engine): RunSummary {
  return {
    sites: hamiltonian.matrix.size,
    unit: hamiltonian.unit ?? null,
    backend: engine?.runner.backend ?? null,
    threads: engine?.runner.threads ?? 1,
    seconds: (performance.now() - start) / 1000,
  };
}

/** The diagonal of G whose weighted real part is the Mulliken population. */
export function populationDiagonal(
  { overlap }: Hamiltonian,
  { pencil }: Engine,
): "GS" | "(GS+SG)/2" {
  return overlap && !pencil.symmetric ? "(GS+SG)/2" : "GS";
}
