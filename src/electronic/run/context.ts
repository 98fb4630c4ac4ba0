import type { Hamiltonian } from "../system/hamiltonian.js";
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
  channels: readonly Pick<Engine, "pencil">[],
): "GS" | "(GS+SG)/2" {
  return overlap && channels.some(({ pencil }) => !pencil.symmetric) ? "(GS+SG)/2" : "GS";
}
