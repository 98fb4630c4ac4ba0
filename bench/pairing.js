// A disordered s-wave superconductor: its steps to 1e-5, and one step beside one normal density.
// With --full it also takes one step at 1200², which is 2.88 million rows.
import { buildModel, density, selfConsistent } from "../dist/index.js";
import { bestSeconds, printTable, quick } from "./harness.js";

const isFull = process.argv.includes("--full");
const hoppings = [
  [1, 0],
  [0, 1],
].map((cell) => ({ cell, value: -1 }));
const lattice = (side) => buildModel({ size: [side, side], hoppings, disorder: [-1, 1] });
const state = { mu: -0.5, kT: 0.02, tol: 1e-5, threads: 2 };

const rows = [];
for (const side of quick ? [24] : isFull ? [64, 128, 256] : [32, 64]) {
  const system = lattice(side);
  const normal = await bestSeconds(() => density(system, state), 2);
  const { steps, seconds } = await selfConsistent(system, { ...state, pairing: 2.5 });
  rows.push({
    lattice: `${side}²`,
    steps,
    "a step, s": (seconds / steps).toFixed(2),
    "÷ a normal density": (seconds / steps / normal).toFixed(1),
  });
}
printTable("Pairing on sites", rows);

if (isFull) {
  const once = { ...state, pairing: 2.5, maxSteps: 1, onWarning: () => undefined };
  const { seconds } = await selfConsistent(lattice(1200), once);
  const gigabytes = process.resourceUsage().maxRSS * 1024e-9;
  printTable("One step at 1200²", [{ seconds: seconds.toFixed(0), "peak GB": gigabytes }]);
}
