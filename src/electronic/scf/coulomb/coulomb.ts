import { accurateSum } from "../../../linalg/sum.js";
import { InputError } from "../../../support/errors.js";
import { shown } from "../../../support/quote.js";
import { convertEnergy } from "../../../support/units/energy.js";
import { checkEnergy } from "../../run/values.js";
import { completed, scaled } from "../../system/frame.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { gridSpacings } from "../grid.js";
import type { ScfOptions } from "../options.js";
import { cloudOf } from "./cloud.js";
import { continuumSum } from "./continuum.js";
import { latticeSum, type Sum } from "./lattice.js";
import { AXES, type Mesh } from "./mesh.js";
import { FINE, particleMeshSum, ROUGH } from "./particle-mesh.js";
import { isPeriodic, squaredDistance } from "./periods.js";

/** e²/4πε₀, in eV·Å. */
export const CHARGE_SQUARED = 14.399645478;
/** Up to so many loose sites are summed pair by pair: for the potential, and for the mixing. */
const MOST_DIRECT = { exact: 4000, rough: 500 };
/** A fine mesh with three axes costs this many times more for each site. */
const SOLID_COST = 10;

/** K, to about nine digits and to about two. */
export interface Coulomb {
  readonly exact: Sum;
  readonly rough: Sum;
}

/** The repulsion between the system's sites, in its energy unit. */
export async function coulombOf(
  system: Hamiltonian,
  { permittivity = 1, onsiteCoulomb }: ScfOptions,
): Promise<Coulomb> {
  const { unit, geometry: { positions, lengthUnit, lattice } = {} } = system;
  if (!Number.isFinite(permittivity) || permittivity <= 0) {
    throw new InputError(`the permittivity must be above zero, got ${shown(permittivity)}`);
  }
  if (!unit) throw new InputError("hartree needs the matrix's energy unit (--unit)");
  if (!positions || (system.crystal?.unplaced && system.crystal.orbitals.length > 1)) {
    throw new InputError(
      "hartree needs the sites' positions in ångström: give --positions, or a model with lattice vectors",
    );
  }
  const inVacuum =
    lengthUnit === "bohr"
      ? convertEnergy(1, "hartree", unit)
      : convertEnergy(CHARGE_SQUARED, "ev", unit);
  const strength = inVacuum / permittivity;
  const repeats = isPeriodic(system);
  const mesh = meshOf(system);
  if (lattice && repeats && !mesh) {
    throw new InputError("hartree needs the lattice vectors of a periodic system");
  }
  // A uniform background takes the mean charge away, and the potential is measured from its mean.
  const finished =
    (sum: Sum): Sum =>
    (charges) =>
      (repeats ? lessMean(sum(lessMean(charges))) : sum(charges)).map((v) => strength * v);

  if (mesh && gridSpacings(system)) {
    if (onsiteCoulomb !== undefined) {
      throw new InputError("a continuum in three dimensions takes no on-site Coulomb energy");
    }
    const sum = finished(continuumSum(mesh));
    return { exact: sum, rough: sum };
  }

  if (onsiteCoulomb === undefined) {
    throw new InputError("hartree between sites needs --onsite-coulomb (onsiteCoulomb)");
  }
  const onsite = await checkEnergy("onsiteCoulomb", onsiteCoulomb, unit);
  if (onsite <= 0) throw new InputError(`onsiteCoulomb must be above zero, got ${onsite}`);
  const { exact, rough } = sumsBetweenSites(system, positions, mesh, strength / onsite);
  return { exact: finished(exact), rough: finished(rough) };
}

/** Ohno's 1/√(r² + softening²). */
function sumsBetweenSites(
  { geometry }: Hamiltonian,
  positions: Float64Array,
  mesh: Mesh | undefined,
  softening: number,
): Coulomb {
  const lattice = geometry?.lattice;
  const regular = mesh && lattice && latticeSum(mesh, lattice, positions, softening);
  if (regular) return { exact: regular, rough: regular };
  const periods = AXES.map((a) =>
    mesh?.periodic[a] ? scaled(mesh.steps[a], mesh.size[a]) : (geometry?.periods?.[a] ?? undefined),
  );
  const cloud = cloudOf(positions, periods);
  const isDirect = (most: number): boolean =>
    !cloud.periodic.includes(true) && (cloud.sites <= most || cloud.span.every((s) => s === 0));
  const direct: Sum = (charges) => directSum(positions, softening, charges);
  return {
    exact: isDirect(MOST_DIRECT.exact * (cloud.span.includes(0) ? 1 : SOLID_COST))
      ? direct
      : particleMeshSum(cloud, softening, FINE),
    rough: isDirect(MOST_DIRECT.rough) ? direct : particleMeshSum(cloud, softening, ROUGH),
  };
}

function directSum(
  positions: Float64Array,
  softening: number,
  charges: Float64Array,
): Float64Array {
  const potential = charges.map((charge) => charge / softening);
  for (let i = 0; i < charges.length; i++) {
    for (let j = 0; j < i; j++) {
      const kernel = 1 / Math.sqrt(squaredDistance(positions, i, j) + softening * softening);
      potential[i] += kernel * charges[j];
      potential[j] += kernel * charges[i];
    }
  }
  return potential;
}

function meshOf({ geometry, crystal }: Hamiltonian): Mesh | undefined {
  const [lattice, vectors] = [geometry?.lattice, crystal?.vectors];
  if (!lattice || !vectors) return undefined;
  return {
    steps: completed(vectors),
    size: AXES.map((axis) => lattice.size[axis] ?? 1),
    periodic: AXES.map((axis) => lattice.periodic[axis] ?? false),
  };
}

function lessMean(values: Float64Array): Float64Array {
  const mean = accurateSum(values) / values.length;
  return values.map((value) => value - mean);
}
