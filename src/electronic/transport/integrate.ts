import { dot } from "../../linalg/sum.js";
import { ComputationError } from "../../support/errors.js";
import { arcsOver, type Arc } from "./arc.js";
import { energiesOn, Panel, type Sample } from "./panel.js";
import { FURTHEST, rangeOf, type Window } from "./window.js";

/** The transmissions between some ports, as functions of energy. */
export interface Integrand {
  /** Each port's lead. */
  readonly leadOf: readonly number[];
  /** No transmission is larger. */
  readonly bound: number;
  /** The leads' largest hopping. */
  readonly scale: number;
  sample(energies: readonly number[]): Promise<Sample[]>;
  /** The leads' band edges in some ranges. There may be others among them. */
  edgesIn(ranges: readonly number[][]): Promise<number[]>;
}

/** How one window's integrals stand. */
interface Account {
  readonly integrals: Float64Array;
  /** The largest relative error that is more than rounding. */
  readonly error: number;
  /** The panel that has most of that error. */
  readonly worst?: Panel;
  /** How many kT the window should reach. */
  readonly reach: number;
  /** The panels to halve. */
  readonly coarse: Panel[];
}

/** A transmission that a way over other leads outdoes by more than this needs no digits of its own. */
const BYPASSED = 1e-4;
const MOST_PANELS = 100_000;

/**
 * ∫ weight·T for each window, each to the relative error `tol`. All share one set of panels, which end
 * at band edges. A round of tasks either widens the windows, or halves the panels that are in doubt.
 */
export async function integrate(
  windows: readonly Window[],
  integrand: Integrand,
  tol: number,
): Promise<{ integrals: Float64Array[]; error: number }> {
  const mesh = new Mesh(integrand);
  let reaches = windows.map(() => Math.log((1e3 * integrand.bound) / tol));
  for (;;) {
    await mesh.cover(windows.map((window, w) => rangeOf(window, reaches[w])));
    const accounts = windows.map((window, w) => accountOf(window, reaches[w], mesh, tol));
    const isWider = accounts.some(({ reach }, w) => reach > reaches[w]);
    reaches = accounts.map(({ reach }) => reach);
    if (isWider || (await mesh.halve(new Set(accounts.flatMap(({ coarse }) => coarse))))) continue;
    const { error, worst } = accounts.reduce((a, b) => (b.error > a.error ? b : a));
    if (error <= tol) return { integrals: accounts.map(({ integrals }) => integrals), error };
    throw new ComputationError(
      `the transmission has a resonance or a gap near ${Number(worst?.from.toPrecision(10))} that is too ` +
        `sharp to integrate in double precision` +
        (error < 0.1 ? ` to this tol: the error stays at ${error.toExponential(1)}` : ""),
    );
  }
}

class Mesh {
  panels: Panel[] = [];
  /** Ascending and apart. */
  private covered: number[][] = [];
  private readonly known = new Map<number, Sample>();

  constructor(readonly integrand: Integrand) {}

  /** Adds panels on whatever part of the ranges has none. */
  async cover(ranges: number[][]): Promise<void> {
    const before = this.covered;
    this.covered = unionOf([...before, ...ranges]);
    const added = this.covered.flatMap(([from, to]) => {
      const ends = [from, ...before.filter(([a, b]) => a >= from && b <= to).flat(), to];
      return ends.flatMap((end, k) => (k % 2 && end > ends[k - 1] ? [[ends[k - 1], end]] : []));
    });
    if (added.length === 0) return;
    const edges = (await this.integrand.edgesIn(added)).sort((a, b) => a - b);
    await this.add(added.flatMap(([from, to]) => this.arcsOf(from, to, edges)));
  }

  /** False if none can be halved. */
  async halve(coarse: ReadonlySet<Panel>): Promise<boolean> {
    const halves = [...coarse].flatMap((panel) => panel.halves);
    if (halves.length === 0 || this.panels.length > MOST_PANELS) return false;
    this.panels = this.panels.filter((panel) => !coarse.has(panel) || panel.halves.length === 0);
    await this.add(halves);
    return true;
  }

  private grainAt(energy: number): number {
    return Number.EPSILON * Math.max(Math.abs(energy), this.integrand.scale);
  }

