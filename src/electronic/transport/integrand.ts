import { hoppingScale } from "../../linalg/open/scattering.js";
import type { BandEdgeTask, ScatteringTask, OpenPencil } from "../../linalg/open/tasks.js";
import { ComputationError } from "../../support/errors.js";
import type { Engine } from "../run/engine.js";
import { runInOrder } from "../run/in-order.js";
import type { Controls } from "../run/options.js";
import type { Integrand } from "./integrate.js";
import type { Sample } from "./panel.js";

/** The transmissions of an engine's open pencil, from its tasks. */
export function integrandOf(
  engine: Engine<OpenPencil> & Controls,
  leadOf: readonly number[],
  onConservation: (missing: number) => void,
): Integrand {
  const exterior = engine.pencil.exterior;
  const edges: number[] = [];
  return {
    leadOf,
    bound: Math.max(...exterior.chains.map(({ size }) => size)),
    scale: hoppingScale(exterior),
    async sample(shifts) {
      const asked = { kind: "scattering", densities: "none", flows: false, counts: true } as const;
      // A shift that fails is moved away from the nearest band edge.
      const tasks = shifts.map((shift): ScatteringTask => {
        const nearest = edges.reduce(
          (a, b) => (Math.abs(b - shift) < Math.abs(a - shift) ? b : a),
          -Infinity,
        );
        return { ...asked, shift, descends: nearest > shift };
      });
      const samples: Sample[] = [];
      await runInOrder(engine, "integrals", tasks, ({ scattering, fault, offset }, k) => {
        if (!scattering?.counters) {
          throw new ComputationError(
            `an integral over energy needs the energy ${shifts[k]}, and neither it nor any near it ` +
              `has a sound answer (${fault?.kind})`,
          );
        }
        onConservation(scattering.conservation);
        // Beyond a band edge, the transmission is another.
        const isAstray = edges.some((edge) => (edge - shifts[k]) * (edge - shifts[k] - offset) < 0);
        const doubt = isAstray ? 1 : scattering.conservation;
        samples.push({ values: scattering.probabilities, counters: scattering.counters, doubt });
      });
      return samples;
    },
    async edgesIn(ranges) {
      const tasks = exterior.chains.map((_, chain): BandEdgeTask => ({
        kind: "band-edges",
        chain,
        ranges,
      }));
      await runInOrder(engine, "band edges", tasks, (found) => edges.push(...found.edges));
      return [...edges];
    },
  };
}
