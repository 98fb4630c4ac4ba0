// A density on a k mesh, beside NumPy's batched eigh with H(k) from one product, on one thread.
// The hoppings are complex, so that k and −k are both needed.
import { writeFileSync } from "node:fs";
import { buildModel, density } from "../dist/index.js";
import { uniformSequence } from "../dist/electronic/models/random.js";
import { bestSeconds, printTable, quick, scratch } from "./harness.js";
import { largestDifference, runPeer } from "./peers/eigen.js";

const CELLS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
// prettier-ignore
const CASES = quick ? [[3, 16], [30, 6]] : [[3, 40], [30, 14], [300, 4]];

const rows = [];
for (const [size, side] of CASES) {
  const random = uniformSequence(size);
  const draw = () => (random() - 0.5) / Math.sqrt(size);
  const hoppings = CELLS.flatMap((cell) =>
    Array.from({ length: size ** 2 }, (_, e) => ({
      cell,
      from: e % size,
      to: Math.floor(e / size),
      value: { re: draw(), im: draw() },
    })),
  );
  const cell = buildModel({ size: [1, 1, 1], orbitals: size, hoppings });
  const state = { kT: 0.025, electrons: 0.7 * size };
  const { places, values } = cell.crystal.hamiltonian;
  const path = `${scratch}k-mesh.json`;
  writeFileSync(
    path,
    JSON.stringify({ size, side, ...state, places: [...places], values: [...values] }),
  );
  const peer = runPeer("k_mesh.py", path);

  let found;
  const run = async () =>
    (found = await density(cell, { ...state, kMesh: [side, side, side], threads: 1 }));
  const seconds = await bestSeconds(run, 4);
  rows.push({
    orbitals: size,
    "k-points": side ** 3,
    seconds,
    "NumPy (s)": peer?.seconds,
    "÷ NumPy": seconds / peer?.seconds,
    "largest difference": largestDifference(peer?.density, found.density.data),
  });
}
printTable("A density on a k mesh", rows);
