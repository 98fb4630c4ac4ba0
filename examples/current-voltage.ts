// A resonant tunnelling diode: the current rises as a well's level enters the bias window, and falls
// once the level sinks below the band of the source. `npx tsx examples/current-voltage.ts iv.png` draws it.
import { density } from "resolvent";
import { plotCurve, savePicture } from "resolvent/io";
import { check } from "./check.js";

// A chain with the hopping −1 eV, whose band starts at −2 eV: two barriers, and a well between them.
const profile = [0, 0.9, 0.9, 0, 0, 0, 0, 0.9, 0.9, 0];
const [mu, kT] = [-1.85, 0.01];
const lead = (site: number, level: number) => ({
  cell: [[level]],
  hopping: [[-1]],
  coupling: profile.map((_, i) => [i === site ? -1 : 0]),
});

const voltages = Array.from({ length: 13 }, (_, k) => 0.05 * k);
const [currents, expected]: number[][] = [[], []];
for (const voltage of voltages) {
  // The drain's band and its filling both sink, and the voltage drops evenly along the chain.
  const levels = profile.map((level, i) => level - (voltage * i) / (profile.length - 1));
  const h = levels.map((level, i) =>
    levels.map((_, j) => (i === j ? level : Math.abs(i - j) === 1 ? -1 : 0)),
  );
  const { leadCurrents = [NaN] } = await density(h, {
    leads: [lead(0, 0), lead(profile.length - 1, -voltage)],
    bias: [0, -voltage],
    ...{ mu, kT, tol: 1e-3, threads: 1 },
  });
  currents.push(38.74 * leadCurrents[0]);
  expected.push(38.74 * landauer(levels, voltage));
  console.log(`${voltage.toFixed(2)} V ${currents.at(-1)?.toFixed(5).padStart(9)} µA`);
}

/** 2 ∫ T (f_source − f_drain) dE over the source's wave numbers, with T from a wave followed backwards. */
function landauer(levels: number[], voltage: number): number {
  const fermi = (energy: number): number => 1 / (1 + Math.exp((energy - mu) / kT));
  const step = 1 / 4000;
  let sum = 0;
  for (let k = step / 2; k < 1; k += step) {
    const energy = -2 * Math.cos(k);
    const q = Math.acos(-(energy + voltage) / 2);
    // The real and the imaginary part of ψ, on the source's last site and on the device's first.
    const [re, im] = [Math.cos, Math.sin].map((part) =>
      levels.reduceRight(
        ([here, next], level) => [(level - energy) * here - next, here],
        [part(0), part(q)],
      ),
    );
    const [cos, sin] = [Math.cos(k), Math.sin(k)];
    const incoming =
      (re[1] - cos * re[0] - sin * im[0]) ** 2 + (im[1] - cos * im[0] + sin * re[0]) ** 2;
    const transmission = (4 * sin * Math.sin(q)) / incoming;
    sum += 2 * transmission * (fermi(energy) - fermi(energy + voltage)) * 2 * sin * step;
  }
  return sum;
}

check("the currents are Landauer's, in µA", currents, expected, 1e-6);

if (process.argv[2]) {
  const labels = {
    title: "A resonant tunnelling diode",
    xLabel: "bias (V)",
    yLabel: "current (µA)",
  };
  await savePicture(process.argv[2], plotCurve({ x: voltages, y: currents, ...labels }));
}
