// Split inversions, run as a launcher runs them: against whole tasks, and scaled up to systems that
// no machine here holds.
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { printTable, quick, resolvent, scratch } from "./harness.js";

const sum = (list, of) => list.reduce((total, item) => total + of(item), 0);
const most = (list, of) => Math.max(0, ...list.map(of));
const lattice = (side, axes) => ["--model=anderson", `--size=${Array(axes).fill(side).join("x")}`];

const bytesIn = (folder) =>
  sum(readdirSync(folder, { recursive: true }), (name) => statSync(join(folder, name)).size);

let launches = 0;

/**
 * Each wave's processes, one after another on one thread. `share` deals its tasks out to them. It
 * yields each one's seconds.
 */
function* launch(problem, share = (tasks) => tasks.map((task) => [task])) {
  const folder = `${scratch}split-${launches++}`;
  rmSync(folder, { recursive: true, force: true });
  const waves = [];
  let disk = 0;
  let merge = resolvent(...problem, "--work-dir", folder, "--plan-only");
  const planning = merge.peak;
  let merging = merge.seconds;
  while (merge.output.missing) {
    const wave = [];
    for (const tasks of share(merge.output.missing)) {
      wave.push(resolvent("task", folder, ...tasks, "--threads=1"));
      yield wave.at(-1).seconds;
    }
    waves.push(wave);
    disk = Math.max(disk, bytesIn(folder));
    merge = resolvent("merge", folder);
    merging += merge.seconds;
  }
  rmSync(folder, { recursive: true });
  const all = waves.flat();
  const [peak, seconds] = [most(all, (task) => task.peak), sum(all, (task) => task.seconds)];
  return { waves, disk, planning, merging, processes: all.length, peak, seconds };
}

/** The launches take turns, each for a time in proportion to its `pace`, so that all meet the same noise. */
function inTurns(...entries) {
  const runs = entries.map(([steps, pace = 1]) => ({ steps, pace, clock: 0 }));
  for (let open = runs; open.length > 0; open = open.filter(({ result }) => !result)) {
    const run = open.reduce((a, b) => (b.clock < a.clock ? b : a));
    const { done, value } = run.steps.next();
    if (done) run.result = value;
    else run.clock += value / run.pace;
  }
  return runs.map(({ result }) => result);
}

const alone = (problem) => inTurns([launch(problem)])[0];

function besideWholeTasks() {
  const side = quick ? 64 : 1024;
  const density = ["density", ...lattice(side, 2), "--mu=0.0955", "--temperature=300K"];
  const split = [...density, "--split=8"];
  const [whole, byWave, byTask] = inTurns(
    [launch(density)],
    [launch(split, (tasks) => [tasks]), 1.3],
    [launch(split), 1.6],
  );
  const runs = {
    "whole tasks": whole,
    "split, a process for each wave": byWave,
    "split, a process for each task": byTask,
  };
  printTable(
    `A density at ${side}² with --split 8`,
    Object.entries(runs).map(([run, { processes, peak, seconds, merging, disk }]) => ({
      run,
      processes,
      "peak (GB)": peak / 1e9,
      "peak ÷ whole": peak / whole.peak,
      seconds,
      "time ÷ whole": seconds / whole.seconds,
      "merges (s)": merging,
      "with them ÷ whole": (seconds + merging) / (whole.seconds + whole.merging),
      "disk between waves (GB)": disk / 1e9,
    })),
  );
}

// A larger lattice has the same cut, with larger fronts. `time` and `memory` are the powers of the
// number of sites by which those grow. For tiles they are above what bench/tiles.js measures.
const INSULATOR = [
  "--potential=0.75*(cos(pi*x)+cos(pi*y)+cos(pi*z))",
  "--shift=1+0.1i",
  "--tol=1e-5",
];
const METAL = ["--shift=0.0955+0.00298i"];
const PLANS = [
  { name: "dense", axes: 2, side: 2048, aim: 16384, split: 64, flags: METAL, time: 1.5, memory: 1 },
  { name: "dense", axes: 3, side: 48, aim: 200, split: 8, flags: METAL, time: 2, memory: 4 / 3 },
  {
    name: "tiles",
    axes: 3,
    side: 64,
    aim: 200,
    split: 8,
    flags: INSULATOR,
    time: 4 / 3,
    memory: 1,
  },
];

function estimate({ name, axes, side: fullSide, aim, split, flags, time, memory }, idle) {
  const side = quick ? fullSide / 4 : fullSide;
  const run = alone(["diag", ...lattice(side, axes), ...flags, `--split=${split}`]);
  const row = (length, source) => {
    const ratio = (length / side) ** axes;
    const scaled = (value, base, power) => base + Math.max(0, value - base) * ratio ** power;
    const seconds = (task) => scaled(task.seconds, idle.seconds, time);
    const bytes = (task) => scaled(task.peak, idle.peak, memory);
    return {
      lattice: `${length}${axes === 2 ? "²" : "³"}, ${name}`,
      split,
      "widest wave": most(run.waves, (wave) => wave.length),
      "largest task (GB)": most(run.waves.flat(), bytes) / 1e9,
      "largest wave (GB)": most(run.waves, (wave) => sum(wave, bytes)) / 1e9,
      "planning (GB)": scaled(run.planning, idle.peak, 1) / 1e9,
      "disk (GB)": scaled(run.disk, 0, memory) / 1e9,
      "wall (s)": sum(run.waves, (wave) => most(wave, seconds)),
      "all tasks (s)": sum(run.waves.flat(), seconds),
      source,
    };
  };
  return [row(side, "measured"), row(aim, "estimate")];
}

besideWholeTasks();
const idle = alone(["diag", ...lattice(2, 2), ...METAL]);
printTable(
  "One split inversion, with a core for each task of a wave",
  PLANS.flatMap((plan) => estimate(plan, idle)),
);
