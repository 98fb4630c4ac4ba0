import { shapeFrom } from "../../electronic/models/compile.js";
import { pieceOf } from "../../electronic/models/crystal-piece.js";
import { sampleOf } from "../../electronic/models/sample.js";
import { COMPUTED_TERMS, listedSource } from "../../electronic/models/term-source.js";
import { markedIfUnsized } from "../../electronic/models/unsized.js";
import type { Crystal } from "../../electronic/system/crystal.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { pieceOptions, requireOneCell, type SystemOptions } from "../../io/formats/options.js";
import { orbitalsOf, type SentAtoms } from "./compact.js";

/** A crystal whose orbitals may come atom by atom, in arrays: a large cell's would swamp the JSON. */
export interface SentCrystal extends Omit<Crystal, "orbitals"> {
  readonly orbitals: Crystal["orbitals"] | SentAtoms;
  /** Why its terms hold for one periodic cell alone. */
  readonly singleCell?: string;
}

export const PIECE_NAMES = { ...pieceOptions({}), shape: true };

/** The piece that the options ask for. With no supercell it is one cell, whose arrays are flat. */
export async function pieceOfSent(
  { orbitals, singleCell, ...rest }: SentCrystal,
  options: SystemOptions,
): Promise<Hamiltonian & { readonly flat?: boolean }> {
  requireOneCell(singleCell, options);
  const crystal = { ...rest, orbitals: "kinds" in orbitals ? orbitalsOf(orbitals) : orbitals };
  const count = crystal.orbitals.length;
  COMPUTED_TERMS.set(crystal, {
    hamiltonian: listedSource(crystal.hamiltonian, count),
    overlap: crystal.overlap && listedSource(crystal.overlap, count),
  });
  const settings = { ...pieceOptions(options), shape: await shapeFrom(options.shape) };
  const piece =
    crystal.dimension === 3
      ? pieceOf(crystal, settings)
      : sampleOf(crystal, { ...settings, size: settings.size ?? Array(crystal.dimension).fill(1) });
  return options.supercell ? piece : { ...markedIfUnsized(piece), flat: true };
}
