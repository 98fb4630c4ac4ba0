// An integral as the routes see it, and the rules that its arguments must keep.
import * as dd from "../double-double/index.js";
import type { DoubleDouble } from "../double-double/index.js";

/** The integral does not change when its three electrons are permuted. */
export interface Electron {
  /** The power of its distance from the nucleus: i, j or k. */
  radial: number;
  /** The power of the distance between the other two: l, m or n. */
  opposite: number;
  /** α, β or γ, over 2^scale. */
  exponent: DoubleDouble;
}

export type Electrons = readonly [Electron, Electron, Electron];

export interface Integral {
  electrons: Electrons;
  /** Λ = i + j + k + l + m + n + 8. The integral is homogeneous of degree −(Λ + 1) in α, β, γ. */
  degree: number;
  /** The power of two that brings the largest exponent to about 1. */
  scale: number;
}

/** What a route returns: I/(64π³ Λ!) at the scaled exponents. */
export interface ReducedValue {
  value: DoubleDouble;
  relativeError: number;
}

const MAX_INDEX = 24;
/** Below this a double-double has lost digits to underflow. */
const MIN_EXPONENT = 1e-290;
const MAX_RATIO = 1e12;
/** The integrand spans (largest exponent / smallest)^(Λ+1), which must fit in a double. */
const MAX_DECADES = 250;

const INDEX_NAMES = "ijklmn";
const EXPONENT_NAMES = ["alpha", "beta", "gamma"];

/** Where these distances vanish together, their powers must sum to at least the bound. */
const COALESCENCES: [names: string, bound: number][] = [
  ...[...INDEX_NAMES].map((name): [string, number] => [name, -2]),
  ["ijn", -5],
  ["jkl", -5],
  ["ikm", -5],
  ["lmn", -5],
  ["ijklmn", -8],
];

function refuse(rule: string, got: unknown): never {
  throw new RangeError(`threeElectron: ${rule}, got ${typeof got === "string" ? `"${got}"` : got}`);
}

function checkIndices(indices: readonly number[]): void {
  indices.forEach((index, place) => {
    if (!Number.isInteger(index)) refuse(`${INDEX_NAMES[place]} must be an integer`, index);
    if (index > MAX_INDEX) refuse(`${INDEX_NAMES[place]} must be at most ${MAX_INDEX}`, index);
  });
  for (const [[...names], bound] of COALESCENCES) {
    const total = names.reduce((sum, name) => sum + indices[INDEX_NAMES.indexOf(name)], 0);
    if (total < bound)
      refuse(`the integral diverges unless ${names.join(" + ")} ≥ ${bound}`, total);
  }
}

function readExponent(given: number | string, place: number): DoubleDouble {
  const rule = `${EXPONENT_NAMES[place]} must be a positive finite number`;
  let exponent: DoubleDouble;
  try {
    exponent = typeof given === "number" ? dd.from(given) : dd.parse(given);
  } catch {
    refuse(rule, given);
  }
  if (!(exponent[1] > 0 && exponent[1] < Infinity)) refuse(rule, given);
  if (exponent[1] < MIN_EXPONENT)
    refuse(`${EXPONENT_NAMES[place]} must be at least ${MIN_EXPONENT}`, given);
  return exponent;
}

/** Checks the arguments. Undefined if one of them is NaN. */
export function readIntegral(
  indices: readonly number[],
  givenExponents: readonly (number | string)[],
): Integral | undefined {
  if (indices?.length !== 6) refuse("the indices must be [i, j, k, l, m, n]", indices);
  if (givenExponents?.length !== 3) refuse("the exponents must be [α, β, γ]", givenExponents);
  if ([...indices, ...givenExponents].some((given) => String(given) === "NaN")) return undefined;
  checkIndices([...indices]);
  const exponents = Array.from(givenExponents, readExponent);
  const degree = indices.reduce((sum, index) => sum + index, 8);

  const sizes = exponents.map(dd.toNumber);
  const ratio = Math.max(...sizes) / Math.min(...sizes);
  const limit = Math.min(MAX_RATIO, 10 ** (MAX_DECADES / (degree + 1)));
  if (ratio > limit) {
    const rule = `with these indices no exponent may exceed ${limit.toPrecision(2)} times another`;
    refuse(rule, ratio);
  }

  const scale = Math.round(Math.log2(Math.max(...sizes)));
  const electron = (place: number): Electron => ({
    radial: indices[place],
    opposite: indices[place + 3],
    exponent: dd.ldexp(exponents[place], -scale),
  });
  return { electrons: [electron(0), electron(1), electron(2)], degree, scale };
}

/** 64π³ Λ! · reduced, at the exponents' true scale: the factor that every route leaves out. */
export function restoreScale({ degree, scale }: Integral, reduced: DoubleDouble): DoubleDouble {
  const twos = Math.round(Math.log2(Math.abs(reduced[1]) || 1));
  let value = dd.mul(dd.ldexp(reduced, 6 - twos), dd.powInt(dd.PI, 3));
  for (let factor = 2; factor <= degree; factor++) value = dd.mulNumber(value, factor);
  return dd.ldexp(value, twos - scale * (degree + 1));
}
