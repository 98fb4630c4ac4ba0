// The types of a call by name, as exact as those of each calculation's own function.
import type { ShiftResult, SelectedInverseResult } from "../linalg/greens-function.js";
import type { Asked, Noting } from "../support/option-types.js";
import type { CALCULATIONS, CalculationName, OptionsOf, ResultOf } from "./calculations.js";
import type { DensityArguments, DensityNoted } from "./density/options.js";
import type { DensityResultFor } from "./density/result.js";
import type { Atoms } from "./models/structure/atoms.js";
import type { LdosResultFor } from "./spectrum/ldos/result.js";
import type { Hamiltonian, System } from "./system/hamiltonian.js";

/** The options on which a type depends. The compiler infers nothing from a list that varies. */
type Noted = DensityNoted | "elements" | "local" | "sites" | "vectors";

/** The results that depend on which options are `Given`. */
interface Results<Given> {
  density: DensityResultFor<Given>;
  diag: SelectedInverseResult<ShiftResult & Asked<Given, ShiftResult, "elements">>;
  ldos: LdosResultFor<Given>;
}

/** A calculation's options, of which the compiler notes those `Given`. */
export type ArgumentsOf<Name extends CalculationName, Given> = OptionsOf<Name> &
  Noting<Given, Noted> &
  NoInfer<{ readonly [K in Exclude<keyof Given, keyof OptionsOf<Name>>]?: never }> &
  NoInfer<Name extends "density" ? DensityArguments<Given> : unknown>;

/** A calculation's result, which is known to hold what was asked for. */
export type ResultFor<Name extends CalculationName, Given> = Name extends keyof Results<Given>
  ? Results<Given>[Name]
  : ResultOf<Name>;

type FunctionName<Name extends CalculationName> =
  NonNullable<(typeof CALCULATIONS)[Name]["functionName"]> extends infer Own extends string
    ? string extends Own
      ? Name
      : Own
    : never;

/** What a calculation works on. */
export type SystemOf<Name extends CalculationName> = Name extends "dftb"
  ? Atoms | Hamiltonian
  : System;

/** Each calculation under the name of its function. */
export type Methods = {
  [Name in CalculationName as FunctionName<Name>]: <const Given = unknown>(
    system: SystemOf<Name>,
    options: ArgumentsOf<Name, Given>,
  ) => Promise<ResultFor<Name, Given>>;
};
