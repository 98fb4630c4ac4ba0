import { InputError } from "../../support/errors.js";
import type { Crystal } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { sampleOf } from "./sample.js";
import type { Boundary, LatticeOptions } from "./spec.js";
import { checkSize, padded } from "./supercell.js";

export type PieceOptions = Partial<LatticeOptions>;

/**
 * A piece of a crystal of three axes. An axis that `size` leaves out has one cell, and no index in
 * results. One along which the crystal does not repeat is open.
 */
export function pieceOf(crystal: Crystal, options: PieceOptions, isHermitian = false): Hamiltonian {
  const { size = [1, 1, 1], boundary = "periodic", vacancies } = options;
  const axes = checkSize(size).length;
  const listed = Array.isArray(boundary) ? (boundary as Boundary[]) : undefined;
  if (listed && listed.length !== axes && (options.size || listed.length > axes)) {
    throw new InputError(
      `give one boundary, or one for each of the ${axes} axes; got ${listed.length}`,
    );
  }
  const cells = padded(size, 1);
  const boundaries = cells.map((length, axis): Boundary => {
    const given = listed ? listed[axis] : (boundary as Boundary);
    if (crystal.periodic?.[axis] ?? true) return given ?? "periodic";
    if (length === 1 && (!listed || (given ?? "open") === "open")) return "open";
    throw new InputError(
      `the structure is not periodic along axis ${axis + 1}, which can only be one open cell`,
    );
  });
  const inThreeAxes = (site: readonly number[]): number[] =>
    Array.isArray(site) ? [...padded(site.slice(0, axes), 0), ...site.slice(axes)] : [];
  const sample = sampleOf(
    crystal,
    {
      ...options,
      size: cells,
      boundary: boundaries,
      vacancies: Array.isArray(vacancies) ? vacancies.map(inThreeAxes) : vacancies,
    },
    isHermitian,
  );
  const { periodic = [], orbitals = 1, slots } = sample.geometry?.lattice ?? {};
  const lattice = {
    size: [...size],
    periodic: periodic.slice(0, axes),
    orbitals,
    ...(slots && { slots }),
  };
  return { ...sample, geometry: { ...sample.geometry, lattice } };
}
