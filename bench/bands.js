// One k-point of a dense complex cell, beside NumPy's eigvalsh on the same matrix and one thread.
import { bands, buildModel } from "../dist/index.js";
import { saveMatrix } from "../dist/runs/index.js";
import { uniformSequence } from "../dist/electronic/models/random.js";
import { bestSeconds, printTable, quick, scratch } from "./harness.js";
import { largestDifference, peerLevels } from "./peers/eigen.js";

const rows = [];
for (const orbitals of quick ? [100] : [100, 500]) {
  const random = uniformSequence(orbitals);
  const hoppings = [];
  for (let from = 0; from < orbitals; from++) {
    for (let to = from; to < orbitals; to++) {
      hoppings.push({ cell: [1], from, to, value: { re: random() - 0.5, im: random() - 0.5 } });
    }
  }
  const cell = buildModel({ size: [1], orbitals, hoppings });
  await saveMatrix(`${scratch}cell.mtx`, cell.matrix);
  const peer = peerLevels("dense", `${scratch}cell.mtx`);

  // The difference of two runs leaves out what is done once: the sum over cells and the levels remain.
  const along = (length) => Array.from({ length }, (_, k) => [k / 23]);
  const run = (count) => bands(cell, { kpoints: along(count), threads: 1 });
  const seconds = ((await bestSeconds(() => run(12))) - (await bestSeconds(() => run(2)))) / 10;
  const { energies } = await run(1);
  rows.push({
    orbitals,
    seconds,
    "NumPy (s)": peer?.seconds,
    "÷ NumPy": seconds / peer?.seconds,
    "largest difference": largestDifference(peer?.levels, energies.data),
  });
}
printTable("One k-point of a band structure", rows);
