import { InputError } from "../../../support/errors.js";
import { refuseUnknownOptions } from "../../../support/option-names.js";
import { toHamiltonian } from "../../system/forms.js";
import type { Hamiltonian, System } from "../../system/hamiltonian.js";
import { SPIN_NAMES, type SpinOptions } from "../spec.js";
import { addSpinOrbit } from "./spin-orbit.js";
import { asSpinors } from "./spinors.js";
import { addZeeman, compiledZeeman } from "./zeeman.js";

/**
 * The system as spinors, with a Zeeman field and spin-orbit coupling if they are given. The field's
 * components may be expressions. The argument is left as it is.
 */
export function withSpin(system: System, options: SpinOptions = {}): Promise<Hamiltonian> {
  refuseUnknownOptions("withSpin", options, SPIN_NAMES);
  return spinAdded(toHamiltonian(system), { spinors: true, ...options });
}

/** `addSpin`, for a field that may have expressions. */
export async function spinAdded<Given extends Hamiltonian>(
  system: Given,
  { spinors, zeeman: given, spinOrbit }: SpinOptions,
): Promise<Given> {
  const zeeman = given === undefined ? given : await compiledZeeman(given, system.unit);
  return addSpin(system, { spinors, zeeman, spinOrbit }) as Given;
}

/** What the options ask for, if anything. A field or a coupling implies spinors. */
export function addSpin(system: Hamiltonian, options: SpinOptions): Hamiltonian {
  if (!asksForSpin(options)) return system;
  const { zeeman, spinOrbit } = options;
  let result = asSpinors(system);
  if (spinOrbit !== undefined) result = addSpinOrbit(result, spinOrbit);
  return zeeman === undefined ? result : addZeeman(result, zeeman);
}

export function asksForSpin({ spinors, zeeman, spinOrbit }: SpinOptions): boolean {
  if (spinors !== undefined && typeof spinors !== "boolean") {
    throw new InputError(`spinors must be true or false, got ${JSON.stringify(spinors)}`);
  }
  const hasTerms = zeeman !== undefined || spinOrbit !== undefined;
  if (hasTerms && spinors === false) {
    throw new InputError(
      "a Zeeman field or spin-orbit coupling needs spinors, and spinors is false",
    );
  }
  return hasTerms || spinors === true;
}
