import type { CountTask } from "../../linalg/tasks/tasks.js";
import type { Channels } from "../run/channels.js";
import { runInOrder } from "../run/in-order.js";
import type { Controls } from "../run/options.js";

/** Counts eigenvalues by Sylvester's law: H − ES has one negative pivot for each below E. */
export class Counter {
  /** Counts so far. */
  done = 0;
  private opened?: Channels;

  /** `open` gives Hermitian pencils, and is called only if a count is asked for. */
  constructor(
    private readonly open: () => Channels,
    private readonly controls: Controls,
  ) {}

  get engine(): Channels {
    return (this.opened ??= this.open());
  }

  /** The eigenvalues below each energy. One within rounding of it may fall on either side. */
  async below(energies: readonly number[]): Promise<number[]> {
    if (energies.length === 0) return [];
    const { done: before, controls } = this;
    // Successive batches show as one stage that grows.
    const onProgress: Controls["onProgress"] = ({ stage, done, total }) =>
      controls.onProgress({ stage, done: before + done, total: before + total });
    const { tiles: mode } = this.engine;
    const tasks = energies.map((shift): CountTask => ({
      kind: "count",
      shift,
      ...(mode && { tiles: { mode } }),
    }));
    const counts = energies.map(() => 0);
    for (const { pencil, weight } of this.engine.pencils) {
      await runInOrder(
        { ...controls, ...this.engine, pencil, onProgress },
        "counts",
        tasks,
        (result, k) => {
          counts[k] += weight * result.negative;
        },
      );
    }
    this.done += tasks.length;
    return counts;
  }
}
