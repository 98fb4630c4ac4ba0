import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { transmission } from "../../../src/index.js";
import { runTasks, WorkDir } from "../../../src/runs/index.js";
import { scratch } from "../../runs/workdir/support.js";
import { randomStream } from "../../support/random.js";
import {
  chain,
  chainLead,
  crossStitch,
  faces,
  hop,
  kagome,
  open,
  quiet,
  sawtooth,
} from "./support.js";

const fermi = (x) => 1 / (1 + Math.exp(x));
const slope = (x, kT) => 0.25 / kT / Math.cosh(x / (2 * kT)) ** 2;
const expectWithin = (value, right, tol) => expect(Math.abs(value / right - 1)).toBeLessThan(tol);

async function conductanceOf(device, options) {
  const result = await transmission(device, { ...quiet, leads: faces, ...options });
  expect(result.integrationError).toBeLessThanOrEqual(options.tol ?? 1e-5);
  return result.conductance[0][0][0];
}

function midpoints(f, from, to, count) {
  let sum = 0;
  for (let k = 0.5; k < count; k++) sum += f(from + ((to - from) * k) / count);
  return (sum * (to - from)) / count;
}

/** G of a chain with these on-site energies, by carrying the outgoing wave back through it. */
function chainConductance(onsite, mu, kT, [from, to], count) {
  const integrand = (k) => {
    const energy = -2 * Math.cos(k);
    let [re, im, lastRe, lastIm] = [1, 0, Math.cos(k), Math.sin(k)];
    for (const level of onsite) {
      [re, im, lastRe, lastIm] = [
        (level - energy) * re - lastRe,
        (level - energy) * im - lastIm,
        re,
        im,
      ];
    }
    const x = lastRe - re * Math.cos(k) - im * Math.sin(k);
    const y = lastIm - im * Math.cos(k) + re * Math.sin(k);
    return ((2 * Math.sin(k)) ** 3 / (x * x + y * y)) * slope(energy - mu, kT);
  };
  return midpoints(integrand, Math.acos(-from / 2), Math.acos(-to / 2), count);
}

test.each([
  [0.8, 0.025852, 1e-5],
  [0.8, 0.025852, 1e-8],
  [1.5, 0.02, 1e-5],
])(
  "emission over a barrier of %f at kT = %f keeps a relative error of %f",
  async (height, kT, tol) => {
    const right = chainConductance(Array(60).fill(height), -1.9, kT, [-2, 0.5], 60000);
    expect(right).toBeLessThan(1e-12);
    const device = chain(60, { potential: () => height });
    expectWithin(await conductanceOf(device, { energies: [-1.9], kT, tol }), right, tol);
  },
);

test.each([1, 2, 3])("the resonances of a localised chain are all found: %i", async (seed) => {
  const random = randomStream(seed);
  const onsite = Array.from({ length: 70 }, () => 2.4 * (random() - 0.5));
  const device = chain(70, { potential: onsite });
  const right = chainConductance(onsite, 0.2, 0.01, [-0.1, 0.5], 200000);
  expectWithin(await conductanceOf(device, { energies: [0.2], kT: 0.01 }), right, 1e-5);
});

test("a band 200 kT from the Fermi level conducts its share", async () => {
  expectWithin(await conductanceOf(chain(1), { energies: [-4], kT: 0.01 }), fermi(200), 1e-5);
});

test.each([2e-3, 1e-7])("a bias drives the whole of a band with the hopping %f", async (t) => {
  const options = { ...quiet, leads: faces, energies: [0.007], bias: 1 };
  const { leadCurrents } = await transmission(open([2], 1, [hop([1], 0, 0, -t)]), options);
  expectWithin(leadCurrents[0][0], 4 * t, 1e-5);
});

test("a narrow band is found where an overlap has put it", async () => {
  const device = open([2], 1, [hop([1], 0, 0, -1e-3)], { overlaps: [hop([1], 0, 0, 0.2)] });
  const { leadCurrents } = await transmission(device, {
    ...quiet,
    leads: faces,
    energies: [0.1],
    bias: 1,
  });
  expectWithin(leadCurrents[0][0], 2e-3 / 1.4 + 2e-3 / 0.6, 1e-5);
});

test("a narrow gap is found, though no sample beside it shows it", async () => {
  const [half, mu, kT] = [2e-4, 0.01, 0.025];
  const dimers = open([2], 2, [hop([0], 0, 1, -1 - half / 2), hop([1], 1, 0, -1 + half / 2)]);
  const right = 1 - fermi((-half - mu) / kT) + fermi((half - mu) / kT);
  expectWithin(await conductanceOf(dimers, { energies: [mu], kT, tol: 1e-8 }), right, 1e-8);
});

test.each([1e-4, 1e-5])("a level that is coupled by %f conducts 2πc²(−f′)", async (c) => {
  const leads = [chainLead([c]), chainLead([c])];
  const right = 2 * Math.PI * c * c * slope(0.013, 0.025) * Math.sqrt(1 - 0.013 ** 2 / 4);
  expectWithin(await conductanceOf([[0.013]], { leads, energies: [0], kT: 0.025 }), right, 1e-5);
});

