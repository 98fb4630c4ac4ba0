import type { Controls } from "../../electronic/run/options.js";
import { checkSystem } from "../../electronic/system/check.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import {
  factorize,
  type Factorization,
  type FactorizeOptions,
  type RightHandSides,
} from "../../linalg/factorization.js";
import type { Shift } from "../../linalg/pencil.js";
import type { Pairs } from "../../linalg/sparse/pairs.js";
import { InputError } from "../../support/errors.js";

/** The fields of the requests "factorize" and "solve". */
export interface FactorRequest {
  readonly shift?: Shift;
  readonly b?: RightHandSides;
  readonly count?: number;
  readonly pairs?: Pairs;
}

/** A factor that a client keeps. Its warnings go to the request that is being answered. */
export class ServedFactor {
  private readonly factor: Factorization;

  constructor(
    system: Hamiltonian,
    settings: Pick<FactorizeOptions, "shift" | "backend">,
    private controls: Controls,
  ) {
    const onWarning = (message: string): void => this.controls.onWarning(message);
    const { matrix, overlap, mass, geometry } = checkSystem(system, {}, onWarning, {
      takesAnyMatrix: true,
    });
    if (mass)
      throw new InputError("factorize needs a sparse H, and the compact stencil's is dense");
    this.factor = factorize(matrix, { ...settings, overlap, geometry, onWarning });
  }

  answer({ b, count = 1, pairs }: FactorRequest, controls: Controls): object {
    this.controls = controls;
    if (b) return this.factor.solveMany(b, count);
    if (pairs) return this.factor.elementsAt(pairs);
    const { size, backend, factorEntries, logDeterminant } = this.factor;
    return { size, backend, factorEntries, logDeterminant };
  }
}
