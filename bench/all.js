// npm run bench [-- NAME… --quick]: runs the named benchmarks, or the usual ones, each in its own process.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

/** What docs/performance.md shows, with the flags of each. */
const USUAL = {
  survey: [],
  "start-up": [],
  materials: [],
  dftb: [],
  "k-mesh": [],
  bands: [],
  spectra: ["--full"],
  conductivity: ["--full"],
  solves: [],
  shift: [],
  pivoting: [],
  tiles: ["--only=shift,threads"],
  "whole-run": [],
  transport: [],
  structures: [],
  "special-functions": [],
};
/** Long runs, and studies of one part. */
// prettier-ignore
const BY_NAME = ["marker", "pairing", "leads", "scf", "memory", "split", "sizing", "methods", "chemical-potential",
  "matsubara", "threads", "multiply", "ordering", "reading", "python", "three-electron"];
const BENCHMARKS = [...Object.keys(USUAL), ...BY_NAME];

const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith("--"));
const names = args.filter((arg) => !flags.includes(arg));
const unknown = names.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
for (const name of names.length > 0 ? names : Object.keys(USUAL)) {
  const script = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  const own = args.length > 0 ? flags : USUAL[name];
  const { status } = spawnSync(process.execPath, [script, ...own], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
