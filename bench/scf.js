// Self-consistent runs: their steps and errors, and their time beside a dense NumPy loop and MUMPS.
// --full adds the antiferromagnet at 1024², Hooke's atom at 24³, and NumPy's whole loop at 64².
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildModel, continuumModel, selfConsistent } from "../dist/electronic/index.js";
import {
  gatedMetal,
  largestDifference,
  SQUARE,
  staggeredMoment,
} from "../test/electronic/scf/oracles.js";
import { findPython, printTable, quick, runForJson, scratch } from "./harness.js";
import { mumps } from "./rivals.js";

const full = process.argv.includes("--full");
const HUBBARD = { electronsPerSite: 1, kT: 0.025, hubbard: 4, moments: "staggered" };

const square = (side, options) => buildModel({ ...SQUARE, size: [side, side], ...options });
const chessboard = (side, m) =>
  Array.from({ length: side ** 2 }, (_, i) => m * (-1) ** (i + Math.floor(i / side)));

async function solve(system, options) {
  const result = await selfConsistent(system, { threads: 2, ...options });
  if (!result.converged) throw new Error(`no convergence on ${result.sites} sites`);
  const { steps, seconds, history } = result;
  const inversions = history.reduce((sum, { poles }) => sum + poles, 0);
  return { result, work: { steps, inversions, seconds } };
}

async function table(title, cases, rowOf) {
  const rows = [];
  for (const each of cases) rows.push(await rowOf(each));
  printTable(title, rows);
  return rows;
}

await table("The antiferromagnet against its gap equation", [quick ? 32 : 256], async (side) => {
  const { result, work } = await solve(square(side), HUBBARD);
  const exact = chessboard(side, staggeredMoment(side, HUBBARD.hubbard, HUBBARD.kT));
  return { lattice: `${side}²`, ...work, error: largestDifference(result.moments.data, exact) };
});

const largest = quick ? 32 : full ? 1024 : 256;
await table("The same with a disorder of one hopping, on two threads", [largest], async (side) => {
  const model = square(side, { disorder: 1 });
  const { work } = await solve(model, HUBBARD);
  const peer = mumps(model.matrix, { re: 0.5, im: Math.PI * HUBBARD.kT }, 3);
  return { lattice: `${side}²`, ...work, "÷ one MUMPS factorisation": work.seconds / peer.seconds };
});

await table("A doped, gated metal", quick ? [16, 32] : [32, 64, 128, 256], async (side) => {
  const { model, options } = gatedMetal(side);
  const { work } = await solve(buildModel(model), options);
  return { lattice: `${side}²`, ...work };
});

await table("Hooke's atom", quick ? [8] : full ? [12, 16, 24] : [12, 16], async (side) => {
  const spacing = 10.8 / side;
  const centre = ((side - 1) * spacing) / 2;
  const model = continuumModel({
    size: [side, side, side],
    spacing,
    boundary: "open",
    stencil: "fourth-order",
    potential: (x, y, z) => Math.hypot(x - centre, y - centre, z - centre) ** 2 / 8,
  });
  const options = { electrons: 2, kT: 0.01, hartree: true, neutral: 0, xc: "lda" };
  const { result, work } = await solve(model, options);
  const error = result.energy - 2.026267;
  return { grid: `${side}³`, ...work, error, "error ÷ h⁴": error / spacing ** 4 };
});

const python = findPython();

async function besideNumpy(side) {
  const model = square(side, { disorder: 1 });
  const moments = chessboard(side, 0.5);
  const { result, work } = await solve(model, { ...HUBBARD, moments });
  const { rowStart, columns, re } = model.matrix;
  const matrix = { rowStart: [...rowStart], columns: [...columns], values: [...re] };
  const file = `${scratch}hubbard.json`;
  writeFileSync(file, JSON.stringify({ ...HUBBARD, moments, ...matrix }));
  const isWhole = full || side < 64;
  const script = fileURLToPath(new URL("peers/hubbard.py", import.meta.url));
  const peer = runForJson(python, [script, file, isWhole ? 100 : 1], { OPENBLAS_NUM_THREADS: "2" });
  if (isWhole && !(largestDifference(result.up.data, peer.up) < 1e-5)) {
    throw new Error(`NumPy finds another density on ${side}² sites`);
  }
  const seconds = isWhole ? peer.seconds : peer.seconds * work.steps;
  return {
    sites: side ** 2,
    ...work,
    "NumPy steps": isWhole ? peer.steps : `one, times ${work.steps}`,
    "NumPy (s)": seconds,
    "NumPy ÷ ours": seconds / work.seconds,
  };
}

if (python) {
  const sides = quick ? [8, 16] : [8, 12, 16, 20, 24, 32, 64];
  const rows = await table("Beside a dense loop in NumPy, on two threads", sides, besideNumpy);
  const first = rows[rows.findLastIndex((row) => row["NumPy ÷ ours"] < 1) + 1];
  console.log(first ? `Faster from ${first.sites} sites on.\n` : "Slower at these sizes.\n");
}
