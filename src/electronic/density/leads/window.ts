/** What a bias adds to a density: Σ_a ∫ injected_a(E) (f(E − μ − bias_a) − f(E − μ)) dE. */
import { hoppingScale } from "../../../linalg/open/scattering.js";
import type { ScatteringTask } from "../../../linalg/open/tasks.js";
import { accurateSum } from "../../../linalg/sum.js";
import { ComputationError } from "../../../support/errors.js";
import { runInOrder } from "../../run/in-order.js";
import { arcsOver, energyAt, halvedArc, type Arc } from "../../transport/arc.js";
import { integrandOf } from "../../transport/integrand.js";
import { knotsOf, rangeOf, weightAt, type Window } from "../../transport/window.js";
import type { Device, OpenEngine } from "./device.js";
import type { Reservoir } from "./equilibrium.js";
import { LAST_ROWS, nodesOf, weightsOf } from "./rule.js";

/** Resonances are sought down to these widths in turn, as shares of the leads' hopping. A narrower state is bound. */
const WIDTHS = [1e-5, 1e-7, 1e-9, 1e-11, 1e-13];
/** Rounding moves an energy, or a level, by about this share of the larger of it and the hopping. */
const JITTER = 4 * Number.EPSILON;
const MOST_PANELS = 4000;
/** Panels whose samples are in flight together. */
const BATCH = 4;

/** The integrals over one arc. */
interface Panel {
  readonly arc: Arc;
  readonly added: Float64Array;
  /** All leads' states, weighted by the whole window. */
  readonly states: Float64Array;
  readonly energy: number;
  /** Of the worst site. */
  readonly error: number;
  /** A resonance of width Γ leaves Γ/(2π d²) at a distance d, so none that is hidden is wider. */
  readonly hiddenWidth: number;
  /** Rounding, which no halving removes, explains its distance from a polynomial. */
  readonly isNoise: boolean;
}

export class BiasWindow {
  /** From the lowest filling to the highest, μ among them. */
  readonly whole: Window;
  private panels: Panel[] = [];
  private readonly scale: number;

  constructor(
    private readonly engine: OpenEngine,
    private readonly device: Device,
    private readonly state: Reservoir,
  ) {
    const { mu, kT } = state;
    const { bias } = device;
    this.whole = { low: mu + Math.min(0, ...bias), high: mu + Math.max(0, ...bias), kT };
    this.scale = hoppingScale(engine.pencil.exterior);
  }

  /** Whether the panels ran out, so that what is missing need not be bound. */
  get isExhausted(): boolean {
    return this.panels.length >= MOST_PANELS;
  }

  /** Lays panels between the leads' band edges, and halves them until every site is within tol. */
  async integrate(): Promise<void> {
    const { tol } = this.state;
    const [from, to] = rangeOf(this.whole, Math.log(10 / tol));
    const edges = await this.edgesIn(from, to);
    const apart = 1e3 * JITTER * Math.max(-from, to, this.scale);
    await this.add(arcsOver(from, to, edges, apart));
    await this.refine(() => false);
  }

  /** Halves too wherever a resonance could lie unseen, for as long as states are missing. */
  async seekResonances(areMissing: () => boolean): Promise<void> {
    for (const width of WIDTHS) {
      if (areMissing()) await this.refine(({ hiddenWidth }) => hiddenWidth > width * this.scale);
    }
  }

  get sum(): Pick<Panel, "added" | "states" | "energy" | "error"> {
    const total = (name: "added" | "states"): Float64Array => {
      const sum = new Float64Array(this.engine.analysis.pattern.size);
      for (const { [name]: part } of this.panels)
        for (let site = 0; site < sum.length; site++) sum[site] += part[site];
      return sum;
    };
    const [energy, error] = (["energy", "error"] as const).map((name) =>
      this.panels.reduce((sum, panel) => sum + panel[name], 0),
    );
    // A site has one state in all, of which the tails beyond the panels fill under tol/10.
    const tails = this.state.kT > 0 ? this.state.tol / 10 : 0;
    return { added: total("added"), states: total("states"), energy, error: error + tails };
  }

  private async edgesIn(from: number, to: number): Promise<number[]> {
    // The steps of a loop differ in tol, and share the range of the least.
    const range = rangeOf(this.whole, 40);
    const known = this.device.edges;
    if (!known.has(`${range}`))
      known.set(`${range}`, await integrandOf(this.engine, [], () => undefined).edgesIn([range]));
    return (known.get(`${range}`) ?? []).filter((x) => x >= from && x <= to).sort((a, b) => a - b);
  }

