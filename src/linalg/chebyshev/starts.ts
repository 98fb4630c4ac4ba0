/** The vectors from which a recurrence starts, as plain data. */
import { stir } from "../dissection/graph.js";
import type { Lattice } from "../geometry.js";
import type { Abreast } from "./abreast.js";

export type Start =
  | { readonly site: number }
  /** The random vector of this number: signs, or phases if H is complex. With `group`, 0 outside that. */
  | { readonly random: number; readonly group?: number }
  /** e^(2πi wave·cell) on one orbital of each cell. A real H takes its two parts in turn. */
  | { readonly wave: readonly number[]; readonly orbital: number; readonly part?: 0 | 1 };

/** What starts may refer to. */
export interface Sites {
  readonly lattice?: Lattice;
  /** The group of each site. */
  readonly groups?: Int32Array;
}

/** Fills a bundle with the starts, and with zeros where they end. Returns the squared length of each. */
export function writeStarts(
  abreast: Abreast,
  bundle: number,
  starts: readonly Start[],
  sites: Sites = {},
): number[] {
  const values = abreast.values(bundle).fill(0);
  return starts.map((start, j) => {
    const vector = values.subarray(j);
    if ("random" in start) return writeRandom(abreast, vector, start, sites.groups);
    if ("wave" in start) return writeWave(abreast, vector, start, sites.lattice as Lattice);
    return (vector[start.site * abreast.line] = 1);
  });
}

function writeRandom(
  { size, line, width, complex }: Abreast,
  vector: Float64Array,
  { random, group }: Extract<Start, { random: number }>,
  groups?: Int32Array,
): number {
  const key = stir(stir(0x2545f491, random), 0x68e31da4);
  let square = 0;
  for (let i = 0; i < size; i++) {
    if (groups && groups[i] !== group && group !== undefined) continue;
    const bits = stir(stir(stir(key, i), random), key) | 0;
    if (complex) {
      vector[i * line] = Math.cos((Math.PI * bits) / 2 ** 31);
      vector[i * line + width] = Math.sin((Math.PI * bits) / 2 ** 31);
    } else vector[i * line] = (bits >> 31) | 1;
    square++;
  }
  return square;
}

function writeWave(
  { size, line, width, complex }: Abreast,
  vector: Float64Array,
  { wave, orbital, part }: Extract<Start, { wave: readonly number[] }>,
  { size: cells, orbitals, slots }: Lattice,
): number {
  let square = 0;
  for (let i = 0; i < size; i++) {
    const slot = slots ? slots[i] : i;
    if (slot % orbitals !== orbital) continue;
    let turns = 0;
    for (let axis = cells.length - 1, cell = (slot / orbitals) | 0; axis >= 0; axis--) {
      turns += wave[axis] * (cell % cells[axis]);
      cell = (cell / cells[axis]) | 0;
    }
    const angle = 2 * Math.PI * (turns - Math.round(turns));
    const first = (vector[i * line] = part ? Math.sin(angle) : Math.cos(angle));
    if (complex) vector[i * line + width] = Math.sin(angle);
    square += complex ? 1 : first * first;
  }
  return square;
}
