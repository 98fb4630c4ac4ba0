// The wall time of whole processes on a small system, against one that only imports mathjs.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bestSeconds, printTable, quick } from "./harness.js";

const cwd = fileURLToPath(new URL("..", import.meta.url));

function seconds(args) {
  const run = () => {
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
  };
  return bestSeconds(run, quick ? 1 : 7);
}

const model = "--model anderson --size 32x32";
const lines = [
  "--version",
  `diag ${model} --shift 0.1+0.003i`,
  `density ${model} --mu 0.095 --temperature 300K`,
  `density ${model} --electrons 32 --temperature 300K`,
];

const peer = await seconds(["--input-type=module", "--eval", 'import "mathjs"']);
const row = (process, time) => ({ process, seconds: time, "÷ importing mathjs": time / peer });
const rows = [row("node, doing nothing", await seconds(["--eval", ""]))];
for (const line of lines) {
  rows.push(row(`resolvent ${line}`, await seconds(["dist/cli/main.js", ...line.split(" ")])));
}
printTable("Start-up", [...rows, row('node, import "mathjs"', peer)]);
