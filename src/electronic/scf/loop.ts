import { joined } from "../../linalg/complex.js";
import { accurateSum } from "../../linalg/sum.js";
import type { Electrons, Occupied } from "./electrons.js";
import type { Interaction, Sample } from "./mixing/descent.js";
import { difference } from "./mixing/vectors.js";
import type { ScfProblem } from "./problem.js";
import type { ScfStep } from "./result.js";
import { fieldOf, type Field, type Term, type SpinDensity } from "./terms/term.js";

/** Of an energy, relative to it. */
const ROUNDING = 1e-11;
/** The poles' error in an energy, as a share of the most that their tolerance allows. */
const TYPICAL_ERROR = 0.01;

/** What stays the same from step to step. */
export interface Loop extends ScfProblem {
  readonly sites: number;
  /** A site's couplings, summed, on average. */
  readonly coupling: number;
  readonly terms: readonly Term[];
  readonly electrons: Electrons;
  /** With leads there is no free energy to descend on. */
  readonly isOpen?: boolean;
}

export function spinsOf(density: Float64Array, { sites, spin }: Loop): SpinDensity {
  if (density.length === sites) {
    const up = density.map((n) => n / spin);
    return { up, down: spin === 2 ? up.slice() : new Float64Array(sites), total: density };
  }
  const [up, down] = [density.slice(0, sites), density.slice(sites)];
  return { up, down, total: up.map((n, i) => n + down[i]) };
}

export function fieldAt(density: Float64Array, loop: Loop): Field {
  return fieldOf(loop.terms, spinsOf(density, loop));
}

export function interactionOf(loop: Loop): Interaction {
  return (density) => {
    const { up, down, energies } = fieldAt(density, loop);
    const gradient = density.length > loop.sites ? joined([up, down]) : up;
    return { energy: accurateSum(Object.values(energies)), gradient };
  };
}

/** The energy is taken at the output density, so that its error is of second order. */
export function totalsOf(
  { density, muBySpin, band, entropy }: Occupied,
  loop: Loop,
): {
  spins: SpinDensity;
  energies: Record<string, number>;
  totals: Pick<ScfStep, "mu" | "energy" | "freeEnergy" | "magnetization">;
} {
  const spins = spinsOf(density, loop);
  const energies = { band, ...fieldOf(loop.terms, spins).energies };
  const energy = accurateSum(Object.values(energies));
  const totals = {
    mu: (muBySpin[0] + muBySpin[1]) / 2,
    energy,
    freeEnergy: energy - loop.kT * entropy,
    magnetization: loop.spin === 2 ? accurateSum(difference(spins.up, spins.down)) : 0,
  };
  return { spins, energies, totals };
}

/** What is minimised, at an output that was found to the tolerance `inner`, and its greatest error. */
export function sampleOf(output: Occupied, loop: Loop, inner: number): Sample & { error: number } {
  const { mu, freeEnergy } = totalsOf(output, loop).totals;
  const reservoir = "mu" in loop.filling ? mu * accurateSum(output.density) : 0;
  const value = freeEnergy - reservoir;
  const error = inner * loop.sites * (loop.coupling + loop.kT) + ROUNDING * Math.abs(value);
  const linear = output.band - loop.kT * output.entropy - reservoir;
  return { density: output.density, value, linear, error, noise: TYPICAL_ERROR * error };
}
