import { accurateSum } from "../../../linalg/sum.js";
import { InputError } from "../../../support/errors.js";
import type { Context } from "../../run/context.js";
import { termsOf } from "../../system/crystal.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { degeneracyOf } from "../../system/spin.js";
import { isPeriodic } from "../coulomb/periods.js";
import type { ScfOptions } from "../options.js";
import { refuseUnlessBegun, type ScfProblem } from "../problem.js";
import { siteValues } from "../site-values.js";

/** The electrons at which each site has no charge. */
export function neutralDensity(
  context: Context,
  { neutral }: ScfOptions,
  problem: ScfProblem,
): Float64Array {
  const { hamiltonian, controls } = context;
  const { filling } = problem;
  if (neutral === undefined) {
    return new Float64Array(hamiltonian.matrix.size).fill(defaultNeutral(context, problem));
  }
  const values = siteValues("neutral", neutral, hamiltonian);
  if (!isPeriodic(hamiltonian)) return values;
  const warnOfCharge = (charge: string): void =>
    controls.onWarning(`${charge} is offset by a uniform background, since the system is periodic`);
  if ("mu" in filling) warnOfCharge("any net charge");
  else {
    const excess = filling.electrons - accurateSum(values);
    if (Math.abs(excess) > 1e-9 * Math.max(filling.electrons, 1)) {
      warnOfCharge(`the net charge of ${Number(excess.toPrecision(6))} electrons`);
    }
  }
  return values;
}

function defaultNeutral(context: Context, { filling, spin }: ScfProblem): number {
  const { hamiltonian } = context;
  const known = neutralOf(hamiltonian);
  if (known !== undefined) return (known * spin) / degeneracyOf(hamiltonian);
  const mean = "mu" in filling ? undefined : filling.electrons / hamiltonian.matrix.size;
  // The background of a periodic system takes up whatever all sites have in common.
  if (isPeriodic(hamiltonian) && hasLikeSites(hamiltonian)) return mean ?? spin / 2;
  const need =
    "hartree needs the electrons on a site that has no charge, which this system does not " +
    "state: give --neutral (neutral) as one number, one for each orbital, or one for each site";
  if (mean === undefined) throw new InputError(need);
  refuseUnlessBegun(context, need, "the mean filling as neutral");
  return mean;
}

/** As the model states it. A continuum holds electrons alone, and a carbon's one orbital is its π. */
function neutralOf(system: Hamiltonian): number | undefined {
  const { crystal } = system;
  if (!crystal || crystal.neutral !== undefined) return crystal?.neutral;
  if (crystal.lengthUnit === "bohr") return 0;
  const { orbitals } = crystal;
  const places = new Set(orbitals.map(({ position, offset }) => `${position} ${offset}`));
  const isCarbon = orbitals.every(({ species }) => species === "C");
  const isPi = isCarbon && places.size === orbitals.length && degeneracyOf(system) === 2;
  return isPi && !crystal.orbitals.some(({ name }) => name && name !== "pz") ? 1 : undefined;
}

/** Whether the cell's orbitals are all of one species and one energy. */
function hasLikeSites({ crystal }: Hamiltonian): boolean {
  if (!crystal) return false;
  const energies = crystal.orbitals.map(() => 0);
  for (const { dx, dy, dz, from, to, re } of termsOf(crystal.hamiltonian)) {
    if (from === to && !dx && !dy && !dz) energies[from] += re;
  }
  const kinds = crystal.orbitals.map(({ species }, k) => `${species} ${energies[k]}`);
  return new Set(kinds).size === 1;
}
