// A stretch of energies on which the transmissions are polynomials.
import { dot } from "../../linalg/sum.js";
import { energyAt, halvedArc, momentsOn, slopeAt, type Arc } from "./arc.js";
import { knotsOf, weightAt, type Window } from "./window.js";

/** The transmissions at one energy, and the `counters` of its scattering. */
export interface Sample {
  readonly values: Float64Array;
  readonly counters: readonly number[];
  /** A part of each value that may be wrong. */
  readonly doubt: number;
}

/** What a window makes of a panel. */
interface Share {
  /** ∫ weight·T_j(x) dE for each Chebyshev polynomial. */
  readonly moments: Float64Array;
  /** The panel's width times the largest weight on it. */
  readonly peak: number;
}

const DEGREE = 12;
/** Their spacings are in no simple ratio, so that evenly spaced resonances cannot pass for a slope. */
const NODES = Array.from({ length: DEGREE + 1 }, (_, j) => Math.sin(Math.PI * (0.5 - j / DEGREE)));
/** A counter's step of 1, wherever it lies between two nodes, leaves it a defect of 0.1 or more. */
const SMOOTH_COUNTER = 0.03;
/** No sample lies closer to a band edge than this many grains. */
const CLEARANCE = 1e4;
/** Rounding moves a resonance by no more than this many grains, even beside a flat band. */
const MOST_JITTER = 1e6;
/** Rounding leaves an amplitude no further off than this, but for a sharp resonance. */
const AMPLITUDE_ROUNDING = 1e-11;

/** The node that is sampled twice. Not the middle, where a symmetry may put a resonance. */
const TWINNED = NODES[5];

/** How far beside that node the polynomial is as good, but the rounding is another. */
function twinOf(arc: Arc, grain: number): number {
  return Math.min(0.1, Math.max(1e-7, (8 * grain) / (energyAt(arc, 1) - energyAt(arc, -1))));
}

/** The energies that a panel needs. `grain` is the rounding of an energy. */
export function energiesOn(arc: Arc, grain: number): number[] {
  const inside = arc.radius - Math.min(CLEARANCE * grain, 1e-4 * arc.radius);
  return [...NODES, TWINNED + twinOf(arc, grain)].map((x) =>
    Math.max(arc.centre - inside, Math.min(arc.centre + inside, energyAt(arc, x))),
  );
}

export class Panel {
  readonly from: number;
  readonly to: number;
  /** Chebyshev's coefficients of each transmission. */
  readonly series: Float64Array[];
  /** For each transmission, about how far it lies from its polynomial. */
  readonly defects: Float64Array;
  /** How much of that is noise, which no halving removes. */
  readonly noise: Float64Array;
  /** How much of the noise is the plain rounding of amplitudes. */
  readonly rounding: Float64Array;
  /** The counters show a resonance between the samples. */
  readonly hidesResonance: boolean;
  private readonly shares = new Map<Window, Share>();

  /** With a sample at each of `energiesOn(arc, grain)`. */
  constructor(
    readonly arc: Arc,
    samples: readonly Sample[],
    private readonly grain: number,
  ) {
    [this.from, this.to] = [energyAt(arc, -1), energyAt(arc, 1)];
    const { values: twin, counters } = samples[DEGREE + 1];
    this.series = Array.from(twin, (_, k) => seriesOf((j) => samples[j].values[k]));
    this.defects = Float64Array.from(this.series, defectOf);
    const beside = twinOf(arc, grain);
    const polynomials = chebyshevAt(TWINNED + beside);
    const seen = twin.map((value, k) => 10 * Math.abs(value - dot(this.series[k], polynomials)));
    const plain = this.series.map(
      ([mean]) => AMPLITUDE_ROUNDING * (Math.sqrt(Math.abs(mean)) + AMPLITUDE_ROUNDING),
    );
    // More than a jitter of the energy explains is a resonance on the node.
    const jitter = (MOST_JITTER * grain) / (this.to - this.from);
    this.noise = seen.map((x, k) => Math.min(x, plain[k] + jitter * Math.abs(this.series[k][0])));
    // On a very narrow panel, any resonance looks like noise.
    this.rounding = seen.map((x, k) => (beside > 1e-5 ? 0 : Math.min(x, plain[k])));
    for (const { values, doubt } of samples) {
      for (const errors of [this.defects, this.noise]) {
        values.forEach((value, k) => (errors[k] = Math.max(errors[k], doubt * value)));
      }
    }
    this.hidesResonance = counters.some(
      (_, k) => !(defectOf(seriesOf((j) => samples[j].counters[k])) < SMOOTH_COUNTER),
    );
  }

  /** None once the samples would be a few grains apart. */
  get halves(): Arc[] {
    return this.to - this.from < 64 * this.grain ? [] : halvedArc(this.arc);
  }

  shareOf(window: Window): Share {
    let share = this.shares.get(window);
    if (share) return share;
    const { arc, from, to } = this;
    const weight = (x: number): number => slopeAt(arc, x) * weightAt(window, energyAt(arc, x));
    const moments = momentsOn(arc, knotsOf(window, from, to), DEGREE + 1, weight);
    const nearest = Math.max(from, Math.min(to, (window.low + window.high) / 2));
    this.shares.set(window, (share = { moments, peak: (to - from) * weightAt(window, nearest) }));
    return share;
  }

  /**
   * The error of a transmission's integral. A resonance of amplitude r/(E − E₀) adds up to 2π·r to it,
   * and r²/(E − E₀)² to the nearest sample, so the root of the defect bounds one that is hidden.
   */
  errorOf({ moments, peak }: Share, k: number): number {
    const unexplained = this.hidesResonance ? Math.max(0, this.defects[k] - this.rounding[k]) : 0;
    return moments[0] * this.defects[k] + 2 * peak * Math.sqrt(unexplained);
  }
}

const ON_NODES = NODES.map(chebyshevAt);

function chebyshevAt(x: number): Float64Array {
  const values = [1, x];
  for (let j = 2; j <= DEGREE; j++) values.push(2 * x * values[j - 1] - values[j - 2]);
  return Float64Array.from(values);
}

function seriesOf(valueAt: (node: number) => number): Float64Array {
  const halved = (j: number): number => (j % DEGREE === 0 ? 0.5 : 1);
  const series = new Float64Array(DEGREE + 1);
  ON_NODES.forEach((polynomials, node) => {
    const value = (2 * halved(node) * valueAt(node)) / DEGREE;
    for (let j = 0; j <= DEGREE; j++) series[j] += halved(j) * value * polynomials[j];
  });
  return series;
}

function defectOf(series: Float64Array): number {
  return Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]) + Math.abs(series[DEGREE - 2]);
}
