import { joined } from "../../linalg/complex.js";
import type { PeriodicCell } from "../../linalg/dense/bloch-solver.js";
import { accurateSum } from "../../linalg/sum.js";
import { inversionAt } from "../../linalg/tasks/tasks.js";
import { couplingsOf, inPotential, type MeshedCell } from "../bands/mesh.js";
import { fillMesh } from "../density/mesh/fill.js";
import { fillLevels } from "../density/methods.js";
import { checkProblem } from "../density/check.js";
import type { DensityOptions } from "../density/options.js";
import { addPotential } from "../models/potential.js";
import type { Channel } from "../run/channels.js";
import { populationDiagonal, type Context } from "../run/context.js";
import { runInOrder } from "../run/in-order.js";
import type { RunSummary } from "../run/result.js";
import { couplingSizes } from "../spectrum/discs.js";
import { ldosOnMesh } from "../spectrum/ldos/mesh.js";
import { poleMethod } from "../spectrum/ldos/poles.js";
import type { ScfProblem } from "./problem.js";
import type { Field } from "./terms/term.js";

/** The density of states is smoothed over at least so many kT, and this share of the couplings. */
const BROADENING = { kT: 2, coupling: 1 / 128 };

/** The electrons in a given potential. */
export interface Occupied extends Pick<RunSummary, "backend" | "threads"> {
  /** n↑ and then n↓; or, where the spins are equal, their sum. */
  readonly density: Float64Array;
  readonly muBySpin: readonly [number, number];
  /** The width about each μ that is proven free of levels. */
  readonly gapBySpin: readonly [number, number];
  /** Tr PH, without the potential. */
  readonly band: number;
  readonly entropy: number;
  readonly poles: number;
  readonly warnings?: readonly string[];
}

export type Potentials = Pick<Field, "up" | "down">;

/** η and 2η, from which the density of states at μ is extrapolated. */
export function screeningWidths(kT: number, coupling: number, least = 0): number[] {
  const eta = Math.max(BROADENING.kT * kT, BROADENING.coupling * coupling, least) || 1;
  return [eta, 2 * eta];
}

/** Electrons that share a μ. */
interface Group {
  readonly channels: readonly Channel[];
  /** The same as cells, on a k mesh. */
  readonly cells?: readonly PeriodicCell[];
  /** Of each channel in turn. */
  readonly potential: Float64Array;
  readonly state: Pick<DensityOptions, "electrons" | "mu"> & { readonly spin: 1 | 2 };
}

/** Fills the levels of H + V, for one V after another, on one analysis and one set of workers. */
export class Electrons {
  constructor(
    private readonly context: Context,
    private readonly problem: ScfProblem,
    private readonly meshed?: MeshedCell,
  ) {}

  /** Without `isPolarized` the spins are taken to be equal, at half the cost. */
  async occupy(
    field: Potentials,
    { isPolarized, kT, tol }: { isPolarized: boolean; kT: number; tol: number },
    before?: Occupied,
  ): Promise<Occupied> {
    const parts = [];
    const warnings = new Set<string>();
    const controls = { ...this.context.controls, onWarning: (said: string) => warnings.add(said) };
    const mesh = this.meshed?.mesh;
    for (const [k, { channels, cells, potential, state }] of this.groups(
      field,
      isPolarized,
    ).entries()) {
      const muGuess = state.mu === undefined ? before?.muBySpin[k] : undefined;
      const gapGuess = before?.gapBySpin[k];
      const options = { ...state, kT, tol, muGuess, gapGuess, method: this.problem.method };
      const context = { ...this.context, controls };
      const problem = await checkProblem(channels, options, controls);
      const result = await (mesh && cells
        ? fillMesh(context, { ...problem, mesh, cells })
        : fillLevels(context, problem));
      const { density: data } = result;
      const band = result.energy - accurateSum(data.map((n, i) => n * potential[i]));
      parts.push({ ...result, data, band });
    }
    const [first, second] = parts;
    const last = second ?? first;
    return {
      density: second ? joined([first.data, second.data]) : first.data,
      muBySpin: [first.mu, last.mu],
      gapBySpin: [first.edges?.gap?.lower ?? 0, last.edges?.gap?.lower ?? 0],
      band: first.band + (second?.band ?? 0),
      entropy: (first.entropy ?? 0) + (second?.entropy ?? 0),
      poles: (first.poles ?? 0) + (second?.poles ?? 0),
      warnings: [...warnings],
      backend: last.engine.runner.backend,
      threads: last.engine.runner.threads,
    };
  }

