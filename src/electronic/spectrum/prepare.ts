import { tilesFor, type Compression } from "../../linalg/hierarchy/tiles/layout.js";
import { enginesOf, type Channel, type Channels } from "../run/channels.js";
import type { Context } from "../run/context.js";
import type { Engine } from "../run/engine.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { Counter } from "./counter.js";
import { requireDefinite } from "./overlap.js";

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
