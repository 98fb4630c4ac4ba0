// Notation for this folder, after Fukushima (2012):
//   s = sin φ, c = cos φ, y = s², x = c², d = √(1 − my), mc = 1 − m, nc = 1 − n.
// A difference that may cancel is formed once, here, and then carried: never recomputed.
import { outsideDomain, tooFarApart } from "../domain.js";
import * as dd from "../double-double/index.js";

/** The point φ = halfTurns·π + asin s on the curve with parameter m; c and d are positive. */
export interface Amplitude {
  readonly phi: number;
  readonly halfTurns: number;
  readonly s: number;
  readonly c: number;
  readonly d: number;
  readonly y: number;
  readonly x: number;
  readonly d2: number;
  readonly m: number;
  readonly mc: number;
}

/** A characteristic n with its distances from the singular values 1, m and 1/y. */
export interface Characteristic {
  readonly n: number;
  readonly nc: number;
  /** n − m */
  readonly excess: number;
  /** 1 − ny, negative past the pole. */
  readonly gap: number;
}

/** Up to here, double-double argument reduction holds. */
export const LARGEST_PRECISE_AMPLITUDE = 1e15;

/** asin(1/√m), once rounded, may overshoot the turning point my = 1 by this much. */
const OVERSHOOT = 4 * Number.EPSILON;
/** Stands for d² = 0: it changes no integral, and nothing divides by zero. */
const TURNING_POINT = 2 ** -200;

/** 1 − n sin²φ, to full relative accuracy even beside its zero. */
function gapAt(phi: number, y: number, x: number, n: number): number {
  if (n > 1) return gapNearPole(phi, y, x, n);
  return n > 0 ? 1 - n + n * x : 1 - n * y;
}

function gapNearPole(phi: number, y: number, x: number, n: number): number {
  if (n * y < 0.5) return 1 - n * y;
  const gap = n <= 2 ? 1 - n + n * x : 1 - n * y;
  const cancels = 3 * Math.abs(gap) < Math.min(n - 1, 1);
  return cancels && Math.abs(phi) < LARGEST_PRECISE_AMPLITUDE ? preciseGap(phi, n) : gap;
}

function preciseGap(phi: number, n: number): number {
  // The powers of two keep a huge n and a tiny sine within double-double's range.
  const sine = dd.ldexp(dd.sinCos(dd.from(phi))[0], 100);
  return dd.toNumber(dd.sub(dd.ONE, dd.mulNumber(dd.mul(sine, sine), n * 2 ** -200)));
}

// A fresh record boxes each of its doubles, which would add a quarter to the time of an integral.
const latestAmplitude = { phi: 0, halfTurns: 0, s: 0, c: 1, d: 1, y: 0, x: 1, d2: 1, m: 0, mc: 1 };
const latestCharacteristic = { n: 0, nc: 1, excess: 0, gap: 1 };

/**
 * Reduces a finite φ to [−π/2, π/2], and refuses a path on which d turns imaginary.
 * The next call overwrites the result.
 */
export function reduceAmplitude(name: string, phi: number, m: number): Amplitude {
  const cosine = Math.cos(phi);
  const s = cosine < 0 ? -Math.sin(phi) : Math.sin(phi);
  const y = s * s;
  const x = cosine * cosine;
  // s is within 0.58 of the reduced angle, so the rounding is never in doubt.
  const halfTurns = Math.abs(phi) < 1.5 ? 0 : Math.round((phi - s) / Math.PI);
  const gap = gapAt(phi, y, x, m);
  if (m > 1 && (halfTurns !== 0 || gap < -OVERSHOOT)) throw pastTurningPoint(name, phi, m);
  const d2 = gap > 0 ? gap : TURNING_POINT;
  const at = latestAmplitude;
  at.phi = phi;
  at.halfTurns = halfTurns;
  at.s = s;
  at.c = Math.abs(cosine);
  at.d = Math.sqrt(d2);
  at.y = y;
  at.x = x;
  at.d2 = d2;
  at.m = m;
  at.mc = 1 - m;
  return at;
}

export function pastTurningPoint(name: string, phi: number, m: number): RangeError {
  return outsideDomain(name, "for m > 1, |phi| must not exceed asin(1/√m)", { phi, m });
}

/** The next call overwrites the result. */
export function characteristicAt(name: string, at: Amplitude, n: number): Characteristic {
  const { phi, y, x, m } = at;
  if (n - m === Infinity) throw tooFarApart(name, { n, m });
  const characteristic = latestCharacteristic;
  characteristic.n = n;
  characteristic.nc = 1 - n;
  characteristic.excess = n - m;
  characteristic.gap = gapAt(phi, y, x, n);
  return characteristic;
}

/** The characteristic m/n, which is short of its pole whenever n > 1. */
export function conjugate({ m, d2 }: Amplitude, { n, nc, excess }: Characteristic): Characteristic {
  return { n: m / n, nc: excess / n, excess: m * (nc / n), gap: (d2 - nc) / n };
}

/** Jacobi's real transformation, m → 1/m: it swaps c and d. */
export function reciprocal({ s, c, d, y, x, d2, m, mc }: Amplitude): Amplitude {
  const sine = s * Math.sqrt(m);
  const phi = Math.atan2(sine, d);
  return { phi, halfTurns: 0, s: sine, c: d, d: c, y: m * y, x: d2, d2: x, m: 1 / m, mc: -mc / m };
}