  private arcsOf(from: number, to: number, edges: readonly number[]): Arc[] {
    return arcsOver(from, to, edges, 1e3 * this.grainAt(Math.max(-from, to)));
  }

  private async add(arcs: readonly Arc[]): Promise<void> {
    const { known } = this;
    const grains = arcs.map(({ centre, radius }) => this.grainAt(Math.abs(centre) + radius));
    const energies = arcs.map((arc, k) => energiesOn(arc, grains[k]));
    const missing = [...new Set(energies.flat())].filter((energy) => !known.has(energy));
    (await this.integrand.sample(missing)).forEach((sample, k) => known.set(missing[k], sample));
    arcs.forEach((arc, k) => {
      const samples = energies[k].map((energy) => known.get(energy) as Sample);
      this.panels.push(new Panel(arc, samples, grains[k]));
    });
  }
}

function unionOf(ranges: number[][]): number[][] {
  const union: number[][] = [];
  for (const [from, to] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = union[union.length - 1];
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else union.push([from, to]);
  }
  return union;
}

function accountOf(window: Window, reach: number, mesh: Mesh, tol: number): Account {
  const { leadOf, bound } = mesh.integrand;
  const [from, to] = rangeOf(window, reach);
  const panels = mesh.panels.filter((panel) => panel.from < to && panel.to > from);
  const shares = panels.map((panel) => panel.shareOf(window));
  const sum = (term: (panel: Panel, p: number) => number): number =>
    panels.reduce((total, panel, p) => total + term(panel, p), 0);
  const integrals = new Float64Array(leadOf.length ** 2).map((_, k) =>
    Math.max(
      0,
      sum(({ series }, p) => dot(series[k], shares[p].moments)),
    ),
  );
  const tail = window.kT > 0 && reach < FURTHEST ? 2 * bound * Math.exp(-reach) : 0;
  const ways = widestWays(integrals, leadOf);

  const coarse: Panel[] = [];
  let [error, wanted] = [0, reach];
  let worst: Panel | undefined;
  integrals.forEach((integral, k) => {
    // No conductance depends on a reflection.
    if (k % (leadOf.length + 1) === 0) return;
    const size = Math.max(integral, BYPASSED * ways[k], Number.MIN_VALUE / Number.EPSILON / tol);
    const errors = panels.map((panel, p) => panel.errorOf(shares[p], k));
    const total = sum((_, p) => errors[p]);
    // An estimate that is still too low must not widen the window.
    const excess = Math.log(tail) - Math.log(0.1 * tol * (size + total));
    if (excess > 0) wanted = Math.max(wanted, Math.min(FURTHEST, 2 * reach, reach + excess + 2));

    const aim = Math.max(
      0.8 * tol * size,
      sum(({ noise }, p) => shares[p].moments[0] * noise[k]),
    );
    const most = Math.max(aim, total / 100) / panels.length;
    if (total > aim) panels.forEach((panel, p) => errors[p] > most && coarse.push(panel));
    const rounding = sum((panel, p) => shares[p].moments[0] * panel.rounding[k]);
    const relative = (total + tail) / size;
    if (relative > error && (relative <= tol || total > rounding)) {
      error = relative;
      worst = panels[errors.reduce((top, each, p) => (each > errors[top] ? p : top), 0)];
    }
  });
  return { integrals, error, worst, reach: wanted, coarse };
}

/**
 * For each pair of ports, the weakest link of the best way between them, in either direction. The
 * blocks of one lead are joined as strongly as the weaker of two conducts.
 */
function widestWays(t: Float64Array, leadOf: readonly number[]): Float64Array {
  const n = leadOf.length;
  const strongest = (b: number): number =>
    Math.max(0, ...leadOf.map((_, a) => (a === b ? 0 : t[a * n + b])));
  const ways = t.map((value, k) => {
    const [a, b] = [Math.floor(k / n), k % n];
    return leadOf[a] === leadOf[b]
      ? Math.min(strongest(a), strongest(b))
      : Math.max(value, t[b * n + a]);
  });
  for (let via = 0; via < n; via++) {
    ways.forEach((way, k) => {
      ways[k] = Math.max(way, Math.min(ways[k - (k % n) + via], ways[via * n + (k % n)]));
    });
  }
  return ways;
}
