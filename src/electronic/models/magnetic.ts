import { InputError } from "../../support/errors.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import type { Crystal } from "../system/crystal.js";
import { completed, cross, dot, duals, norm, type Vector } from "../system/frame.js";
import { faceFluxes, wholeQuanta, type FaceFlux } from "./phases.js";
import { UNIT_VECTORS } from "./positions.js";
import type { LatticeOptions } from "./spec.js";
import { isVector, type Supercell } from "./supercell.js";

/** h/e in T·Å². */
const FLUX_QUANTUM = (6.62607015e-34 / 1.602176634e-19) * 1e20;

export const FIELD_NEEDS_LENGTHS =
  "a field in tesla needs lattice vectors and positions in ångström, and this system has none: " +
  "give them (latticeVectors, --positions, or Wannier90's .win and _centres.xyz), " +
  "or for a model give the flux for each cell (--flux)";

export const FIELD_NEEDS_PLACES =
  "a magnetic field needs the orbitals' places in the cell, which are not known: give them " +
  "with --positions, or with Wannier90's .win and _centres.xyz";

/** The faces of the cell that a `field` or a `flux` passes through. */
export function magneticFaces(
  { vectors, lengthUnit }: Pick<Crystal, "vectors" | "lengthUnit">,
  { field, flux }: Pick<LatticeOptions, "field" | "flux">,
  supercell: Supercell,
): FaceFlux[] {
  if (field === undefined) return faceFluxes(flux, supercell);
  if (flux !== undefined) throw new InputError("give a field or a flux, not both");
  const tesla = typeof field === "number" ? [0, 0, field] : field;
  if (!isVector(tesla, 3)) {
    throw new InputError(`the field must be one finite number of tesla or three, got ${field}`);
  }
  if (!vectors) throw new InputError(FIELD_NEEDS_LENGTHS);
  const frame = completed(vectors);
  const quantum = FLUX_QUANTUM / (lengthUnit === "bohr" ? ANGSTROMS_PER_BOHR ** 2 : 1);
  const { size, periodic } = supercell;

  return frame.flatMap((_, normal) => {
    const [a, b] = [(normal + 1) % 3, (normal + 2) % 3];
    const area = cross(frame[a], frame[b]);
    // A field along a face leaves it only the rounding of the vectors.
    if (Math.abs(dot(tesla, area)) <= 1e-12 * norm(tesla) * norm(area)) return [];
    const perCell = dot(tesla, area) / quantum;
    if (!periodic[a] || !periodic[b]) return { a, b, flux: perCell };
    const cells = size[a] * size[b];
    const { quanta, fits } = wholeQuanta(perCell * cells);
    if (fits) return { a, b, flux: quanta / cells };
    const nearest = [field].flat().map((part) => (part * quanta) / (perCell * cells));
    throw new InputError(
      `a field of ${field} T sends ${Number((perCell * cells).toPrecision(6))} flux quanta through ` +
        `the periodic face a${a + 1} × a${b + 1}, which holds whole quanta only: the nearest that ` +
        `does is ${nearest.map((part) => Number(part.toPrecision(12)))} T; or open an axis (--boundary)`,
    );
  });
}

/** Each orbital's place in units of three lattice vectors, its Cartesian offset included. */
export function fractionalPlaces({ vectors = UNIT_VECTORS, orbitals }: Crystal): Vector[] {
  const axes = duals(completed(vectors));
  return orbitals.map(({ position, offset }) =>
    axes.map((dual, axis) => (position[axis] ?? 0) + (offset ? dot(dual, offset) : 0)),
  );
}
