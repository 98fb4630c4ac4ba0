// What the self-consistent tests compare with. None of it shares code with the library.
import { readFileSync } from "node:fs";
import { eigenstates } from "../../support/eigenstates.js";

export const E2 = 14.399645478;

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const largestDifference = (a, b) =>
  a.length === b.length ? a.reduce((most, v, i) => Math.max(most, Math.abs(v - b[i])), 0) : NaN;

export const SQUARE = {
  unit: "ev",
  latticeVectors: [
    [2.5, 0],
    [0, 2.5],
  ],
  hoppings: [
    { cell: [1, 0], value: -1 },
    { cell: [0, 1], value: -1 },
  ],
};

/** A doped square with a well at its centre, and the options of its Hartree run. */
export function gatedMetal(side) {
  const centre = 1.25 * (side - 1);
  const potential = (x, y) => -2 * Math.exp(-4 * ((x / centre - 1) ** 2 + (y / centre - 1) ** 2));
  return {
    model: { ...SQUARE, size: [side, side], boundary: "open", potential },
    options: { electronsPerSite: 0.7, neutral: 0.7, kT: 0.025, hartree: true, onsiteCoulomb: 8 },
  };
}

export function flake(name) {
  const folder = new URL(`../../fixtures/self-consistent/${name}/`, import.meta.url);
  const lines = (file) => readFileSync(new URL(file, folder), "utf8").trim().split("\n");
  const expected = JSON.parse(lines("expected.json").join(""));
  const atoms = lines("atoms.xyz").slice(2);
  return {
    folder,
    expected,
    positions: Float64Array.from(atoms.flatMap((line) => line.trim().split(/\s+/).slice(1))),
    moments: expected.hubbard && lines("moments.txt").map(Number),
  };
}

/** Σ_j q_j/√(r_ij² + a²), for the sites i given. */
export function pairSum(positions, softening, charges, sites = [...charges.keys()]) {
  return sites.map((i) =>
    charges.reduce((total, charge, j) => {
      const [x, y, z] = [0, 1, 2].map((k) => positions[3 * i + k] - positions[3 * j + k]);
      return total + charge / Math.hypot(x, y, z, softening);
    }, 0),
  );
}

/** One spin in H + V by diagonalisation: its Mulliken populations, Tr PH and entropy. */
export function oneSpin({ matrix, overlap }, potential, mu, kT) {
  const { size, rowStart, columns } = matrix;
  const rows = [...columns.keys()].map((e) => rowStart.findLastIndex((start) => start <= e));
  // The overlap, if there is one, must have the pattern of H.
  const s = overlap?.re ?? rows.map((row, e) => Number(row === columns[e]));
  const re = matrix.re.map((h, e) => h + (s[e] * (potential[rows[e]] + potential[columns[e]])) / 2);
  const embed = Boolean(matrix.im);
  const { levels, amplitudes } = eigenstates({ matrix: { ...matrix, re }, overlap }, embed);
  const f = levels.map((level) => 1 / (1 + Math.exp((level - mu) / kT)));
  const p = (i, j) => sum(f.map((share, k) => share * amplitudes[i][k] * amplitudes[j][k]));
  const density = new Float64Array(size);
  let band = 0;
  rows.forEach((i, e) => {
    density[i] += p(i, columns[e]) * s[e];
    band += p(i, columns[e]) * matrix.re[e] + (embed ? p(size + i, columns[e]) * matrix.im[e] : 0);
  });
  const plogp = (x) => (x > 0 ? x * Math.log(x) : 0);
  return { density, band, entropy: -sum(f.map((x) => plogp(x) + plogp(1 - x))) / (embed ? 2 : 1) };
}

/** n↑ − n↓ of the half-filled square lattice with unit hopping, from the gap equation. */
export function staggeredMoment(side, U, kT) {
  const cosines = Array.from({ length: side }, (_, i) => Math.cos((2 * Math.PI * i) / side));
  const band = cosines.flatMap((x) => cosines.map((y) => 2 * (x + y)));
  let [low, high] = [0, U / 2];
  while (high - low > 1e-13) {
    const gap = (low + high) / 2;
    const terms = band.map((e) => Math.hypot(e, gap)).map((e) => Math.tanh(e / (2 * kT)) / (2 * e));
    if (U * sum(terms) > band.length) low = gap;
    else high = gap;
  }
  return (2 * low) / U;
}

/** The energy of two electrons in one orbital, by steepest descent on it. */
export function twoElectronEnergy({ size, rowStart, columns, re }, terms, guess) {
  const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);
  const times = (x) =>
    x.map((_, i) => {
      let total = 0;
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) total += re[e] * x[columns[e]];
      return total;
    });
  const unit = (x, norm = Math.sqrt(dot(x, x))) => x.map((value) => value / norm);
  const rate = 0.75 / re.reduce((a, b) => Math.max(a, b));
  let orbital = unit(Float64Array.from({ length: size }, (_, i) => guess(i)));
  for (let before = Infinity; ;) {
    const up = orbital.map((c) => c * c);
    const values = terms.map((term) =>
      term.evaluate({ up, down: up, total: up.map((n) => 2 * n) }),
    );
    const energy = 2 * dot(orbital, times(orbital)) + sum(values.map((value) => value.energy));
    if (Math.abs(before - energy) < 1e-10) return energy;
    before = energy;
    const v = orbital.map((_, i) => sum(values.map(({ potential }) => potential[i])));
    for (let sweep = 0; sweep < 30; sweep++) {
      const last = orbital;
      orbital = unit(times(last).map((h, i) => last[i] - rate * (h + v[i] * last[i])));
    }
  }
}
