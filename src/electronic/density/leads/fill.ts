import { accurateSum, largestDifference } from "../../../linalg/sum.js";
import { ComputationError } from "../../../support/errors.js";
import { responseOf } from "../../transport/circuit.js";
import { integrandOf } from "../../transport/integrand.js";
import { openBounds } from "./bounds.js";
import type { Device, OpenEngine } from "./device.js";
import { equilibrium, type Population } from "./equilibrium.js";
import { BiasWindow } from "./window.js";

/** The relative error of a current. */
const CURRENT_TOL = 1e-6;

interface State {
  readonly mu: number;
  readonly kT: number;
  readonly spin: 1 | 2;
}

/** The electrons on a device, with lead a filled to μ + bias_a and its bound states to μ. */
export async function fillDevice(
  device: Device,
  engine: OpenEngine,
  { mu, kT, spin, tol }: State & { readonly tol: number },
): Promise<Population> {
  const isBiased = device.bias.some((bias) => mu + bias !== mu);
  const spectrum = await openBounds(engine);
  const state = { mu, kT, spectrum, tol: tol / spin / (isBiased ? 2 : 1) };
  const level = await equilibrium(engine, state);
  const withSpin = (own: Population): Population => ({
    ...own,
    density: own.density.map((n) => spin * n),
    energy: spin * own.energy,
    error: spin * own.error,
  });
  if (!isBiased) return withSpin(level);

  // The poles count every state of the window. What the waves lack of that is a resonance, or bound.
  const window = new BiasWindow(engine, device, state);
  const { low, high } = window.whole;
  const at = async (end: number): Promise<Population> =>
    end === mu ? { ...level, poles: 0 } : equilibrium(engine, { ...state, mu: end });
  const [least, most] = [await at(low), await at(high)];
  const states = most.density.map((n, site) => n - least.density[site]);
  const lacks = (sum: BiasWindow["sum"]): boolean =>
    largestDifference(states, sum.states) > least.error + most.error + sum.error;
  await window.integrate();
  await window.seekResonances(() => lacks(window.sum));
  const { sum } = window;
  if (window.isExhausted && (lacks(sum) || sum.error > state.tol)) {
    throw new ComputationError(
      "the bias window holds too many sharp resonances to integrate: lower the bias, or loosen tol",
    );
  }
  const bound = spin * (accurateSum(states) - accurateSum(sum.states));
  // The tail of a Fermi function reaches every bound state a little.
  if (lacks(sum) && bound > 1e-3) {
    engine.onWarning(
      `a bound state lies in the bias window, with room for ${Number(bound.toPrecision(2))} ` +
        `electrons there. No lead reaches it, so it is filled to μ`,
    );
  }
  // Nothing explains a site on which the waves have more than the poles.
  const excess = sum.states.reduce((top, n, site) => Math.max(top, n - states[site]), 0);
  return withSpin({
    density: level.density.map((n, site) => n + sum.added[site]),
    energy: level.energy + sum.energy,
    error: level.error + Math.max(sum.error, excess - least.error - most.error),
    residual: level.residual,
    poles: level.poles + least.poles + most.poles,
  });
}

/** Landauer's currents into the device, summed over its spin channels. */
export async function currentsOf(
  { bias }: Device,
  channels: readonly OpenEngine[],
  { mu, kT, spin }: State,
): Promise<{ leadCurrents: Float64Array; conservation: number }> {
  const leadCurrents = new Float64Array(bias.length);
  let conservation = 0;
  const note = (missing: number): void => void (conservation = Math.max(conservation, missing));
  const circuit = { leads: bias.length, kT, spin, bias, tol: CURRENT_TOL, byBlock: false };
  for (const engine of bias.some((own) => own !== bias[0]) ? channels : []) {
    const response = await responseOf(
      circuit,
      [mu],
      [],
      integrandOf(engine, [...bias.keys()], note),
    );
    response.leadCurrents?.[0].forEach((current, lead) => (leadCurrents[lead] += current));
  }
  return { leadCurrents, conservation };
}
