// A gated armchair ribbon of graphene with Hartree forces between two leads, at five biases.
// --full takes a ribbon of 50,000 sites.
import { grapheneModel, selfConsistent } from "../dist/electronic/index.js";
import { printTable, quick } from "./harness.js";

const size = process.argv.includes("--full") ? [25, 500] : quick ? [4, 6] : [7, 20];
const length = 4.26 * size[1];
const gate = (_, y) => 0.1 * Math.exp(-(((y - length / 2) / (length / 5)) ** 2));
const ribbon = grapheneModel({ size, supercell: "1,0;-1,2", boundary: "open", potential: gate });
const state = { leads: ["-y", "+y"], mu: 0.05, kT: 0.01, tol: 1e-5 };
const forces = { hartree: true, onsiteCoulomb: 9.3, permittivity: 4 };

const rows = [];
let start;
for (const bias of [0.02, 0.04, 0.06, 0.08, 0.1]) {
  const result = await selfConsistent(ribbon, { ...state, ...forces, bias, start });
  const { converged, steps, leadCurrents, conservation, seconds } = result;
  start = result.density;
  rows.push({
    "bias, V": bias,
    converged,
    steps,
    "I, eV/h": leadCurrents[0],
    conservation,
    seconds,
  });
}
printTable(`A gated ribbon of ${ribbon.matrix.size} sites`, rows);