  /**
   * About ∂n/∂μ, laid out as `Occupied.density`, from two inversions. Im G(μ + iη) − ½ Im G(μ + 2iη)
   * weighs a level by 3η³/((x² + η²)(x² + 4η²)), which is positive and has no long tail.
   */
  async statesAtMu(
    field: Field,
    isPolarized: boolean,
    kT: number,
    mus: readonly number[],
  ): Promise<Float64Array> {
    const parts: Float64Array[] = [];
    const { engines, controls } = this.context;
    const each = this.groups(field, isPolarized).flatMap(({ channels, cells, state }, k) =>
      channels.map(({ hamiltonian }, c) => ({ hamiltonian, cell: cells?.[c], state, k })),
    );
    const mesh = this.meshed?.mesh;
    for (const { hamiltonian, cell, state, k } of each) {
      const states = new Float64Array(hamiltonian.matrix.size);
      const add = (index: number, sites?: Float64Array): void => {
        const weight = (state.spin * (index === 0 ? 2 : -1)) / Math.PI;
        sites?.forEach((value, site) => (states[site] += weight * value));
      };
      if (mesh && cell) {
        const context = { ...this.context, controls: { ...controls, onWarning: () => undefined } };
        const at = { energies: Float64Array.of(mus[k]), needsSites: true, keeps: 0 };
        const largest = couplingsOf(cell).reduce((a, b) => Math.max(a, b));
        for (const [index, broadening] of screeningWidths(kT, largest).entries()) {
          const onPoint = (_: number, __: number, sites?: Float64Array): void => add(index, sites);
          await ldosOnMesh(
            context,
            { mesh, cell },
            { ...at, broadening, onPoint },
            poleMethod,
            "auto",
          );
        }
      } else {
        const engine = engines.inverting(hamiltonian);
        const diagonal = populationDiagonal(hamiltonian, [engine]);
        const tasks = screeningWidths(kT, couplingSizes(engine).largest).map((im) =>
          inversionAt({ re: mus[k], im }, diagonal),
        );
        await runInOrder({ ...engine, ...controls }, "screening", tasks, (result, index) =>
          add(index, result.diagonal.im),
        );
      }
      // A Mulliken share can be negative.
      parts.push(states.map((value) => Math.max(value, 0)));
    }
    return joined(parts);
  }

  private groups({ up, down }: Potentials, isPolarized: boolean): Group[] {
    const { spin, filling, bySpin } = this.problem;
    const group = (potentials: Float64Array[], state: Group["state"]): Group => {
      const channels = potentials.map((potential) => ({
        hamiltonian: addPotential(this.context.hamiltonian, { potential, potentialOn: "overlap" }),
        weight: 1,
      }));
      const cell = this.meshed?.cell;
      const cells = cell && potentials.map((potential) => inPotential(cell, potential));
      return { channels, cells, potential: joined(potentials), state };
    };
    const shared = "mu" in filling ? { mu: filling.mu } : { electrons: filling.electrons };
    if (!isPolarized) return [group([up], { ...shared, spin })];
    if (!bySpin) return [group([up, down], { ...shared, spin: 1 })];
    return [up, down].map((potential, k) => group([potential], { electrons: bySpin[k], spin: 1 }));
  }
}
