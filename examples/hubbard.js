// The half-filled Hubbard model on a square lattice, in mean field: each spin sees the potential
// U (n − ½) of the other's density n. From the slightest seed it orders as an antiferromagnet.
// Only the diagonal of H changes, so one Solver serves every step.
import { Solver, buildModel, withPotential } from "resolvent";
import { check } from "./check.js";

const [side, U, kT] = [12, 4, 0.3];
const lattice = buildModel({
  size: [side, side],
  hoppings: [
    { cell: [1, 0], value: -1 },
    { cell: [0, 1], value: -1 },
  ],
});
const solver = new Solver(lattice);

/** One spin's density, given the other's. With this potential, μ = 0 is half filling. */
async function respondTo(other) {
  const system = withPotential(lattice, { potential: other.map((n) => U * (n - 0.5)) });
  const { density } = await solver.density(system, { mu: 0, kT, spin: 1, tol: 1e-10 });
  return density.data;
}

// The seed of the order: a slight excess of down spin on one site.
let down = new Float64Array(side ** 2).fill(0.5).with(0, 0.51);
let up;
for (let step = 1, change = 1; change > 1e-9; step++) {
  if (step > 200) throw new Error("the loop does not converge");
  up = await respondTo(down);
  const next = await respondTo(up);
  change = Math.max(...next.map((n, site) => Math.abs(n - down[site])));
  down = next;
  console.log(`step ${String(step).padStart(2)}: largest change ${change.toExponential(1)}`);
}
await solver.dispose();

const moments = down.map((n, site) => (n - up[site]) / 2);
console.log(`The staggered moment is ${moments[0].toFixed(8)}.`);

// In momentum space the moment m solves the gap equation m = ⟨Δ tanh(E/2kT) / 2E⟩,
// where Δ = U m and E² = ε² + Δ².
const cosines = Array.from({ length: side }, (_, i) => Math.cos((2 * Math.PI * i) / side));
const band = cosines.flatMap((x) => cosines.map((y) => -2 * (x + y)));
let m = 0.5;
for (let step = 0; step < 100; step++) {
  const gap = U * m;
  const energies = band.map((energy) => Math.hypot(energy, gap));
  m = energies.reduce((sum, E) => sum + (gap * Math.tanh(E / (2 * kT))) / (2 * E), 0) / side ** 2;
}
const chessboard = moments.map((_, site) => m * (-1) ** (Math.floor(site / side) + (site % side)));
check("the moments are a chessboard that solves the gap equation", moments, chessboard, 1e-8);