test("evenly spaced levels beside a perfect chain each take their bite", async () => {
  const [c, kT, levels] = [1e-4, 0.02, [-0.04, -0.02, 0, 0.02, 0.04]];
  const device = [
    [0, ...levels.map(() => c)],
    ...levels.map((e, i) => [c, ...levels.map((_, j) => (i === j ? e : 0))]),
  ];
  const lead = chainLead([-1, 0, 0, 0, 0, 0]);
  const missing =
    1 - (await conductanceOf(device, { leads: [lead, lead], energies: [0], kT, tol: 1e-9 }));
  const bite = (e) => (Math.PI * c * c * slope(e, kT)) / Math.sqrt(4 - e * e);
  expectWithin(
    missing,
    levels.reduce((sum, e) => sum + bite(e), 0),
    2e-3,
  );
});

test.each([1e-9, 1e-16])("a resonance that no double resolves is refused: %f", async (c) => {
  const options = { leads: [chainLead([c]), chainLead([c])], energies: [0], kT: 0.025 };
  await expect(conductanceOf([[0.013]], options)).rejects.toThrow("near 0.013 that is too sharp");
});

test("a state that no lead reaches changes nothing", async () => {
  const options = { energies: [0.1], kT: 0.025 };
  const [three, two] = [chainLead([-1, 0, 0]), chainLead([-1, 0])];
  const dark = [
    [0, 0.3, 0.4],
    [0.3, 0.1, 0],
    [0.4, 0, 0.1],
  ];
  const plain = await conductanceOf(
    [
      [0, 0.5],
      [0.5, 0.1],
    ],
    { ...options, leads: [two, two] },
  );
  expectWithin(await conductanceOf(dark, { ...options, leads: [three, three] }), plain, 2e-5);
});

test("paths that cancel leave rounding alone, and leads apart leave zero", async () => {
  const leads = [chainLead([-1, 0, 0, 0]), chainLead([0, -1, 0, 0])];
  const between = (a, b) =>
    conductanceOf(
      [
        [0, 0, a, b],
        [0, 0, b, -a],
        [a, b, 0.1, 0],
        [b, -a, 0, 0.1],
      ],
      { leads, energies: [0], kT: 0.025 },
    );
  expect(await between(0.3, 0.7)).toBeLessThan(1e-28);
  expect(await between(0, 0)).toBe(0);
});

test.each([
  ["sawtooth", sawtooth, 2, 0.05, fermi(40)],
  ["cross-stitch", crossStitch, 0, 1e-3, 1],
  ["kagome", kagome(3), 2, 1e-3, 0.5],
])("a flat band carries nothing: %s", async (_, device, mu, kT, right) => {
  expectWithin(await conductanceOf(device, { energies: [mu], kT }), right, 1e-5);
});

// A clean band from 0 to 2, at 0.1 and 1, with kT = 0.05. Both energies are done, and two nodes of an earlier rule.
test("a work directory that was left in the middle of its integrals opens and finishes", async () => {
  const path = scratch();
  cpSync(new URL("../../fixtures/transport-work-dir", import.meta.url), path, { recursive: true });
  expect(await runTasks(path, [3, 4], quiet)).toEqual([4]);
  const workDir = await WorkDir.open(path, quiet);
  const { energies, conductance } = await workDir.run();
  expect(workDir.tasks.reused).toBe(2);
  energies.forEach((mu, k) =>
    expectWithin(conductance[k][0][0], fermi(-mu / 0.05) - fermi((2 - mu) / 0.05), 1e-5),
  );
});

test("a sharp resonance loses nothing to a lead that has no modes", async () => {
  const [c, kT] = [1e-5, 0.025];
  // At 0 it lowers the level by g, that of the end of a chain at 3.
  const closed = { cell: [[3]], hopping: [[{ re: 0.6, im: 0.8 }]], coupling: [[1]] };
  const g = (3 - Math.sqrt(5)) / 2;
  const leads = [chainLead([c]), chainLead([c]), closed];
  // The level lies at 0, and has the weight 1/(1 + g′) on the device, with g′ = g/√5.
  const right = (2 * Math.PI * c * c * slope(0, kT)) / (1 + g / Math.sqrt(5));
  expectWithin(await conductanceOf([[g]], { leads, energies: [0], kT }), right, 1e-5);
});

test.each([1e-3, 1e-5])(
  "a level at the very middle of a bias, coupled by %f, carries 2πc²",
  async (c) => {
    const options = { ...quiet, leads: [chainLead([c]), chainLead([c])], energies: [0], bias: 1 };
    expectWithin(
      (await transmission([[0]], options)).leadCurrents[0][0],
      2 * Math.PI * c * c,
      1e-5,
    );
  },
);

test("a faint resonance at the very middle is not taken for rounding", async () => {
  const options = { leads: [chainLead([1e-5]), chainLead([1e-20])], energies: [0], kT: 0.025 };
  expectWithin(await conductanceOf([[0]], options), 4 * Math.PI * 1e-40 * slope(0, 0.025), 1e-5);
});
