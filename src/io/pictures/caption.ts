import { convertEnergy, type EnergyUnit } from "../../electronic/system/units.js";
import { digits, energyText } from "../writers/energy-text.js";

/** In eV per kelvin, exact in the SI. */
const BOLTZMANN = 1.380649e-23 / 1.602176634e-19;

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
    ? `T = ${digits(convertEnergy(kT, unit, "ev") / BOLTZMANN, 4)} K`
    : `kT = ${digits(kT, 4)}`;
  // A μ that is zero by symmetry is found only to a small part of kT.
  return `μ = ${energyText(Math.abs(mu) < 1e-6 * kT ? 0 : mu, unit, 5)}, ${heat}`;
}
