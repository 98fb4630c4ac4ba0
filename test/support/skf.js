// A small set of SKF files that stands for no material: Gaussian orbitals with Hückel's rule for H.
// `node skf.js DIR` writes them.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Energies and occupations are of s, p and d. The U of S is very near to that of O. */
export const ELEMENTS = {
  H: { energies: [-0.24, 0, 0], hubbard: 0.42, occupations: [1, 0, 0] },
  O: { energies: [-0.88, -0.33, 0], hubbard: 0.5, occupations: [2, 4, 0] },
  S: { energies: [-0.63, -0.26, 0.2], hubbard: 0.500004, occupations: [2, 4, 0] },
};
const [STEP, ROWS] = [0.05, 150];
/** The angular momenta of each column. */
const SHELLS = ["22", "22", "22", "12", "12", "11", "11", "02", "01", "00"];

/** ddσ ddπ ddδ pdσ pdπ ppσ ppπ sdσ spσ ssσ at r bohr. */
export function overlaps(r) {
  const x = 0.6 * r;
  const y = x * x;
  const forms = [
    1 - (4 * y) / 3 + (y * y) / 3,
    1 - y,
    1,
    (x * (y - 2)) / Math.sqrt(3),
    -x,
    1 - y,
    1,
    y / Math.sqrt(3),
    -x,
    1,
  ];
  return forms.map((form) => form * Math.exp(-y / 2));
}

/** 0.08 (3 − r)³, as a polynomial or, with hydrogen, as a spline of two pieces. */
function fileOf(first, second) {
  const [a, b] = [ELEMENTS[first], ELEMENTS[second]];
  const isSpline = first === "H" || second === "H";
  const rows = Array.from({ length: ROWS }, (_, k) => {
    const s = overlaps(STEP * (k + 1));
    const h = s.map(
      (value, c) => 0.9 * value * (a.energies[SHELLS[c][0]] + b.energies[SHELLS[c][1]]),
    );
    return k < 5 ? "20*1.0," : [...h, ...s].map((value) => value.toExponential(12)).join(" ");
  });
  const cubic = (from) =>
    [(3 - from) ** 3, -3 * (3 - from) ** 2, 3 * (3 - from), -1].map((c) => 0.08 * c).join(" ");
  return `${[
    `${STEP}, ${ROWS},1`,
    ...(first === second
      ? [
          `${a.energies.toReversed()} 0.0 2*0.3 ${a.hubbard} ${a.occupations.toReversed().join(" ")}`,
        ]
      : []),
    isSpline ? "1.0, 19*1.0" : "16.0 0.0 0.08 6*0.0 3.0 10*0.0",
    ...rows,
    ...(isSpline
      ? [
          "Spline",
          "2 3.0",
          `1.5 ${1.5 + Math.log(0.64)} 0.0`,
          `1 2 ${cubic(1)}`,
          `2 3 ${cubic(2)} 0 0`,
        ]
      : []),
    "<Documentation>For tests.</Documentation>",
  ].join("\n")}\n`;
}

const names = Object.keys(ELEMENTS);
export const SKF_FILES = Object.fromEntries(
  names.flatMap((a) => names.map((b) => [`${a}-${b}.skf`, fileOf(a, b)])),
);

export const inFolder = (folder) =>
  Object.fromEntries(Object.entries(SKF_FILES).map(([name, text]) => [`${folder}/${name}`, text]));

export const WATER_XYZ = "3\n\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0\n";

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(process.argv[2], { recursive: true });
  for (const [path, text] of Object.entries(inFolder(process.argv[2]))) writeFileSync(path, text);
}
