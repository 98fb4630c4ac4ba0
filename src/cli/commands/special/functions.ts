// The special functions as the command sees them: decimal text in, decimal text out.
import * as special from "../../../specialfns/index.js";
import { InputError } from "../../../support/errors.js";
import { type FunctionName, SIGNATURES } from "./signatures.js";

export interface Evaluation {
  readonly text: string;
  readonly errorEstimate?: number;
}

export interface SpecialFunction {
  readonly name: FunctionName;
  readonly parameters: readonly string[];
  /** Throws InputError outside the function's domain. */
  readonly evaluate: (decimals: readonly string[]) => Evaluation;
}

type Evaluate = SpecialFunction["evaluate"];

const ofDoubles =
  (scalar: (...args: number[]) => number | string): Evaluate =>
  (decimals) => ({ text: String(scalar(...decimals.map(Number))) });

const threeElectron =
  (precise: boolean): Evaluate =>
  (decimals) => {
    // The exponents stay text: 0.65 is not a double.
    const exponents = decimals.slice(6).map((text) => (/\d/.test(text) ? text : Number(text)));
    return special.threeElectron(decimals.slice(0, 6).map(Number), exponents, { precise });
  };

const PLAIN: Record<FunctionName, Evaluate> = {
  "elliptic-b": ofDoubles(special.ellipticB),
  "elliptic-d": ofDoubles(special.ellipticD),
  "elliptic-f": ofDoubles(special.ellipticF),
  "elliptic-e": ofDoubles(special.ellipticE),
  "elliptic-j": ofDoubles(special.ellipticJ),
  "elliptic-pi": ofDoubles(special.ellipticPi),
  "fermi-dirac": ofDoubles(special.fermiDirac),
  "generalized-fermi-dirac": ofDoubles(special.generalizedFermiDirac),
  "inverse-fermi-dirac": ofDoubles(special.inverseFermiDirac),
  "inverse-generalized-fermi-dirac": ofDoubles(special.inverseGeneralizedFermiDirac),
  "owen-t": ofDoubles(special.owenT),
  "three-electron": threeElectron(false),
};

const PRECISE: Partial<Record<FunctionName, Evaluate>> = {
  "fermi-dirac": ofDoubles(special.preciseFermiDirac),
  "generalized-fermi-dirac": ofDoubles(special.preciseGeneralizedFermiDirac),
  "three-electron": threeElectron(true),
};

const isFunctionName = (name: string): name is FunctionName => Object.hasOwn(SIGNATURES, name);

export function findFunction(typed: string | undefined, precise: boolean): SpecialFunction {
  const name = typed?.toLowerCase() ?? "";
  if (!isFunctionName(name)) {
    const problem = typed === undefined ? "no function is named" : `unknown function "${typed}"`;
    throw new InputError(`${problem}; expected one of ${Object.keys(SIGNATURES).join(", ")}`);
  }
  const implementation = (precise ? PRECISE : PLAIN)[name];
  if (!implementation) {
    throw new InputError(`--precise is for ${Object.keys(PRECISE).join(", ")}; not for ${name}`);
  }
  const evaluate: Evaluate = (decimals) => {
    try {
      return implementation(decimals);
    } catch (error) {
      throw error instanceof RangeError ? new InputError(error.message, { cause: error }) : error;
    }
  };
  return { name, parameters: SIGNATURES[name], evaluate };
}
