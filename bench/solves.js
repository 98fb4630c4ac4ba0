// Many solves with one factor, beside SciPy's splu; and G between impurities.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { uniformSequence } from "../dist/electronic/models/random.js";
import { andersonModel, factorize, selectedInverse } from "../dist/index.js";
import { encodeMatrixMarket } from "../dist/io/portable.js";
import { bestSeconds, findPython, printTable, quick, runForJson, scratch } from "./harness.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const python = findPython();
const random = uniformSequence(1);
const { matrix, geometry } = andersonModel({ size: quick ? [50, 40] : [160, 125], disorder: 1 });
const { size } = matrix;
const COUNT = 50;
const b = Float64Array.from({ length: size * COUNT }, () => random() - 0.5);
const file = `${scratch}solves.mtx`;
writeFileSync(
  file,
  Buffer.concat([...encodeMatrixMarket(matrix)].map((part) => Buffer.from(part))),
);

const rows = [];
for (const shift of [
  { re: 1, im: 0.01 },
  { re: -0.1, im: 0 },
]) {
  let factor;
  const factoring = await bestSeconds(() => (factor = factorize(matrix, { geometry, shift })), 3);
  const solving = await bestSeconds(() => factor.solveMany(b, COUNT), 3);
  const peer =
    python &&
    runForJson(python, [path("peers/solves.py"), file, COUNT, shift.re, shift.im], {
      PYTHONPATH: path("../python/src"),
    });
  const { scipy, client } = peer ?? {};
  rows.push({
    shift: shift.im ? "complex" : "real",
    "factor (s)": factoring,
    "solves (s)": solving,
    "solves ÷ splu": solving / scipy?.solve,
    "both ÷ splu": (factoring + solving) / (scipy?.factor + scipy?.solve),
    "Python: solves ÷ splu": client?.solve / scipy?.solve,
    "Python: both ÷ splu": (client?.factor + client?.solve) / (scipy?.factor + scipy?.solve),
    difference: peer?.difference,
  });
}
printTable(`${COUNT} solves on ${size} sites`, rows);

const impurities = Array.from({ length: size / 100 }, () => Math.floor(size * random()));
const pairs = impurities.flatMap((i) => impurities.map((j) => [i, j]));
const shift = { re: 1, im: 0.01 };
printTable(`G between all of ${impurities.length} impurities in ${size} sites`, [
  {
    "as pairs (s)": await bestSeconds(
      () => selectedInverse(matrix, { geometry, shifts: [shift], pairs, threads: 1 }),
      2,
    ),
    "by solves (s)": await bestSeconds(
      () => factorize(matrix, { geometry, shift }).elementsAt(pairs),
      2,
    ),
  },
]);
