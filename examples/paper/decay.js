// Figure 4.1: the density matrix along one row of the lattice.
import { density, findEntry, toSparse } from "resolvent";
import { scientific, table } from "./markdown.js";
import { DISORDER, paperSystem } from "./model.js";

const SIDE = 128;
/** The paper's r₀ = (1, 64), counted from 0. Sites 0 … 127 are its row. */
const ORIGIN = 63;
/** After 20 poles, the nearest singularity of the tail is that of f at 41 times the temperature. */
const HEATING = 41;

/** P(r₀, r) for each r in the row: at 300 K, without the disorder, and hot. */
export async function measureDecay() {
  const { model, conditions } = paperSystem(SIDE);
  const row = Array.from({ length: SIDE }, (_, site) => site);
  const system = { ...model, matrix: withStoredZeros(model.matrix, ORIGIN, row) };
  const cold = await density(system, { ...conditions, densityMatrix: true });
  const { mu, kT } = cold;
  const hot = await density(system, { mu, kT: HEATING * kT, tol: 1e-10, densityMatrix: true });
  const element = ({ densityMatrix: p }, site) => p.re[findEntry(p, ORIGIN, site)];
  return row.map((site) => ({
    distance: site - ORIGIN,
    cold: element(cold, site),
    clean: planeWaveSum(site - ORIGIN, mu, kT),
    hot: element(hot, site),
  }));
}

/** P comes on the pattern of H, so a zero stored at (origin, site) asks for that element too. */
function withStoredZeros({ size, rowStart, columns, re }, origin, sites) {
  const rows = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) rows.fill(row, rowStart[row], rowStart[row + 1]);
  const origins = sites.map(() => origin);
  return toSparse({
    size,
    rows: [...rows, ...origins, ...sites],
    columns: [...columns, ...sites, ...origins],
    re: [...re, ...new Float64Array(2 * sites.length)],
  });
}

/** (2/N) Σ_k f(ε_k − μ) cos(k_y·distance), with the disorder replaced by its mean. */
function planeWaveSum(distance, mu, kT) {
  const waves = Array.from({ length: SIDE }, (_, m) => (2 * Math.PI * m) / SIDE);
  let sum = 0;
  for (const kx of waves) {
    for (const ky of waves) {
      const energy = 2 + DISORDER / 2 - Math.cos(kx) - Math.cos(ky);
      sum += Math.cos(ky * distance) / (1 + Math.exp((energy - mu) / kT));
    }
  }
  return (2 * sum) / SIDE ** 2;
}

export function decayTable(points) {
  const shown = points.filter(({ distance }) =>
    [0, 1, 2, 4, 8, 12, 20, 34, 48, 64].includes(distance),
  );
  return table("Figure 4.1: P(r₀, r) at 128 × 128", shown, {
    distance: (point) => point.distance,
    "300 K": (point) => scientific(point.cold),
    "300 K, plane waves": (point) => scientific(point.clean),
    [`${HEATING} × 300 K`]: (point) => scientific(point.hot),
  });
}
