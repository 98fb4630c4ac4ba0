// Densities of real materials beside LAPACK, on one thread. RESOLVENT_OUTSIDE_FILES names a folder
// with DFTB+'s matrices in dftb-water/ and dftb-silicon/. `--full` adds sizes that take minutes.
import { density } from "../dist/index.js";
import { uniformSequence } from "../dist/electronic/models/random.js";
import { fromTriplets, tripletsOf } from "../dist/linalg/sparse/triplets.js";
import { loadSystem, saveMatrix } from "../dist/runs/index.js";
import { bestSeconds, printTable, quick, scratch } from "./harness.js";
import { largestDifference, runPeer } from "./peers/eigen.js";

const folder = process.env.RESOLVENT_OUTSIDE_FILES;
/** Orbitals in the file's cell, and the share of them that is filled. */
const MATERIALS = { water: [1296, 2 / 3], silicon: [2048, 1 / 2] };
const SMALL = [
  ["water", 216],
  ["water", 504],
  ["water", 1296],
  ["silicon", 2048],
];
const LARGE = [
  ["silicon", 4096],
  ["water", 5184],
];

/** The first orbitals of a supercell, as bare matrices with shuffled atoms and slightly shifted levels. */
async function sampleOf(name, size) {
  const cells = Math.ceil(size / MATERIALS[name][0]);
  const supercell = [Math.min(cells, 2), Math.ceil(cells / 2), 1];
  const path = `${folder}/dftb-${name}/hamreal1.dat.gz`;
  const { matrix, overlap, crystal } = await loadSystem(path, { supercell, disorder: 1e-3 });
  const { orbitals } = crystal;
  const [random, keys] = [uniformSequence(size), []];
  const keyOf = (row) =>
    (keys[row - (row % orbitals.length) + orbitals[row % orbitals.length].atom] ??= random());
  const order = [...Array(size).keys()].sort((a, b) => keyOf(a) - keyOf(b));
  const place = new Map(order.map((row, k) => [row, k]));
  const [h, s] = [matrix, overlap].map(tripletsOf).map(({ rows, columns, re }) => {
    const kept = (list) => list.filter((_, e) => rows[e] < size && columns[e] < size);
    const [i, j] = [rows, columns].map((list) => kept(list).map((row) => place.get(row)));
    return fromTriplets({ size, rows: i, columns: j, re: kept(re) });
  });
  return { matrix: h, overlap: s, unit: "hartree" };
}

if (!folder) console.log("This benchmark needs DFTB+'s matrices: set RESOLVENT_OUTSIDE_FILES.\n");
const cases = quick
  ? SMALL.slice(0, 1)
  : process.argv.includes("--full")
    ? [...SMALL, ...LARGE]
    : SMALL;
const rows = [];
for (const [name, size] of folder ? cases : []) {
  const system = await sampleOf(name, size);
  const filled = Math.round(MATERIALS[name][1] * size);
  const repeats = size < 1000 ? 30 : size < 3000 ? 3 : 1;
  const paths = [`${scratch}H.mtx`, `${scratch}S.mtx`];
  await Promise.all([system.matrix, system.overlap].map((m, k) => saveMatrix(paths[k], m)));
  const peer = runPeer("materials.py", ...paths, `${filled}`, `${repeats}`);
  const options = { electrons: 2 * filled, temperature: 300, tol: 1e-6, threads: 1 };
  const row = { system: name, orbitals: size, "LAPACK (s)": peer?.seconds };
  for (const method of ["auto", "poles"]) {
    let result;
    const run = async () => (result = await density(system, { ...options, method }));
    row[`${method} ÷ LAPACK`] =
      (await bestSeconds(run, Math.min(repeats, method === "poles" ? 2 : 30))) / peer?.seconds;
    row[`${method}: error`] = largestDifference(peer?.populations, result.density.data);
  }
  rows.push(row);
}
if (folder) printTable("Mulliken populations to 1e-6 at 300 K", rows);
