// "auto" beside each method, on one thread. `--full` times the methods against size for water and
// silicon, and draws docs/crossovers.svg.
import { writeFileSync } from "node:fs";
import { andersonModel, density, grapheneModel } from "../dist/index.js";
import { loadSystem } from "../dist/runs/index.js";
import { bestSeconds, printTable, quick } from "./harness.js";
import { folder, sampleOf } from "./material-samples.js";
import { plotScaling } from "./scaling-plot.js";

const METHODS = ["dense", "poles", "purify"];

/** NaN if the method refuses. */
async function timed(system, options, repeats) {
  let used;
  const run = async () =>
    (used = (
      await density(system, { temperature: 300, tol: 1e-6, threads: 1, onWarning() {}, ...options })
    ).method);
  const seconds = await bestSeconds(run, repeats).catch((error) => {
    if (error.name !== "InputError") throw error;
    return NaN;
  });
  return { seconds, used };
}

/** A cubic lattice whose sites lie at ±`level` in turn, with a little disorder. */
function salt(size, level) {
  const system = andersonModel({ size, disorder: 0.1 });
  const { rowStart, columns, re } = system.matrix;
  const values = re.slice();
  for (let site = 0; site < system.matrix.size; site++) {
    const parity = size.reduceRight(
      ([rest, sum], side) => [Math.floor(rest / side), sum + (rest % side)],
      [site, 0],
    )[1];
    values[columns.indexOf(site, rowStart[site])] += parity % 2 ? level : -level;
  }
  return { ...system, matrix: { ...system.matrix, re: values } };
}

const file = (path, supercell) =>
  folder && loadSystem(`${folder}/${path}`, { supercell, onWarning() {} });
/** Each system, and its electrons for a site. */
const SYSTEMS = {
  "chain, metal": [() => andersonModel({ size: [700], disorder: 1 }), 0.7],
  "chain, insulator": [() => salt([20000], 1), 1],
  tube: [() => grapheneModel({ size: [7, 60], disorder: 0.1 }), 1],
  "sheet, metal": [() => andersonModel({ size: [24, 24], disorder: 1 }), 0.7],
  "sheet in a field": [() => andersonModel({ size: [60, 60], flux: 1 / 6 }), 1 / 3],
  "sheet, insulator": [() => salt([200, 200], 2), 1],
  "solid, metal": [() => andersonModel({ size: [11, 11, 11], disorder: 1 }), 0.7],
  "solid, insulator": [() => salt([26, 26, 26], 3), 1],
  "Wannier silicon": [() => file("wannier-silicon/silicon_hr.dat", [5, 5, 5]), 1],
  "Wannier SrVO₃": [() => file("wannier-srvo3/svo_hr.dat", [8, 8, 8]), 1 / 3],
  "DFTB silicon carbide": [() => file("dftb-sic-gamma/hamreal1.dat.gz", [3, 3, 3]), 1],
  "ABACUS silicon": [() => file("abacus-silicon/data-HR-sparse_SPIN0.csr.gz", [4, 4, 4]), 4 / 13],
};

async function choices() {
  const rows = [];
  for (const [name, [make, electronsPerSite]] of Object.entries(SYSTEMS).slice(
    0,
    quick ? 1 : undefined,
  )) {
    const system = await make();
    if (!system) continue;
    const sites = system.matrix.size;
    const row = { system: name, sites };
    const repeats = sites < 1500 ? 4 : 2;
    for (const method of METHODS)
      row[method] =
        method === "dense" && sites > 4000
          ? NaN
          : (await timed(system, { electronsPerSite, method }, repeats)).seconds;
    const { seconds, used } = await timed(system, { electronsPerSite }, repeats);
    const best = Math.min(...METHODS.map((method) => row[method] || Infinity));
    rows.push({ ...row, auto: used, "auto ÷ best": seconds / best });
  }
  printTable("Seconds for populations to 1e-6 at 300 K", rows);
}

async function crossovers() {
  const sizes = {
    water: [324, 648, 1296, 2592, 5184, 10368],
    silicon: [512, 1024, 2048, 4096, 8192],
  };
  const series = {};
  for (const [name, list] of Object.entries(sizes)) {
    const rows = [];
    for (const size of list) {
      const { system, electrons } = await sampleOf(name, size);
      const row = { orbitals: size };
      for (const method of METHODS)
        row[method] =
          method === "dense" && size > 6000
            ? NaN
            : (await timed(system, { electrons, method }, size < 1500 ? 3 : 1)).seconds;
      rows.push(row);
    }
    printTable(`Seconds for ${name}`, rows);
    for (const method of METHODS)
      series[`${name}, ${method}`] = rows.map((row) => [row.orbitals, row[method]]);
  }
  const picture = plotScaling(
    "Populations to 1e-6 at 300 K, on one thread",
    series,
    METHODS.length,
  );
  writeFileSync(new URL("../docs/crossovers.svg", import.meta.url), picture);
}

await (folder && process.argv.includes("--full") ? crossovers() : choices());
