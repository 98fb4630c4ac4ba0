import { describe, expect, test } from "vitest";
import { transmission } from "../../../src/index.js";
import { backends } from "../../support/backends.js";
import { randomStream } from "../../support/random.js";
import { expectClose } from "../models/dense.js";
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

describe("tiny values keep their digits", () => {
  test.each([8e-11, 1e-40])("the voltage of a probe that is coupled by %f", async (c) => {
    const device = [
      [0, -1e-3, c],
      [-1e-3, 0, c / 2],
      [c, c / 2, 0],
    ];
    const leads = [chainLead([-1, 0, 0]), chainLead([0, -1, 0]), chainLead([0, 0, -1])];
    const { resistances } = await transmission(device, {
      ...quiet,
      leads,
      energies: [0],
      resistances: [[0, 1, 0, 2]],
    });
    // The probe receives 4 + 1e-6 parts from lead 0 and 1 + 4e-6 from lead 1, and T = 4e-6/(1 + 1e-6)².
    expectClose(resistances[0], [((1 + 4e-6) * (1 + 1e-6)) / 2e-5], 1e-6);
  });

  test.each(backends)(
    "the resistance and the density of a long barrier, on %s",
    async (backend) => {
      const barrier = chain(400, { potential: () => 2.5 });
      const asked = { injected: true, resistances: [[0, 1, 0, 1]] };
      const result = await transmission(barrier, {
        ...quiet,
        backend,
        leads: faces,
        energies: [0],
        ...asked,
      });
      expectClose([result.resistances[0][0] * 2 ** -800], [1 / 1.44], 1e-10);
      // The wave halves from site to site, and starts with |ψ|² = 2/5.
      const scaled = result.injected.data
        .slice(0, 380)
        .map((x, site) => 2 * Math.PI * x * 4 ** site);
      expectClose(
        scaled,
        scaled.map(() => 0.4),
        1e-9,
      );
    },
  );

  test("the top of a resonance of width 4e-12 is no bound state", async () => {
    const leads = [chainLead([-1, 0, 0]), chainLead([0, 0, -1])];
    const device = [
      [0, 1e-6, 0],
      [1e-6, 0, 1e-6],
      [0, 1e-6, 0],
    ];
    const result = await transmission(device, { ...quiet, leads, energies: [0, 2e-12] });
    expect(result.marked).toEqual([]);
    expectClose(
      result.transmission.map((t) => t[1][0]),
      [1, 0.5],
      1e-9,
    );
  });
});

test.each([
  ["sawtooth", sawtooth, 2, 0, 0],
  ["cross-stitch", crossStitch, 0, 1, 1],
  ["narrow kagome", kagome(3), 2, 1, 0],
  ["wide kagome", kagome(9), 2, 1, 0],
])(
  "either side of a flat band has its own transmission: %s",
  async (_, device, flat, below, above) => {
    const distances = [1e-3, 1e-4, 1e-5, 1e-7, 1e-11].flatMap((x) => [-x, x]);
    const result = await transmission(device, {
      ...quiet,
      leads: faces,
      energies: [...distances, 0].map((x) => flat + x),
    });
    const expected = [...distances, 0].map((x) => (x < 0 ? below : above));
    expectClose(
      result.transmission.map((t) => t[1][0]),
      expected,
      2e-8,
    );
    expect(result.marked.filter(({ index }) => index < 6)).toEqual([]);
  },
);

describe("an overlap must be positive definite", () => {
  const run = (hopping, coupling) => {
    const lead = {
      ...chainLead([-0.5]),
      overlap: { cell: [[1]], hopping: [[hopping]], coupling: [[coupling]] },
    };
    return transmission(
      { matrix: [[0]], overlap: [[1]] },
      { ...quiet, leads: [lead, lead], energies: [0.3] },
    );
  };

  test.each([1, 2, 3, 4])("at every k: %i", async (seed) => {
    const angle = 2 * Math.PI * randomStream(seed)();
    const turned = (size) => ({ re: size * Math.cos(angle), im: size * Math.sin(angle) });
    await expect(run(turned(0.500001), 0)).rejects.toThrow("not positive definite at every k");
    expect((await run(turned(0.499999), 0)).modes).toEqual([[1, 1]]);
  });

  test("across the couplings", async () => {
    // The corner of the inverse of the lead's S is 1.25, so the device keeps 1 − 2.5·s².
    await expect(run(0.4, 0.633)).rejects.toThrow("together is not positive definite");
    expect((await run(0.4, 0.632)).modes).toEqual([[1, 1]]);
  });
});

