// Densities of real materials beside LAPACK and NTPoly, on one thread. `--full` adds sizes that take
// minutes, and `--huge` the largest, by the command. RESOLVENT_CONDA names a conda-forge
// environment that has ntpoly.
import { readFileSync } from "node:fs";
import { density } from "../dist/index.js";
import { saveMatrix } from "../dist/runs/index.js";
import {
  bestSeconds,
  compilePeer,
  printTable,
  quick,
  resolvent,
  runForJson,
  scratch,
} from "./harness.js";
import { folder, sampleOf } from "./material-samples.js";
import { largestDifference, runPeer } from "./peers/eigen.js";
import { environment } from "./rivals.js";
import { fittedExponent } from "./scaling-plot.js";

/** The material, its orbitals, and the electrons that dope it. */
const SMALL = [
  ["water", 216],
  ["water", 504],
  ["water", 1296],
  ["silicon", 2048],
];
const LARGE = [
  ["silicon", 4096],
  ["silicon", 4096, 80],
  ["water", 5184],
];
const paths = [`${scratch}H.mtx`, `${scratch}S.mtx`];
const save = ({ matrix, overlap }) =>
  Promise.all([matrix, overlap].map((m, k) => saveMatrix(paths[k], m)));

function ntpolySeconds(filled) {
  const conda = process.env.RESOLVENT_CONDA;
  const libraries = ["NTPolyCPP", "NTPolyWrapper", "NTPoly", "mpi"].map((name) => `-l${name}`);
  const flags = [`-I${conda}/include`, `-L${conda}/lib`, `-Wl,-rpath,${conda}/lib`, ...libraries];
  const program = conda && compilePeer("ntpoly.cpp", { flags, packages: "g++" });
  return program ? runForJson(program, [...paths, filled, 1e-6], environment).seconds : NaN;
}

async function besidePeers(cases) {
  const rows = [];
  for (const [name, size, doping = 0] of cases) {
    const sample = await sampleOf(name, size);
    const electrons = sample.electrons + doping;
    const repeats = size < 1000 ? 30 : size < 3000 ? 3 : 1;
    await save(sample.system);
    const peer = runPeer("materials.py", ...paths, electrons / 2, repeats);
    const options = { electrons, temperature: 300, tol: 1e-6, threads: 1 };
    let result;
    const seconds = await bestSeconds(
      async () => (result = await density(sample.system, options)),
      Math.max(repeats, 2),
    );
    rows.push({
      system: doping ? `doped ${name}` : name,
      orbitals: size,
      method: result.method,
      "LAPACK (s)": peer?.seconds,
      "÷ LAPACK": seconds / peer?.seconds,
      "÷ NTPoly": size === 5184 ? seconds / ntpolySeconds(electrons / 2) : NaN,
      // The peer fills a metal's levels at zero temperature.
      error: doping ? NaN : largestDifference(peer?.populations, result.density.data),
    });
  }
  printTable("Mulliken populations to 1e-6 at 300 K", rows);
}

async function byCommand(name, size, method) {
  const { system, electrons, populations } = await sampleOf(name, size, 0);
  await save(system);
  const out = `${scratch}populations.npy`;
  const flags = [
    "--electrons",
    electrons,
    "--temperature",
    "300K",
    "--unit",
    "hartree",
    "--tol",
    1e-6,
  ];
  const { output, peak, seconds } = resolvent(
    "density",
    paths[0],
    "--overlap",
    paths[1],
    ...flags,
    "--method",
    method,
    "--out",
    out,
  );
  const found = new Float64Array(Uint8Array.from(readFileSync(out).subarray(-8 * size)).buffer);
  return {
    system: name,
    orbitals: size,
    method: output.method,
    "start to exit (s)": seconds,
    "solving (s)": output.seconds,
    GB: peak / 1e9,
    errorBound: output.errorBound,
    error: name === "water" ? largestDifference(populations, found) : NaN,
  };
}

const has = (flag) => process.argv.includes(flag);
if (folder && has("--huge")) {
  const sizes = [10368, 34992, 194400];
  const rows = [];
  for (const size of sizes) rows.push(await byCommand("water", size, "auto"));
  const growth = fittedExponent(
    sizes,
    rows.map((row) => row["solving (s)"]),
  );
  printTable(`On all threads. The time for water grows as N^${growth.toFixed(2)}`, rows);
  for (const method of has("--silicon") ? ["poles", "purify"] : [])
    printTable(`Silicon by ${method}`, [await byCommand("silicon", 32768, method)]);
} else if (folder)
  await besidePeers(quick ? SMALL.slice(0, 1) : has("--full") ? [...SMALL, ...LARGE] : SMALL);
