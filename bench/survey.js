// Every feature through the library, the command and Python, beside what a user would otherwise
// pick, on one thread. `--only=TEXT` takes the rows whose work matches, and `--quick` the small inputs.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findPython, printTable, quick, runForJson, scratch } from "./harness.js";
import { environment } from "./rivals.js";
import { CASES } from "./survey/cases.js";
import { commandLine, libraryWork } from "./survey/ours.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const only = new RegExp(process.argv.find((arg) => arg.startsWith("--only="))?.slice(7) ?? "", "i");
const cases = CASES.filter(({ work, isLarge }) => only.test(work) && !(quick && isLarge));
const python = findPython();
if (!python) process.exit(0);

/** The least time of as many runs as fit into `seconds`, and of two at least. measure.py does the same. */
async function warmSeconds(work, seconds = 0.6) {
  const begun = performance.now();
  let best = Infinity;
  for (let runs = 0; runs < 2 || performance.now() - begun < 1000 * seconds; runs++) {
    const start = performance.now();
    await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

function runCommand(args) {
  const main = path("../dist/cli/main.js");
  const { status, stderr } = spawnSync(process.execPath, [main, ...args], { maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${stderr}`);
}

writeFileSync(`${scratch}cases.json`, JSON.stringify(cases));
const env = { ...environment, PYTHONPATH: path("../python/src") };
const measured = runForJson(python, [path("survey/measure.py"), scratch], env);

const rows = [];
for (const [k, row] of cases.entries()) {
  const { peer, seconds, script, client, file, table, lacks } = measured[k];
  if (lacks) {
    console.log(`${row.work}: the peer needs ${lacks}.\n`);
    continue;
  }
  const library = await warmSeconds(await libraryWork({ ...row, file }));
  const args = commandLine({ ...row, table });
  const command = args ? await warmSeconds(() => runCommand(args)) : NaN;
  rows.push({
    isLarge: row.isLarge,
    Work: row.work,
    Input: row.input,
    Peer: peer,
    "Peer, ms": 1000 * seconds,
    Library: library / seconds,
    Python: (client ?? NaN) / seconds,
    Command: command / (seconds + script),
  });
}
for (const [title, wanted] of [
  ["Large inputs", true],
  ["Small inputs", false],
]) {
  const own = rows.flatMap(({ isLarge, ...row }) => (isLarge === wanted ? [row] : []));
  own.sort((a, b) => b.Library - a.Library);
  if (own.length > 0) printTable(`${title}: our time ÷ the peer's`, own);
}
