// Runs the peers that need SciPy.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { runForJson } from "../harness.js";
import { environment } from "../rivals.js";

const python = [process.env.RESOLVENT_PYTHON ?? "python3", "/usr/bin/python3"].find(
  (program) => spawnSync(program, ["-c", "import scipy"]).status === 0,
);
if (!python) console.log("The peer needs SciPy. To get it: apt-get install python3-scipy\n");

/** What a script beside this one prints, or undefined without SciPy. */
export function runPeer(name, ...args) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return python && runForJson(python, [script, ...args], environment);
}

export function largestDifference(levels, ours) {
  return levels?.reduce((most, level, k) => Math.max(most, Math.abs(level - ours[k])), 0);
}
