// A small lattice's diagonal of G at a real shift, analysis included, beside ml-matrix's inverse.
import { inverse, Matrix } from "ml-matrix";
import { andersonModel, selectedInverse } from "../dist/index.js";
import { forEachEntry } from "../test/support/dense.js";
import { bestSeconds, printTable, quick } from "./harness.js";

const shift = 0.0955;
const rows = [];
for (const side of quick ? [8] : [8, 16, 32]) {
  const { matrix, geometry } = andersonModel({ size: [side, side], seed: 1 });
  const dense = Matrix.eye(matrix.size, matrix.size, -shift);
  forEachEntry(matrix, (i, j, value) => dense.set(i, j, dense.get(i, j) + value));
  const ours = await bestSeconds(() => selectedInverse(matrix, { geometry, shifts: [shift] }), 20);
  const peer = await bestSeconds(() => inverse(dense), side < 32 ? 10 : 1);
  rows.push({
    lattice: `${side}²`,
    seconds: ours,
    "ml-matrix (s)": peer,
    "÷ ml-matrix": ours / peer,
  });
}
printTable("Beside a dense inverse", rows);
