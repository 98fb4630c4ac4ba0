import { InputError } from "../support/errors.js";
import { bandsCalculation } from "./bands/calculation.js";
import { densityCalculation } from "./density/calculation.js";
import { dftbCalculation } from "./dftb/calculation.js";
import { markerCalculation } from "./marker/calculation.js";
import { conductivityCalculation } from "./response/conductivity/calculation.js";
import type { Calculation } from "./run/calculation.js";
import { scfCalculation } from "./scf/calculation.js";
import { countCalculation } from "./spectrum/count/calculation.js";
import { diagCalculation } from "./spectrum/diag/calculation.js";
import { ldosCalculation } from "./spectrum/ldos/calculation.js";
import { spectralCalculation } from "./spectral/calculation.js";
import { statesCalculation } from "./spectrum/states/calculation.js";
import { topologyCalculation } from "./topology/calculation.js";
import { transmissionCalculation } from "./transport/calculation.js";
import { surfaceCalculation } from "./transport/surface/calculation.js";

/** Every calculation, under its command's name. */
export const CALCULATIONS = {
  density: densityCalculation,
  scf: scfCalculation,
  dftb: dftbCalculation,
  diag: diagCalculation,
  ldos: ldosCalculation,
  spectral: spectralCalculation,
  count: countCalculation,
  transmission: transmissionCalculation,
  conductivity: conductivityCalculation,
  surface: surfaceCalculation,
  bands: bandsCalculation,
  topology: topologyCalculation,
  marker: markerCalculation,
  states: statesCalculation,
};

/** The name of a calculation, which is that of its command. */
export type CalculationName = keyof typeof CALCULATIONS;

type SolveOf<Name extends CalculationName> = (typeof CALCULATIONS)[Name]["solve"];

/** The options of the calculation of this name. */
export type OptionsOf<Name extends CalculationName> = Parameters<SolveOf<Name>>[1];

/** What the calculation of this name returns. */
export type ResultOf<Name extends CalculationName> = Awaited<ReturnType<SolveOf<Name>>>;

export function calculationNamed(name: string): Calculation {
  if (Object.hasOwn(CALCULATIONS, name))
    return CALCULATIONS[name as CalculationName] as Calculation;
  const known = Object.keys(CALCULATIONS).join(", ");
  throw new InputError(`there is no calculation "${name}" in this release, which has ${known}`);
}
