// Supercells of DFTB+'s water and silicon, from the folder that RESOLVENT_OUTSIDE_FILES names.
import { readFileSync } from "node:fs";
import { uniformSequence } from "../dist/electronic/models/random.js";
import { loadSystem } from "../dist/runs/index.js";

export const folder = process.env.RESOLVENT_OUTSIDE_FILES;
if (!folder) console.log("This benchmark needs DFTB+'s matrices: set RESOLVENT_OUTSIDE_FILES.\n");

/** Orbitals in the file's cell, and the electrons for each. */
const MATERIALS = { water: [1296, 4 / 3], silicon: [2048, 1] };

/** The most nearly cubic supercell of so many cells. */
function shapeOf(cells) {
  const shape = [1, 1, 1];
  for (const prime of [5, 3, 2])
    for (; cells % prime === 0; cells /= prime) shape[shape.indexOf(Math.min(...shape))] *= prime;
  return shape;
}

/**
 * The first orbitals of a supercell, as bare matrices with shuffled atoms. With no `disorder` in
 * the levels, the `populations` of whole cells of water are those of the file's own.
 */
export async function sampleOf(name, size, disorder = 1e-3) {
  const [inCell, share] = MATERIALS[name];
  const options = { supercell: shapeOf(Math.ceil(size / inCell)), disorder };
  const whole = await loadSystem(`${folder}/dftb-${name}/hamreal1.dat.gz`, options);
  const random = uniformSequence(size);
  const keys = [];
  const keyOf = (row) =>
    (keys[row - (row % inCell) + whole.crystal.orbitals[row % inCell].atom] ??= random());
  const order = [...Array(size).keys()].sort((a, b) => keyOf(a) - keyOf(b));
  const { mulliken } = JSON.parse(readFileSync(`${folder}/dftb-${name}/dense.json`, "utf8"));
  return {
    system: {
      matrix: reordered(whole.matrix, order),
      overlap: reordered(whole.overlap, order),
      unit: "hartree",
    },
    electrons: 2 * Math.round((share * size) / 2),
    populations: order.map((row) => mulliken[row % inCell]),
  };
}

function reordered(a, order) {
  const size = order.length;
  const place = new Int32Array(a.size).fill(size);
  order.forEach((row, k) => (place[row] = k));
  const rowStart = new Int32Array(size + 1);
  const [columns, re] = [new Int32Array(a.re.length), new Float64Array(a.re.length)];
  let count = 0;
  order.forEach((row, k) => {
    const [first, length] = [a.rowStart[row], a.rowStart[row + 1] - a.rowStart[row]];
    const keys = new Float64Array(length).map((_, e) => place[a.columns[first + e]] * length + e);
    for (const key of keys.sort()) {
      if (key >= size * length) break;
      columns[count] = Math.floor(key / length);
      re[count++] = a.re[first + (key % length)];
    }
    rowStart[k + 1] = count;
  });
  return { size, rowStart, columns: columns.subarray(0, count), re: re.subarray(0, count) };
}
