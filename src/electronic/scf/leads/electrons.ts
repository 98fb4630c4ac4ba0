import { joined } from "../../../linalg/complex.js";
import { dot } from "../../../linalg/sum.js";
import type { Device } from "../../density/leads/device.js";
import { currentsOf, fillDevice } from "../../density/leads/fill.js";
import type { Context } from "../../run/context.js";
import { runInOrder } from "../../run/in-order.js";
import { couplingSizes } from "../../spectrum/discs.js";
import { Electrons, screeningWidths, type Occupied, type Potentials } from "../electrons.js";
import type { ScfProblem } from "../problem.js";
import type { Field } from "../terms/term.js";

/** Fills a device from its leads, for one potential after another. It has no entropy of its own. */
export class OpenElectrons extends Electrons {
  private readonly mu: number;

  constructor(
    context: Context,
    private readonly state: ScfProblem,
    private readonly device: Device,
  ) {
    super(context, state);
    this.mu = (state.filling as { mu: number }).mu;
  }

  override async occupy(
    field: Potentials,
    { isPolarized, kT, tol }: { isPolarized: boolean; kT: number; tol: number },
  ): Promise<Occupied> {
    const { device, mu } = this;
    const { potentials, spin } = this.channels(field, isPolarized);
    const warnings = new Set<string>();
    const parts: Float64Array[] = [];
    let [band, poles] = [0, 0];
    for (const potential of potentials) {
      const onWarning = (said: string): void => void warnings.add(said);
      const engine = { ...device.engineIn(potential), onWarning };
      const filled = await fillDevice(device, engine, { mu, kT, spin, tol });
      if (filled.error > this.state.tol) {
        onWarning(
          `rounding limits the density of the open device to ${filled.error.toExponential(1)} on a site`,
        );
      }
      parts.push(filled.density.slice(0, potential.length));
      band += filled.energy - dot(potential, parts[parts.length - 1]);
      poles += filled.poles;
    }
    const { backend, threads } = device.engineIn().runner;
    return {
      ...{ density: joined(parts), band, poles, backend, threads, warnings: [...warnings] },
      muBySpin: [mu, mu],
      gapBySpin: [0, 0],
      entropy: NaN,
    };
  }

  /** As for a closed system, but about the middle of the bias window. */
  override async statesAtMu(field: Field, isPolarized: boolean, kT: number): Promise<Float64Array> {
    const { potentials, spin } = this.channels(field, isPolarized);
    const [low, high] = [Math.min(...this.device.bias), Math.max(...this.device.bias)];
    const parts: Float64Array[] = [];
    for (const potential of potentials) {
      const engine = this.device.engineIn(potential);
      const widths = screeningWidths(kT, couplingSizes(engine).largest, (high - low) / 2);
      const re = this.mu + (low + high) / 2;
      const tasks = widths.map((im) => ({ kind: "open-inversion", shift: { re, im } }) as const);
      const found: Float64Array[] = [];
      await runInOrder(engine, "screening", tasks, ({ diagonal }) => found.push(diagonal.im));
      parts.push(
        potential.map((_, i) => Math.max((spin * (2 * found[0][i] - found[1][i])) / Math.PI, 0)),
      );
    }
    return joined(parts);
  }

  currentsIn(field: Potentials): ReturnType<typeof currentsOf> {
    const isSplit = this.state.spin === 2 && field.up.some((v, site) => v !== field.down[site]);
    const { potentials, spin } = this.channels(field, isSplit);
    const engines = potentials.map((potential) => this.device.engineIn(potential));
    return currentsOf(this.device, engines, { mu: this.mu, kT: this.state.kT, spin });
  }

  private channels(
    { up, down }: Potentials,
    isPolarized: boolean,
  ): { potentials: Float64Array[]; spin: 1 | 2 } {
    return isPolarized
      ? { potentials: [up, down], spin: 1 }
      : { potentials: [up], spin: this.state.spin };
  }
}
