// Bands with vectors on one thread, beside a batched eigh whose H(k) are one matrix product.
import { bands } from "../dist/index.js";
import { saveArray } from "../dist/runs/index.js";
import { uniformSequence } from "../dist/electronic/models/random.js";
import { sampleOf } from "../dist/electronic/models/sample.js";
import { couplingsFrom } from "../dist/electronic/system/crystal.js";
import { bestSeconds, printTable, quick, scratch } from "./harness.js";
import { largestDifference, runPeer } from "./peers/eigen.js";

const CELLS = Array.from({ length: 27 }, (_, c) =>
  [9, 3, 1].map((step) => (Math.floor(c / step) % 3) - 1),
);
const batches = [];
for (const [orbitals, points] of quick
  ? [
      [3, 2000],
      [30, 100],
    ]
  : [
      [3, 50000],
      [30, 2000],
      [300, 40],
    ]) {
  const random = uniformSequence(orbitals);
  const square = orbitals ** 2;
  const blocks = { re: new Float64Array(27 * square), im: new Float64Array(27 * square) };
  const terms = [];
  CELLS.forEach(([dx, dy, dz], cell) => {
    for (let from = 0; from < orbitals; from++) {
      for (let to = 0; to < orbitals; to++) {
        const [at, mirror] = [
          cell * square + from * orbitals + to,
          (26 - cell) * square + to * orbitals + from,
        ];
        blocks.re[at] = mirror < at ? blocks.re[mirror] : random() - 0.5;
        blocks.im[at] = mirror < at ? -blocks.im[mirror] : mirror > at ? random() - 0.5 : 0;
        terms.push({ dx, dy, dz, from, to, re: blocks.re[at], im: blocks.im[at] });
      }
    }
  });
  const kpoints = Array.from({ length: points }, () => [random(), random(), random()]);
  const files = ["cells", "blocks", "waves"].map((name) => `${scratch}${name}.npy`);
  await saveArray(files[0], Float64Array.from(CELLS.flat()), [27, 3]);
  await saveArray(files[1], blocks, [27, square]);
  await saveArray(files[2], Float64Array.from(kpoints.flat()), [points, 3]);
  const peer = runPeer("bands.py", `${orbitals}`, ...files);

  const crystal = {
    dimension: 3,
    orbitals: Array(orbitals).fill({ position: [0, 0, 0] }),
    hamiltonian: couplingsFrom(terms),
  };
  const sample = sampleOf(crystal, { size: [1, 1, 1] });
  let energies;
  const seconds = await bestSeconds(async () => {
    ({ energies } = await bands(sample, { kpoints, vectors: true, threads: 1 }));
  }, 5);
  batches.push({
    orbitals,
    "k-points": points,
    seconds,
    "NumPy (s)": peer?.seconds,
    "÷ NumPy": seconds / peer?.seconds,
    "largest difference": largestDifference(peer?.levels, energies.data.subarray(-orbitals)),
  });
}
printTable("Bands with vectors, for a cell coupled to 26 others", batches);
