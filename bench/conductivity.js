// The conductivity on one thread: with no noise beside one shift, and by a random trace beside Kwant.
// KWANT_PYTHON names a Python that has Kwant; see transport.js. --full takes 512² and 10⁵ sites.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { andersonModel, conductivity, ldos } from "../dist/index.js";
import { bestSeconds, printTable, quick, runForJson } from "./harness.js";
import { environment } from "./rivals.js";

const full = process.argv.includes("--full");
const sideOf = (...sides) => sides[quick ? 0 : full ? 2 : 1];

const side = sideOf(48, 192, 512);
const sample = andersonModel({ size: [side, side], disorder: 1 });
const exact = { broadening: 0.01, method: "poles", threads: 1 };
const shift = await bestSeconds(() => ldos(sample, { ...exact, energies: [1] }), 2);
const seconds = await bestSeconds(() => conductivity(sample, { ...exact, mu: 1, kT: 0 }), 2);
printTable("The whole static tensor at one μ, by selected inversion", [
  { sites: side ** 2, seconds, "one shift (s)": shift, "÷ one shift": seconds / shift },
]);

// Jackson's kernel makes of a level a Gaussian of width πa/moments, for a spectrum of half width a.
// Ours is the Lorentzian that is as wide at half its height.
const [width, moments, vectors, flux] = [sideOf(24, 100, 316), quick ? 40 : 100, 2, 0.05];
const broadening = (Math.sqrt(2 * Math.LN2) * Math.PI * 2.5) / moments;
const open = andersonModel({ size: [width, width], disorder: 1, boundary: "open", flux });
const curve = { from: 0, to: 5, points: 101, kT: 0.01, broadening, vectors, tol: 0.01, threads: 1 };
const ours = await bestSeconds(() => conductivity(open, curve), 2);
const python = process.env.KWANT_PYTHON ?? "python3";
const hasKwant = spawnSync(python, ["-c", "import kwant"]).status === 0;
if (!hasKwant) console.log("Kwant was not found: see the head of bench/transport.js.\n");
const script = fileURLToPath(new URL("peers/kwant_conductivity.py", import.meta.url));
const peer = hasKwant
  ? runForJson(python, [script, width, flux, moments, vectors], environment)
  : undefined;
printTable("σ_xx and σ_xy at 101 values of μ, by a random trace", [
  { sites: width ** 2, seconds: ours, "Kwant (s)": peer?.seconds, "÷ Kwant": ours / peer?.seconds },
]);
