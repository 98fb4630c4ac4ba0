// Memory and time of one task against the system's size, beside what --slurm requests for it; and
// what a work directory costs, against the same run without one.
import { rmSync, statSync } from "node:fs";
import { andersonModel } from "../dist/electronic/index.js";
import { analyze, treeWork } from "../dist/linalg/hierarchy/analysis.js";
import { secondsOf } from "../dist/linalg/cost/rates.js";
import { printTable, quick, resolvent, scratch } from "./harness.js";

const WORK_DIR = `${scratch}sizing`;

// Under nested dissection the factor has O(n log n) entries in 2D and O(n^4/3) in 3D.
const SERIES = [
  {
    dimensions: 2,
    measured: quick ? [32, 64] : [256, 512, 1024],
    extrapolated: [2048, 4096, 8192],
    memoryLaw: (n) => n * Math.log(n),
    flopsLaw: (n) => n ** 1.5,
  },
  {
    dimensions: 3,
    measured: quick ? [8, 12] : [24, 32, 48],
    extrapolated: [64, 96, 128],
    memoryLaw: (n) => n ** (4 / 3),
    flopsLaw: (n) => n ** 2,
  },
];

const onOneThread = (...args) => resolvent(...args, "--threads=1");

function inNewWorkDir(...args) {
  rmSync(WORK_DIR, { recursive: true, force: true });
  return onOneThread(...args, "--work-dir", WORK_DIR);
}

/** One task as an array element runs it: from the start of its process to its stored result. */
function measure(side, dimensions) {
  const size = Array(dimensions).fill(side).join("x");
  const point = ["--from=1", "--to=1", "--points=1", "--broadening=0.01"];
  const plan = inNewWorkDir(
    "ldos",
    "--model=anderson",
    `--size=${size}`,
    ...point,
    "--slurm",
    "--dry-run",
  );
  const request = 2 ** 20 * /--mem=(\d+)M/.exec(plan.output.scripts[0].text)[1];
  const { peak, seconds } = onOneThread("task", WORK_DIR, "0");
  return { side, peak, seconds, request, file: statSync(`${WORK_DIR}/tasks/0.rec`).size };
}

/** Scales up the largest measurement, less what the process costs with no system in it. */
function extrapolate({ dimensions, extrapolated, memoryLaw, flopsLaw }, largest, idle) {
  const { matrix, geometry } = andersonModel({ size: Array(dimensions).fill(largest.side) });
  const { flops, ...bookkeeping } = treeWork(analyze([matrix], { geometry }));
  const growth = (law, size) => law(size) / law(matrix.size);
  // The engine's own estimate of a task's time, whose bookkeeping is taken to grow as the sites.
  const work = (size) =>
    secondsOf({ flops: flops * growth(flopsLaw, size) }) +
    (secondsOf(bookkeeping) * size) / matrix.size;
  return extrapolated.map((side) => {
    const sites = side ** dimensions;
    return {
      side,
      peak: idle.peak + (largest.peak - idle.peak) * growth(memoryLaw, sites),
      seconds: idle.seconds + Math.max(0, largest.seconds - idle.seconds) * growth(work, sites),
      file: (largest.file * sites) / matrix.size,
    };
  });
}

const row =
  (dimensions, source) =>
  ({ side, peak, seconds, request, file }) => {
    const round = (value) => Number(value.toPrecision(2));
    return {
      lattice: Array(dimensions).fill(side).join("×"),
      sites: (side ** dimensions).toLocaleString("en"),
      "memory (GB)": round(peak / 1e9),
      "time (s)": round(seconds),
      "file (MB)": round(file / 1e6),
      "request ÷ memory": request && round(request / peak),
      source,
    };
  };

// A child starts with its parent's peak memory, so this process stays small until all is measured.
const idle = measure(2, 2);
const measurements = SERIES.map(({ measured, dimensions }) =>
  measured.map((side) => measure(side, dimensions)),
);

const size = quick ? "16x16" : "128x128";
const density = ["density", "--model=anderson", `--size=${size}`, "--mu=0.1", "--temperature=300K"];
const plain = onOneThread(...density);
const runs = {
  "with a new work directory": inNewWorkDir(...density),
  "again, when it is finished": onOneThread(...density, "--work-dir", WORK_DIR),
};
rmSync(WORK_DIR, { recursive: true });

printTable(
  "One task on one thread",
  SERIES.flatMap((series, k) => [
    ...measurements[k].map(row(series.dimensions, "measured")),
    ...extrapolate(series, measurements[k].at(-1), idle).map(
      row(series.dimensions, "extrapolated"),
    ),
  ]),
);
printTable(
  `A density of ${size} sites, against the same run with no work directory`,
  Object.entries(runs).map(([run, { seconds, peak }]) => ({
    run,
    "time ratio": seconds / plain.seconds,
    "memory ratio": peak / plain.peak,
  })),
);
