import { convertEnergy, EV_PER_KELVIN, type EnergyUnit } from "../../support/units/energy.js";
import { digits, energyText } from "../writers/energy-text.js";

/** μ and the temperature, for a picture. Without a unit of energy there is only kT. */
export function stateCaption({
  mu,
  kT,
  unit,
}: {
  readonly mu: number;
  readonly kT: number;
  readonly unit: EnergyUnit | null;
}): string {
  const heat = unit
    ? `T = ${digits(convertEnergy(kT, unit, "ev") / EV_PER_KELVIN, 4)} K`
    : `kT = ${digits(kT, 4)}`;
  // A μ that is zero by symmetry is found only to a small part of kT.
  return `μ = ${energyText(Math.abs(mu) < 1e-6 * kT ? 0 : mu, unit, 5)}, ${heat}`;
}
