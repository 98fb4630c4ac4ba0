// The device as a circuit element: Landauer's and Büttiker's formulas.
import { InputError } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import { thermalEnergy, type EnergyUnit } from "../../support/units/energy.js";
import { checkSpin } from "../run/values.js";
import { energyList } from "../run/energies.js";
import { integrate, type Integrand } from "./integrate.js";
import { TRANSMISSION_OPTIONS, type TransmissionOptions } from "./options.js";
import { betweenLeads } from "./ports.js";
import type { TransmissionResult } from "./result.js";
import { rangeOf, type Window } from "./window.js";

/** The checked options that bear on conductances. */
export interface Circuit {
  readonly leads: number;
  readonly kT: number;
  readonly spin: 1 | 2;
  readonly tol: number;
  readonly byBlock: boolean;
  readonly bias?: readonly number[];
  readonly probes?: readonly (readonly number[])[];
}

type Response = Pick<
  TransmissionResult,
  "conductance" | "blockConductance" | "leadCurrents" | "resistances" | "integrationError"
>;

export async function circuitOf(
  options: TransmissionOptions,
  leads: number,
  unit?: EnergyUnit,
): Promise<Circuit> {
  const { temperature, kT, bias, resistances, tol = TRANSMISSION_OPTIONS.tol.default } = options;
  if (!(typeof tol === "number" && tol >= 1e-9 && tol < 1)) {
    throw new InputError(`tol must be from 1e-9 up to 1, got ${shown(tol)}`);
  }
  let shifts = bias === undefined ? undefined : await energyList("bias", bias, unit);
  if (shifts?.length === 1 && leads === 2) shifts = [shifts[0] / 2, -shifts[0] / 2];
  if (shifts && shifts.length !== leads) {
    throw new InputError(`give a bias for each of the ${leads} leads, got ${shifts.length}`);
  }
  if (resistances !== undefined && !Array.isArray(resistances)) {
    throw new InputError("resistances must be a list, as in [[0, 1, 2, 3]]");
  }
  return {
    leads,
    kT: (temperature ?? kT) === undefined ? 0 : await thermalEnergy(options, unit),
    spin: checkSpin(options.spin ?? TRANSMISSION_OPTIONS.spin.default),
    tol,
    byBlock: Boolean(options.conservationLaws),
    bias: shifts,
    probes: resistances?.map((given) => probeOf(given, leads)),
  };
}

function probeOf(given: string | readonly number[], leads: number): number[] {
  const four = /^\d+(,\d+){3}$/.test(String(given)) ? String(given).split(",").map(Number) : [];
  if (four.length === 4 && four.every((lead) => lead < leads) && four[0] !== four[1]) return four;
  throw new InputError(
    `a resistance names four of the leads 0 to ${leads - 1}, the first two different, as in ` +
      `0,1,0,1; got ${shown(given)}`,
  );
}

/** A flat list of the elements of a square matrix, as rows. */
export function rowsOf(elements: Float64Array): number[][] {
  const size = Math.sqrt(elements.length);
  return Array.from({ length: size }, (_, a) => [...elements.subarray(a * size, (a + 1) * size)]);
}

/** What follows from the transmissions between ports, with each energy as the Fermi level. */
export async function responseOf(
  circuit: Circuit,
  levels: readonly number[],
  transmissions: readonly Float64Array[],
  integrand: Integrand,
): Promise<Response> {
  const { kT, spin, bias, probes, tol } = circuit;
  const thermal = kT > 0 ? levels.map((mu): Window => ({ low: mu, high: mu, kT })) : [];
  // Currents vanish if all leads are filled alike, so each counts from the lowest.
  const lowest = Math.min(...(bias ?? []));
  const raised = (bias ?? []).flatMap((shift, lead) => (shift > lowest ? [{ lead, shift }] : []));
  const windows = levels.flatMap((mu) =>
    raised.map(({ shift }) => ({ low: mu + lowest, high: mu + shift, kT })),
  );
  const weights = [...thermal, ...windows];
  const ranges = weights.map((weight) => rangeOf(weight, 24));
  if (ranges.some(([from, to]) => !(to - from > 1e-10 * Math.abs(from)))) {
    throw new InputError("kT or the bias is lost in the rounding of the energy: leave it out");
  }
  const { integrals = [], error = null } =
    weights.length > 0 ? await integrate(weights, integrand, tol) : {};

  const means = kT > 0 ? integrals.slice(0, levels.length) : transmissions;
  const ofLeads = (mean: Float64Array): number[][] =>
    conductanceOf(betweenLeads(mean, integrand.leadOf), spin);
  const matrices = means.map(ofLeads);
  const leadCurrents =
    bias &&
    levels.map((_, level) => {
      const currents = bias.map(() => 0);
      raised.forEach(({ lead, shift }, k) => {
        const mean = ofLeads(integrals[thermal.length + level * raised.length + k]);
        mean.forEach((row, a) => (currents[a] += row[lead] * (shift - lowest)));
      });
      return currents;
    });
  const resistances = probes && matrices.map((g) => probes.map((probe) => resistanceOf(g, probe)));
  return {
    conductance: matrices,
    ...(circuit.byBlock && { blockConductance: means.map((mean) => conductanceOf(mean, spin)) }),
    ...(leadCurrents && { leadCurrents }),
    ...(resistances && { resistances }),
    integrationError: error,
  };
}

/** G_ab = −T_ab, and G_bb = Σ_a≠b T_ab. */
function conductanceOf(transmission: Float64Array, spin: number): number[][] {
  const t = rowsOf(transmission);
  const leaving = (b: number): number =>
    t.reduce((sum, row, a) => (a === b ? sum : sum + row[b]), 0);
  return t.map((row, a) => row.map((value, b) => spin * (a === b ? leaving(b) : 0 - value)));
}

/**
 * (V_k − V_l)/I, with lead j grounded. The other leads are eliminated one by one, by sums of
 * positive terms alone, so that conductances of very different sizes keep their digits.
 */
export function resistanceOf(g: readonly number[][], [i, j, k, l]: readonly number[]): number {
  if (g.flat().some(Number.isNaN)) return NaN;
  const t = g.map((row) => row.map((value) => Math.max(0, -value)));
  const steps: { lead: number; shares: number[] }[] = [];
  const incoming = (a: number): number => t[a].reduce((sum, x, b) => (b === a ? sum : sum + x), 0);
  for (let lead = 0; lead < t.length; lead++) {
    const total = incoming(lead);
    if (lead === i || lead === j || total === 0) continue;
    // A probe's voltage is the mean of those that it receives from.
    const shares = t[lead].map((x, b) => (b === lead ? 0 : x / total));
    for (const row of t) {
      shares.forEach((share, b) => (row[b] += row[lead] * share));
      row[lead] = 0;
    }
    steps.unshift({ lead, shares });
  }
  const voltages = t.map((_, lead): number => (lead === i ? 1 : lead === j ? 0 : NaN));
  for (const { lead, shares } of steps) {
    voltages[lead] = shares.reduce(
      (sum, share, b) => (share > 0 ? sum + share * voltages[b] : sum),
      0,
    );
  }
  return t[i][j] > 0 ? (voltages[k] - voltages[l]) / t[i][j] : NaN;
}
