// Building a slanted Rashba flake in a Zeeman field, beside Kwant. KWANT_PYTHON is as in transport.js.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildModel } from "../dist/index.js";
import { bestSeconds, printTable, quick, runForJson } from "./harness.js";

const python = process.env.KWANT_PYTHON ?? "python3";
const hasKwant = spawnSync(python, ["-c", "import kwant"]).status === 0;
if (!hasKwant) console.log("Kwant was not found: see the head of bench/transport.js.\n");
const peerScript = fileURLToPath(new URL("peers/kwant_flake.py", import.meta.url));

const flip = { re: 0, im: -0.3 };
// prettier-ignore
const flake = {
  hoppings: [
    { cell: [1, 0], value: [[-1, 0.3], [-0.3, -1]] },
    { cell: [0, 1], value: [[-1, flip], [flip, -1]] },
  ],
  supercell: "2,1;-1,1",
  boundary: "open",
  zeeman: [0.1, 0.2, 0.3],
};

const rows = [];
for (const side of quick ? [10] : [10, 200]) {
  const build = () => buildModel({ ...flake, size: [side, side] }).matrix;
  const seconds = await bestSeconds(build);
  const { size, re, im } = build();
  const norm = re.reduce((sum, x, e) => sum + x * x + im[e] ** 2, 0);
  const peer = hasKwant ? runForJson(python, [peerScript, side]) : undefined;
  rows.push({
    sites: size,
    seconds,
    "Kwant, s": peer?.seconds,
    ratio: seconds / peer?.seconds,
    "Tr H² differs by": Math.abs(norm / peer?.norm - 1),
  });
}
printTable("A slanted flake of spinors", rows);
