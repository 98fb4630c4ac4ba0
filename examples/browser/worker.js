// All the physics. It runs off the main thread, and answers each message with one of its own.
import { andersonModel, Solver, withPotential } from "resolvent";
import { SIDE } from "./lattice.js";

const clean = andersonModel({ size: [SIDE, SIDE], disorder: 0, unit: "ev" });
// Impurities change only the diagonal, so one analysis of the pattern serves every map.
const solver = new Solver(clean);
let muGuess;

onmessage = async ({ data: { impurities, strength, filling, temperature } }) => {
  const potential = new Float64Array(SIDE ** 2);
  for (const site of impurities) potential[site] = strength;
  try {
    const { density, mu, energy, poles, seconds, backend } = await solver.density(
      withPotential(clean, { potential }),
      { electronsPerCell: filling, temperature, muGuess, tol: 1e-6 },
    );
    muGuess = mu;
    postMessage({ density: density.data, mu, energy, poles, seconds, backend });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
