import { InputError } from "../../../support/errors.js";
import type { FaceFlux } from "../../models/phases.js";
import { layoutOf } from "../../models/repeat.js";
import type { Supercell } from "../../models/supercell.js";
import type { Crystal } from "../../system/crystal.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";

/** A face of a sample, or the part of it from the cells `low` up to, but without, `high`. */
export interface Face {
  readonly axis: number;
  readonly side: 1 | -1;
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly crystal: Crystal;
  readonly supercell: Supercell;
  readonly fluxes: readonly FaceFlux[];
}

/** Reads "-x", or "+y:10..19" with a range of cells for each further axis, and checks it. */
export function faceOf(text: string, device: Hamiltonian): Face {
  const { crystal, geometry } = device;
  const match = /^([-+]?)([xyz])((?::\d+\.\.\d+)*)$/.exec(text.trim());
  if (!match) {
    throw new InputError(`expected a face such as -x, +y or +y:10..19, got "${text}"`);
  }
  const lattice = geometry?.lattice;
  if (!crystal || !lattice) {
    throw new InputError(
      "a face needs a model or a crystal file; give this lead as three matrices",
    );
  }
  const axis = "xyz".indexOf(match[2]);
  if (axis >= lattice.size.length) throw new InputError(`the sample has no axis ${match[2]}`);
  if (lattice.periodic[axis]) {
    throw new InputError(
      `the sample is periodic along ${match[2]}, and has no face there: give --boundary open, or ` +
        `one for each axis as in open,periodic`,
    );
  }
  const { supercell, faces: fluxes } = layoutOf(device, crystal);
  const { size, periodic } = supercell;

  const [low, high] = [[0, 0, 0], [...size]];
  const others = [0, 1, 2].filter((k) => k !== axis && k < lattice.size.length);
  for (const [index, range] of match[3].split(":").slice(1).entries()) {
    const [other, [first, last]] = [others[index], range.split("..").map(Number)];
    if (other === undefined)
      throw new InputError(`"${text}" has more ranges than the face has axes`);
    if (first > last || last >= size[other]) {
      throw new InputError(
        `${range} is no range of the cells 0..${size[other] - 1} along ${"xyz"[other]}`,
      );
    }
    [low[other], high[other]] = [first, last + 1];
  }
  for (const { a, b, flux } of fluxes) {
    const around = a === axis ? b : b === axis ? a : -1;
    const quanta = flux * size[around];
    if (!periodic[around] || Math.abs(quanta - Math.round(quanta)) < 1e-12) continue;
    throw new InputError(
      `a field through a tube does not repeat along it: make the sample open along ${"xyz"[around]}`,
    );
  }
  return { axis, side: match[1] === "-" ? -1 : 1, low, high, crystal, supercell, fluxes };
}
