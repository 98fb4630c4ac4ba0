import type { Lattice } from "../../../linalg/geometry.js";
import { cellOf } from "../../models/positions.js";
import { combination, type Vector } from "../../system/frame.js";
import { Convolution } from "./convolution.js";
import { AXES, type Mesh } from "./mesh.js";
import { kernelTable } from "./table.js";

/** From the charge on each site to the potential there. */
export type Sum = (charges: Float64Array) => Float64Array;

/** Each pair of places in the cell takes a table. With more places than this, a mesh is cheaper. */
const MOST_PLACES = 6;
/** Positions repeat from cell to cell if they do so to this share of a step. */
const ROUNDING = 1e-9;

/** Σ_j q_j/√(r_ij² + softening²) by Fourier transforms, if the sites repeat with the cells. */
export function latticeSum(
  mesh: Mesh,
  { size, orbitals, slots }: Lattice,
  positions: Float64Array,
  softening: number,
): Sum | undefined {
  const sites = positions.length / 3;
  const slack = ROUNDING * Math.max(...mesh.steps.map((step) => Math.hypot(...step)));
  const places: Vector[] = [];
  const [placeOf, cells] = [new Uint8Array(sites), new Int32Array(sites)];
  for (let site = 0; site < sites; site++) {
    const slot = slots ? slots[site] : site;
    const corner = combination(cellOf(slot, size, orbitals), mesh.steps);
    const at = AXES.map((k) => positions[3 * site + k] - corner[k]);
    const known = places.findIndex((place) =>
      AXES.every((k) => Math.abs(place[k] - at[k]) < slack),
    );
    placeOf[site] = known < 0 ? places.push(at) - 1 : known;
    cells[site] = Math.floor(slot / orbitals);
    if (places.length > MOST_PLACES) return undefined;
  }

  const convolution = new Convolution(mesh);
  const table = (offset?: Vector): Float64Array =>
    convolution.ofTable(kernelTable(mesh, { softening, beta: Infinity }, offset));
  const own = table();
  const tables = places.map((to) =>
    places.map((from) => (to === from ? own : table(combination([1, -1], [to, from])))),
  );
  return (charges) => {
    const fields = places.map(() => new Float64Array(mesh.size.reduce((a, b) => a * b)));
    for (let site = 0; site < sites; site++) fields[placeOf[site]][cells[site]] += charges[site];
    const spectra = fields.map((field) => convolution.ofField(field));
    const potentials = tables.map((row) => convolution.sum(row, spectra));
    return charges.map((_, site) => potentials[placeOf[site]][cells[site]]);
  };
}
