// npm run bench [-- NAME… --quick]: runs the named benchmarks, or all, each in its own process.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

const BENCHMARKS = [
  "multiply",
  "shift",
  "pivoting",
  "tiles",
  "threads",
  "whole-run",
  "chemical-potential",
  "scf",
  "pairing",
  "matsubara",
  "ordering",
  "dense-inverse",
  "materials",
  "methods",
  "dftb",
  "bands",
  "k-mesh",
  "states",
  "spectra",
  "solves",
  "start-up",
  "reading",
  "structures",
  "cells",
  "special-functions",
  "three-electron",
  "python",
  "transport",
  "conductivity",
  "leads",
  "sizing",
  "memory",
  "split",
];

const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith("--"));
const names = args.filter((arg) => !flags.includes(arg));
const unknown = names.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
for (const name of names.length > 0 ? names : BENCHMARKS) {
  const script = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  const { status } = spawnSync(process.execPath, [script, ...flags], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
