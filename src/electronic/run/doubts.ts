import { InputError } from "../../support/errors.js";
import { refuseUnknownNames, unknownNames } from "../../support/option-names.js";
import { LATTICE_NAMES } from "../models/spec.js";
import { ENGINE_OPTIONS, RUN_CONTROLS } from "./options.js";

export const ENGINE_NAMES = { ...ENGINE_OPTIONS, wrapRunner: true, journal: true };

/** A misspelt option would otherwise leave its default in force without a word. */
export function checkOptionNames(
  calculation: { readonly name: string; readonly options: object },
  options: object,
  alsoKnown: object,
): void {
  const known = {
    ...calculation.options,
    overlap: true,
    unit: true,
    ...RUN_CONTROLS,
    ...alsoKnown,
  };
  refuseUnknown(calculation.name, options, known);
}

/** The refusal says where an option belongs, if it is the solver's or the system's. */
export function refuseUnknown(caller: string, options: object, known: object): void {
  const lacks = `${caller} has no option`;
  for (const name of unknownNames(options, known)) {
    if (Object.hasOwn(ENGINE_NAMES, name)) {
      throw new InputError(`${lacks} "${name}" here: it is set when the Solver is made`);
    }
    if (Object.hasOwn({ ...LATTICE_NAMES, supercell: true }, name)) {
      throw new InputError(
        `${lacks} "${name}": it belongs to the system, so give it where that is built or loaded`,
      );
    }
  }
  // These two are not for callers.
  const hidden = { wrapRunner: undefined, journal: undefined };
  const offered = Object.entries(known).filter(([name]) => !Object.hasOwn(hidden, name));
  refuseUnknownNames(lacks, { ...options, ...hidden }, Object.fromEntries(offered));
}
