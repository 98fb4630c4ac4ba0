// What every benchmark shares: timing, peers compiled on the spot, and tables.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";

/** `--quick` shrinks every size, to check that a benchmark runs. */
export const quick = process.argv.includes("--quick");

/** Where compiled peers and their inputs go. */
export const scratch = fileURLToPath(new URL("../build/bench/", import.meta.url));
mkdirSync(scratch, { recursive: true });

/** The least wall time of several runs, in seconds: noise only ever adds. */
export async function bestSeconds(work, repeats = 3) {
  let best = Infinity;
  for (let run = 0; run < repeats; run++) {
    const start = performance.now();
    await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

/**
 * Compiles a driver in bench/peers/ and returns the program's path. Where that fails it says
 * which Debian `packages` to install, and returns undefined.
 */
export function compilePeer(source, { flags, packages }) {
  const program = scratch + basename(source, extname(source));
  const path = fileURLToPath(new URL(`peers/${source}`, import.meta.url));
  const compiler = source.endsWith(".c") ? "cc" : "c++";
  const { status } = spawnSync(compiler, ["-O2", path, "-o", program, ...flags]);
  if (status === 0) return program;
  console.log(`The peer ${source} did not build. To get it: apt-get install ${packages}\n`);
  return undefined;
}

/** A Python with SciPy, $RESOLVENT_PYTHON if that has it. Where there is none, it says how to get one. */
export function findPython() {
  const python = [process.env.RESOLVENT_PYTHON, "python3", "/usr/bin/python3"].find(
    (name) => name && spawnSync(name, ["-c", "import scipy"]).status === 0,
  );
  if (!python) console.log("No Python here has SciPy. To get it: apt-get install python3-scipy\n");
  return python;
}

/** Runs a program and parses the JSON on its last line of output. */
export function runForJson(program, args = [], env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args.map(String), {
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${basename(program)} failed: ${stderr}`);
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const REPORT_PEAK =
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

/**
 * Runs the command in a process of its own, for its JSON, peak bytes and wall time. A child starts
 * with its parent's peak, so the caller stays small.
 */
export function resolvent(...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, MAIN, ...args.map(String), "--json"],
    { encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  // Status 3 is a merge that lists missing tasks.
  if (status !== 0 && status !== 3) throw new Error(stderr);
  const peak = 1024 * Number(stderr.trim().split("\n").at(-1));
  return { output: JSON.parse(stdout), peak, seconds: (performance.now() - start) / 1000 };
}

/** Times repeated shifts of an Anderson model in a fresh process; see one-shift.js. */
export function oneShift(options) {
  const script = fileURLToPath(new URL("one-shift.js", import.meta.url));
  return runForJson(process.execPath, [script, JSON.stringify(options)]);
}

/** Prints rows, objects with the same keys, as a Markdown table. Missing figures show as a dash. */
export function printTable(title, rows) {
  const cell = (value) => {
    if (typeof value !== "number") return value ?? "–";
    if (Number.isNaN(value)) return "–";
    return Number.isInteger(value) ? value : Number(value.toPrecision(3));
  };
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const headings = Object.keys(rows[0]);
  const body = rows.map((row) => line(headings.map((heading) => cell(row[heading]))));
  const rule = line(headings.map(() => "---"));
  console.log([`### ${title}`, "", line(headings), rule, ...body, ""].join("\n"));
}
