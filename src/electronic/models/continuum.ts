import { requireHermitian } from "../../linalg/sparse/hermitian.js";
import { findEntry } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { checkChoice, refuseUnknownOptions } from "../../support/option-names.js";
import { convertEnergy } from "../../support/units/energy.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { crystalOf } from "./builder.js";
import { addPotential } from "./potential.js";
import { sampleOf } from "./sample.js";
import {
  REGION_NAMES,
  SAMPLE_NAMES,
  type Hopping,
  type RegionOptions,
  type SampleOptions,
} from "./spec.js";
import { addSpin } from "./spin/add.js";
import {
  compactLaplacian,
  compactMass,
  SECOND_DIFFERENCES,
  STENCILS,
  wideLaplacian,
  type Stencil,
} from "./stencils.js";
import { checkSize, isVector } from "./supercell.js";
import { mirrorImage } from "./walls.js";

/** The options of `continuumModel`. Its `size` counts grid points. */
export interface ContinuumOptions extends SampleOptions, RegionOptions {
  /** The distance h between points, in bohr, for all axes or for each. 1 unless told. */
  readonly spacing?: number | readonly number[];
  /** "second-order" unless told. */
  readonly stencil?: Stencil;
}

/**
 * −½Δ + V on a grid of one to three axes, in hartree unless told. Point i lies at x = i·h. An open
 * axis of n points ends in hard walls at x = −h and x = n·h.
 */
export function continuumModel(options: ContinuumOptions): Hamiltonian {
  refuseUnknownOptions("continuumModel", options, {
    ...SAMPLE_NAMES,
    ...REGION_NAMES,
    spacing: true,
    stencil: true,
  });
  const {
    size,
    boundary,
    shape,
    trim,
    field,
    twist,
    supercell,
    termination,
    stencil = "second-order",
    unit = "hartree",
  } = options;
  checkChoice("the stencil", stencil, STENCILS);
  if (stencil !== "second-order" && (supercell ?? termination) !== undefined) {
    throw new InputError(
      "of the stencils, only second-order takes a supercell's matrix or a termination",
    );
  }
  const spacings = spacingPerAxis(options.spacing ?? 1, checkSize(size).length);
  const scales = spacings.map((h) => convertEnergy(-0.5 / h ** 2, "hartree", unit));
  const latticeVectors = spacings.map((h, axis) => spacings.map((_, k) => (k === axis ? h : 0)));
  const onGrid = (hoppings: Hopping[]): Hamiltonian => {
    const cell = crystalOf({ size, unit, latticeVectors, hoppings, addConjugates: false });
    return sampleOf(
      { ...cell, lengthUnit: "bohr" },
      { size, boundary, shape, trim, field, twist, supercell, termination },
    );
  };

  if (stencil === "compact") {
    // Its two matrices commute only on a whole grid with no field.
    if (shape !== undefined || trim || field !== undefined) {
      throw new InputError("the compact stencil takes no shape, trim or field: use another");
    }
    const kinetic = onGrid(compactLaplacian(scales));
    const mass = onGrid(compactMass(size.length));
    const crystal = kinetic.crystal && { ...kinetic.crystal, mass: mass.crystal?.hamiltonian };
    return addPotential(addSpin({ ...kinetic, mass: mass.matrix, crystal }, options), options);
  }
  const difference = SECOND_DIFFERENCES[stencil];
  const kinetic = onGrid(wideLaplacian(difference, scales));
  const walled = [...size.keys()].filter((axis) => !kinetic.geometry?.lattice?.periodic[axis]);
  for (const axis of walled) {
    const weights = difference.map((weight) => weight * scales[axis]);
    addMirrorImages(kinetic, size, axis, weights);
  }
  const matrix =
    walled.length > 0 ? requireHermitian(kinetic.matrix, "the kinetic energy") : kinetic.matrix;
  return addPotential(addSpin({ ...kinetic, matrix }, options), options);
}

function spacingPerAxis(given: number | readonly number[], dimension: number): readonly number[] {
  const spacings = typeof given === "number" ? Array(dimension).fill(given) : given;
  const isUsable = (h: number): boolean => h >= 1e-100 && h <= 1e100;
  if (isVector(spacings, dimension) && spacings.every(isUsable)) return spacings;
  throw new InputError(
    `the spacing must be a positive number, or one for each of the ${dimension} axes; got ${given}`,
  );
}

/** Adds, in place, the points that a wide stencil reaches behind the walls of one axis. */
function addMirrorImages(
  { matrix, geometry }: Hamiltonian,
  size: readonly number[],
  axis: number,
  weights: readonly number[],
): void {
  const length = size[axis];
  const stride = size.slice(axis + 1).reduce((product, n) => product * n, 1);
  const slots = geometry?.lattice?.slots;
  const siteAt = slots && new Map(Array.from(slots, (slot, site) => [slot, site]));
  // In a field, an image has the phase of the ordinary hopping to the same point.
  const phases = matrix.im?.map((im, entry) => Math.atan2(im, matrix.re[entry]));
  for (let site = 0; site < matrix.size; site++) {
    const slot = slots ? slots[site] : site;
    const x = Math.floor(slot / stride) % length;
    for (let step = 1 - weights.length; step < weights.length; step++) {
      if (x + step >= 0 && x + step < length) continue;
      const { at: image, sign } = mirrorImage(x + step, 0, length);
      if (sign === 0) continue;
      const target = slot + (image - x) * stride;
      const column = siteAt ? siteAt.get(target) : target;
      if (column === undefined) continue;
      const entry = findEntry(matrix, site, column);
      const weight = sign * weights[Math.abs(step)];
      if (phases && matrix.im && image !== x) {
        const signed = weight * Math.sign(weights[Math.abs(image - x)]);
        matrix.re[entry] += signed * Math.cos(phases[entry]);
        matrix.im[entry] += signed * Math.sin(phases[entry]);
      } else matrix.re[entry] += weight;
    }
  }
}
