import type { Cap, Layers } from "../../../linalg/open/tasks.js";
import { InputError } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import { cellOfSample, holdsFlux, slotsIn, termsAmong } from "../../bands/cell.js";
import { areAlike, type Survey } from "../../bands/survey.js";
import type { Supercell } from "../../models/supercell.js";
import { wideTerms } from "../../models/walls.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { reachOf } from "../leads/face.js";
import { thickSlab } from "./depth.js";

/** A sample as semi-infinite: the cell of its bulk, and the explicit cells above it at either face. */
export interface HalfSpaces {
  readonly cell: Supercell;
  readonly layers: Layers;
  /** In cells of the crystal. */
  readonly explicit: number[];
}

export function halfSpacesOf(system: Hamiltonian, survey: Survey, axis: number): HalfSpaces {
  const reach = reachOf(survey.crystal, axis);
  const step = magneticPeriod(survey, axis);
  const { slab, period } = thickSlab(system, survey, axis, { step, margin: 4 * reach });
  const cell = cellOfSample(slab, { axis, cells: period });
  const length = slab.supercell.size[axis];
  const slotsAt = (x: number): number[] => slotsIn(slab, cell, [0, 0, 0].with(axis, x));
  const middle = length / 2;
  const bulk = slotsAt(middle);
  if (bulk.length === 0) throw new InputError(`the shape leaves no bulk along axis ${axis + 1}`);
  const depth = Math.ceil(reach / period);
  requireMemory(400 * (depth * bulk.length) ** 2, `a layer of ${depth * bulk.length} orbitals`);

  // A wide stencil's wall acts on the points that reach behind it.
  const walled = wideTerms(survey.crystal).length > 0 ? reach - 1 : 0;
  const explicit = [0, 1].map((face) => {
    const cellAt = (below: number): number => (face ? length - 1 - below : below);
    const isBulk = (x: number): boolean => areAlike(slab, axis, middle + (x % period), x);
    let cells = middle;
    while (cells > walled && isBulk(cellAt(cells - 1))) cells--;
    return cells;
  });
  const caps = explicit.map((cells, face) => {
    const thickness = depth * period;
    const stack = Array.from({ length: Math.ceil(cells / thickness) + 1 }, (_, layer) => {
      const start = face ? length - (layer + 1) * thickness : layer * thickness;
      return Array.from({ length: depth }, (_, k) => slotsAt(start + k * period));
    });
    return capOf(slab, cell, axis, stack, face);
  });
  const { hamiltonian: h, overlap: s } = termsAmong(slab, cell, bulk);
  const layers = { orbitals: bulk.length, axis, depth, h, s };
  return { cell, layers: caps.some(Boolean) ? { ...layers, caps } : layers, explicit };
}

/** `stack` lists the slots of each cell of each layer, from the face inwards to one layer of bulk. */
function capOf(
  slab: Survey,
  cell: Supercell,
  axis: number,
  stack: number[][][],
  face: number,
): Cap | undefined {
  const layers = stack.slice(stack.findIndex((cells) => cells.flat().length > 0));
  if (layers.length === 1) return undefined;
  const starts = [0];
  for (const cells of layers) starts.push(starts[starts.length - 1] + cells.flat().length);
  const counts = layers[0].map((slots) => slots.length).filter(Boolean);
  const outer = face ? [starts[1] - counts[counts.length - 1], starts[1]] : [0, counts[0]];
  requireMemory(
    150 * layers.length * (starts[layers.length] - starts[layers.length - 1]) ** 2,
    `${layers.length} explicit layers`,
  );
  const { hamiltonian: h, overlap: s } = termsAmong(slab, cell, layers.flat(2), axis);
  return { starts, outer, h, s };
}

/** The cells along the axis after which the field repeats. */
function magneticPeriod(survey: Survey, axis: number): number {
  const { supercell, faces } = survey;
  const length = supercell.size[axis];
  const periodic = supercell.periodic.with(axis, true);
  const cells = [1, length].find((side) =>
    holdsFlux(faces, supercell.size.with(axis, side), periodic),
  );
  if (cells !== undefined) return cells;
  throw new InputError(
    `a field along the surface must repeat below it, and ${length} cells along axis ${axis + 1} do ` +
      "not hold whole flux quanta: make that axis periodic, and its side as long as the magnetic cell",
  );
}
