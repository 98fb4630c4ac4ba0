// The wall time of whole processes on a small system.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bestSeconds, printTable, quick, scratch } from "./harness.js";

const cwd = fileURLToPath(new URL("..", import.meta.url));

function seconds(args) {
  const run = () => {
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
  };
  return bestSeconds(run, quick ? 1 : 7);
}

const plain = "density --model anderson --size 32x32 --mu 0.095 --temperature 300K";
const command = (more) => seconds(["dist/cli/main.js", ...`${plain} ${more}`.trim().split(" ")]);
const base = await command("");
const row = (process, time) => ({ process, seconds: time, "÷ the density": time / base });
printTable("Start-up", [
  row("Node, doing nothing", await seconds(["--eval", ""])),
  row("A density of 32² sites", base),
  row("With a PNG", await command(`--plot ${scratch}start-up.png`)),
  row("With an expression", await command("--potential 0.01*sin(x)")),
]);
