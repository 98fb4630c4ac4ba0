import { InputError } from "../../support/errors.js";
import { checkChoice } from "../../support/option-names.js";
import { shown } from "../../support/quote.js";
import { checkProblem } from "../density/check.js";
import type { Filling } from "../density/problem.js";
import type { Context } from "../run/context.js";
import { checkTolerance } from "../run/values.js";
import { spinRowsOf } from "../system/spin.js";
import { SCF_OPTIONS, type ScfOptions } from "./options.js";

/** Checked numbers, with energies in the Hamiltonian's unit. */
export interface ScfProblem {
  readonly kT: number;
  readonly spin: 1 | 2;
  readonly filling: Filling;
  /** N↑ and N↓, if they are fixed apart. */
  readonly bySpin?: readonly [number, number];
  readonly tol: number;
  readonly method: ScfOptions["method"];
}

export async function checkScf(
  { hamiltonian, controls }: Context,
  options: ScfOptions,
): Promise<ScfProblem> {
  const { electrons, electronsPerCell, electronsPerSite, mu, temperature } = options;
  const state = { electrons, electronsPerCell, electronsPerSite, mu, temperature };
  const { kT, spin, filling } = await checkProblem(
    [{ hamiltonian, weight: 1 }],
    { ...state, kT: options.kT, spin: options.spin },
    controls,
  );
  const { tol = SCF_OPTIONS.tol.default, magnetization, method } = options;
  checkTolerance(tol, 1e-10, 1e-2);
  if (method !== undefined) checkChoice("the method", method, SCF_OPTIONS.method.kind);
  if (options.onStep !== undefined && typeof options.onStep !== "function") {
    throw new InputError(`onStep must be a function, got ${shown(options.onStep)}`);
  }
  const ofSpins = ["hubbard", "moments", "magnetization", "xc"] as const;
  const needsSpins = ofSpins.find((name) => options[name] !== undefined);
  const rows = spinRowsOf(hamiltonian);
  const takesSpinors = options.nonCollinear && rows && rows !== "channel";
  if (needsSpins && (spin === 1 || rows) && !takesSpinors) {
    const held = rows === "channel" ? "one spin channel" : rows ? "spinors" : "degeneracy 1";
    throw new InputError(
      `${needsSpins} needs two spins on each site, and these rows are of ${held}` +
        (held === "spinors" ? ": hubbard takes them with --non-collinear (nonCollinear)" : ""),
    );
  }
  if (options.hartree && rows === "channel") {
    throw new InputError("hartree needs the charge of both spins, and this is one spin channel");
  }
  if (magnetization === undefined) return { kT, spin, filling, tol, method };

  if ("mu" in filling) throw new InputError("a fixed magnetization needs an electron count, not μ");
  const { size } = hamiltonian.matrix;
  const most = Math.min(filling.electrons, 2 * size - filling.electrons);
  if (typeof magnetization !== "number" || !(Math.abs(magnetization) <= most)) {
    throw new InputError(
      `the magnetization of ${filling.electrons} electrons on ${size} sites must be from ` +
        `${-most} to ${most}, got ${shown(magnetization)}`,
    );
  }
  const share = (sign: number): number => (filling.electrons + sign * magnetization) / 2;
  return { kT, spin, filling, tol, method, bySpin: [share(1), share(-1)] };
}

/** Refuses what cannot be known, unless a work directory has been begun on an assumption of it. */
export function refuseUnlessBegun(
  { engines, controls }: Context,
  refusal: string,
  assumption: string,
): void {
  if (!engines.options.journal?.isBegun) throw new InputError(refusal);
  controls.onWarning(
    `this work directory was begun with ${assumption}, and keeps to it; ${refusal}`,
  );
}
