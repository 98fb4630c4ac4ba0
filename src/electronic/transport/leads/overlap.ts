import { expand, type Entries } from "../../../linalg/dense/matrix.js";
import type { Blocks, Chain, ScatteringTask, OpenPencil } from "../../../linalg/open/tasks.js";
import { isDefinite } from "../../../linalg/open/waves.js";
import { InputError } from "../../../support/errors.js";
import type { Engine } from "../../run/engine.js";
import { runInOrder } from "../../run/in-order.js";
import type { Controls } from "../../run/options.js";

export function requireDefiniteChain({ size, cell, forward }: Chain): void {
  if (!cell.s || !forward.s) return;
  if (isDefinite({ cell: expand(cell.s, size, size), forward: expand(forward.s, size, size) }))
    return;
  throw new InputError("its overlap is not positive definite at every k");
}

/** The device's S and the leads' are definite. Joined, they are if they have no state below zero. */
export async function requireDefiniteWhole(engine: Engine<OpenPencil> & Controls): Promise<void> {
  const { s, exterior } = engine.pencil;
  if (!s || !exterior.ports.some(({ coupling }) => coupling.s?.re.length)) return;
  const alone = (blocks: Blocks): Blocks => ({ h: blocks.s as Entries });
  const chains = exterior.chains.map(({ size, cell, forward }) => ({
    size,
    cell: alone(cell),
    forward: alone(forward),
  }));
  const ports = exterior.ports.map((port) => ({ ...port, coupling: alone(port.coupling) }));
  const pencil = { h: s, symmetric: !s.im, definite: true, exterior: { chains, ports } };
  const task: ScatteringTask = {
    kind: "scattering",
    shift: 0,
    densities: "none",
    flows: false,
    counts: true,
  };
  await runInOrder({ ...engine, pencil }, "overlap", [task], ({ scattering }) => {
    if ((scattering?.counters?.[0] ?? 1) < 0.5) return;
    throw new InputError(
      "the overlap of the device and its leads together is not positive definite: that of a coupling is too large",
    );
  });
}