test("a lead with no hopping is a cell that hangs on the device", async () => {
  const stub = { cell: [[1]], hopping: [[0]], coupling: [[0.5]] };
  const leads = [chainLead([-1]), chainLead([-1]), stub, { ...stub, cell: [[0]], coupling: [[0]] }];
  const result = await transmission([[0]], { ...quiet, leads, energies: [0] });
  expect([result.modes, result.marked]).toEqual([[[1, 1, 0, 0]], []]);
  expectClose([result.transmission[0][1][0]], [4 / (4 + 0.25 ** 2)], 1e-12);
});

describe("conservation laws", () => {
  const SY = [
    [0, { re: 0, im: -1 }],
    [{ re: 0, im: 1 }, 0],
  ];
  const SZ = [
    [1, 0],
    [0, -1],
  ];
  const across = [hop([0, 1], 0, 0), hop([0, 1], 1, 1)];
  // Each step along x turns the spin about y by 0.6.
  const [c, s] = [Math.cos(0.3), Math.sin(0.3)];
  const turning = [
    hop([1, 0], 0, 0, -c),
    hop([1, 0], 1, 1, -c),
    hop([1, 0], 0, 1, s),
    hop([1, 0], 1, 0, -s),
  ];
  const wire = open([3, 2], 2, [...turning, ...across], { disorder: 1 });
  const options = { ...quiet, leads: faces, energies: [0.4], injected: true, currents: true };

  test("the blocks add up to their leads", async () => {
    const warm = { ...options, kT: 0.05, bias: 0.1, tol: 1e-8 };
    const whole = await transmission(wire, warm);
    const split = await transmission(wire, { ...warm, conservationLaws: [SY, null] });
    expect(split.blocks.map(({ lead, value }) => [lead, value && Math.round(value)])).toEqual([
      [0, -1],
      [0, 1],
      [1, null],
    ]);
    expect(split.blockModes).toEqual([[2, 2, 4]]);
    const numbers = (result) => [
      ...[result.modes, result.transmission, result.conductance, result.leadCurrents].flat(3),
      ...result.injected.data,
      ...result.currents[0][0].current,
    ];
    expectClose(numbers(split), numbers(whole), 1e-7);
  });

  test("a spin that is turned by θ flips with sin²(θ/2)", async () => {
    const device = [
      [0, 0, -c, s],
      [0, 0, -s, -c],
      [-c, -s, 0, 0],
      [s, -c, 0, 0],
    ];
    const leads = [0, 2].map((first) => ({
      cell: [
        [0, 0],
        [0, 0],
      ],
      hopping: [
        [-1, 0],
        [0, -1],
      ],
      coupling: device.map((_, i) => [-(i === first), -(i === first + 1)]),
    }));
    const result = await transmission(device, {
      ...options,
      leads,
      conservationLaws: [SZ, SZ],
      kT: 0.02,
    });
    expectClose(
      result.blockTransmission[0].map(([t]) => t),
      [0, 0, c * c, s * s],
      1e-12,
    );
    expectClose(
      result.blockConductance[0].map(([g]) => g),
      [1, 0, -c * c, -s * s],
      1e-5,
    );
  });

  test.each([
    [[SZ, null], "lead 0 (-x): its hopping does not commute"],
    [
      [
        null,
        [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 2],
        ],
      ],
      "divide the 4 of its cell",
    ],
    [[SY], "for each of the 2 leads"],
  ])("a faulty one is refused: %#", async (conservationLaws, message) => {
    await expect(transmission(wire, { ...options, conservationLaws })).rejects.toThrow(message);
  });
});

test("the resonances of a weakly disordered flat band conserve the current", async () => {
  const energies = Array.from({ length: 60 }, (_, k) => 2 - 10 ** (-3 - k / 22));
  const device = kagome(4, { disorder: [-1e-3, 1e-3] });
  const result = await transmission(device, { ...quiet, leads: faces, energies });
  expect(result.marked).toEqual([]);
  expect(result.conservation).toBeLessThan(1e-10);
});
