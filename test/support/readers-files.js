// Small stand-ins for the files that the manual's shell blocks take to be the reader's own.
import { inFolder, WATER_XYZ } from "./skf.js";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const text = (lines) => `${lines.join("\n")}\n`;

function chain(sites, onSite, coupling) {
  return text([
    "%%MatrixMarket matrix coordinate real symmetric",
    `${sites} ${sites} ${2 * sites - 1}`,
    ...range(sites).map((i) => `${i + 1} ${i + 1} ${onSite}`),
    ...range(sites - 1).map((i) => `${i + 2} ${i + 1} ${coupling}`),
  ]);
}

/** A cubic insulator with eight orbitals, of which four are filled. */
function insulator() {
  const cells = ["0 0 0", "1 0 0", "-1 0 0", "0 1 0", "0 -1 0", "0 0 1", "0 0 -1"];
  const value = (cell, m, n) => (m !== n ? 0 : cell > 0 ? -0.25 : m < 4 ? 3 : 9);
  const rows = cells.flatMap((name, cell) =>
    range(8).flatMap((n) =>
      range(8).map((m) => `${name} ${m + 1} ${n + 1} ${value(cell, m, n)} 0`),
    ),
  );
  return text(["A stand-in", 8, cells.length, cells.map(() => 1).join(" "), ...rows]);
}

export const READERS_FILES = {
  ...inFolder("mio-1-1"),
  "water.xyz": WATER_XYZ,
  "A.mtx": chain(20, 1, -1),
  "H.mtx": chain(400, 0, -1),
  "S.mtx": chain(400, 1, 0.1),
  "flake.json": '{ "model": "graphene", "size": [8, 8], "boundary": "open" }',
  "gate.csv": text(range(40).map((i) => range(40).map((j) => (i + j) / 400))),
  "in.csv": text(["h,a", "0.5,2"]),
  "integrals.csv": text(["i,j,k,l,m,n,alpha,beta,gamma", "0,0,0,0,0,0,1,1,1"]),
  "silicon_hr.dat": insulator(),
};