  private async refine(isSuspect: (panel: Panel) => boolean): Promise<void> {
    while (!this.isExhausted) {
      const open = this.panels.filter(({ isNoise }) => !isNoise);
      const total = open.reduce((sum, { error }) => sum + error, 0);
      const aim = 0.8 * this.state.tol;
      const most = total > aim ? Math.max(aim, total / 4) / open.length : Infinity;
      const coarse = new Set(open.filter((panel) => panel.error > most || isSuspect(panel)));
      if (coarse.size === 0) return;
      this.panels = this.panels.filter((panel) => !coarse.has(panel));
      await this.add([...coarse].flatMap(({ arc }) => halvedArc(arc)));
    }
  }

  private async add(arcs: readonly Arc[]): Promise<void> {
    const asked = { kind: "scattering", densities: "each", flows: false, counts: true } as const;
    for (let first = 0; first < arcs.length; first += BATCH) {
      const batch = arcs.slice(first, first + BATCH);
      const tasks = batch.flatMap((arc) =>
        // A shift that fails is moved away from the nearer end, which may be a band edge.
        nodesOf(arc).map(({ energy }): ScatteringTask => {
          return { ...asked, shift: energy, descends: energy > arc.centre };
        }),
      );
      const count = tasks.length / batch.length;
      let [samples, doubt]: [(readonly Float64Array[])[], number] = [[], 0];
      const engine = { ...this.engine, batches: Math.ceil((arcs.length - first) / BATCH) };
      await runInOrder(engine, "bias window", tasks, ({ scattering, fault }, k) => {
        if (!scattering?.densities) {
          throw new ComputationError(
            `the bias window needs the energy ${tasks[k].shift}, and neither it nor any near it ` +
              `has a sound answer (${fault?.kind})`,
          );
        }
        doubt = Math.max(doubt, scattering.conservation);
        if (samples.push(scattering.densities) < count) return;
        this.panels.push(this.panelOf(batch[Math.floor(k / count)], samples, doubt));
        [samples, doubt] = [[], 0];
      });
    }
  }

  /** `samples[node][lead]` is the density of waves of unit current: 2π times that of states. */
  private panelOf(arc: Arc, samples: (readonly Float64Array[])[], doubt: number): Panel {
    const { mu, kT } = this.state;
    const nodes = nodesOf(arc);
    const [from, to] = [energyAt(arc, -1), energyAt(arc, 1)];
    const weightsIn = (window: Window): number[] => {
      const width = window.high - window.low;
      const weight = (energy: number): number => width * weightAt(window, energy);
      return width > 0 ? weightsOf(arc, knotsOf(window, from, to), weight) : nodes.map(() => 0);
    };
    const sites = samples[0][0].length;
    const [added, states, defects] = [0, 1, 2].map(() => new Float64Array(sites));
    const ofWhole = weightsIn(this.whole);
    let [energy, peak] = [0, 0];
    this.device.bias.forEach((bias, lead) => {
      const own = weightsIn({ low: mu + Math.min(bias, 0), high: mu + Math.max(bias, 0), kT });
      const [last, lastButOne] = [new Float64Array(sites), new Float64Array(sites)];
      nodes.forEach((node, j) => {
        const [values, factor] = [samples[j][lead], node.slope / (2 * Math.PI)];
        const weights = [Math.sign(bias) * own[j], ofWhole[j], LAST_ROWS[0][j], LAST_ROWS[1][j]];
        const [a, b, c, d] = weights.map((weight) => weight * factor);
        let most = 0;
        for (let site = 0; site < sites; site++) {
          const value = values[site];
          added[site] += a * value;
          states[site] += b * value;
          lastButOne[site] += c * value;
          last[site] += d * value;
          if (value > most) most = value;
        }
        peak = Math.max(peak, factor * most);
        energy += a * node.energy * accurateSum(values);
      });
      for (let i = 0; i < sites; i++) defects[i] += Math.abs(last[i]) + Math.abs(lastButOne[i]);
    });
    const defect = defects.reduce((a, b) => Math.max(a, b));
    const weight = ofWhole.reduce((a, b) => a + b);
    const grain = JITTER * Math.max(-from, to, this.scale);
    // The outermost nodes are the nearest to whatever is singular at an end.
    const clearance = Math.min(to - nodes[0].energy, nodes[nodes.length - 1].energy - from);
    const noise = 10 * doubt + 1e-13 + (0.02 * grain) / Math.max(clearance, grain);
    return {
      ...{ arc, added, states, energy },
      error: weight * defect,
      hiddenWidth: 10 * accurateSum(defects) * (to - from),
      isNoise: defect <= noise * peak || clearance < 4 * grain,
    };
  }
}
