import { describe, expect, test } from "vitest";
import { pieceOf } from "../../../src/electronic/models/crystal-piece.js";
import { cutMatrix } from "../../../src/electronic/models/placed.js";
import { andersonModel, buildModel, modelFromJson, withPotential } from "../../../src/index.js";
import { expectRefusal, json } from "../../cli/run.js";
import { expectClose, levels, toDense } from "./dense.js";

const diagonal = ({ matrix }) => toDense(matrix).re.diag();
// NumPy's RandomState(1).random_sample(3).
const DRAWS = [0.417022004702574, 0.7203244934421581, 0.00011437481734488664];

describe("a range of disorder", () => {
  const cell = { size: [3], hoppings: [], unit: "ev" };

  test.each([
    [0.5, 0, 0.5],
    ["500 meV", 0, 0.5],
    [[-0.25, 0.5], -0.25, 0.5],
    ["-0.25..0.5", -0.25, 0.5],
    ["−250 .. 500 meV", -0.25, 0.5],
    ["-250meV..0.5eV", -0.25, 0.5],
    [["-2e3 meV", -1], -2, -1],
    ["-1..0", -1, 0],
    [[2, 2], 2, 2],
  ])("%j is uniform from %d to %d, with the same draws", async (disorder, lower, upper) => {
    const expected = DRAWS.map((u) => lower + (upper - lower) * u);
    expectClose(diagonal(buildModel({ ...cell, disorder })), expected);
    expectClose(diagonal(withPotential(buildModel(cell), { disorder })), expected);
    expectClose(diagonal(await modelFromJson({ ...cell, disorder })), expected);
  });

  test.each([
    [[1, 0], /must be finite and rise/],
    [[0, Infinity], /must be finite and rise/],
    [[0, 1, 2], /must be W, \[A, B\]/],
    ["1...5", /must be W, \[A, B\]/],
    ["1..", /expected an energy/],
    ["-5 meV..5", /needs its unit too/],
    ["0..5 MeV", /million/],
    [-1, /from 0 up/],
  ])("%j is refused", (disorder, message) => {
    expect(() => andersonModel({ size: [3], disorder })).toThrow(message);
  });

  test.each(["--disorder=-0.25..0.25", "--disorder -250..250 meV"])("%s", async (flag) => {
    const line = "diag --model anderson --size 1 --boundary open --unit ev";
    const { inputs, traces } = await json(`${line} ${flag}`);
    expect(inputs).toMatchObject({ disorder: 0.5, disorderRange: [-0.25, 0.25] });
    expect(traces[0][0]).toBeCloseTo(1 / (0.75 + DRAWS[0] / 2), 12);
    await expectRefusal(`${line} --disorder 2..1`, /must be finite and rise/);
  });
});

describe.each([
  ["spinors", (site, down) => 2 * site + down],
  ["spinors-up-first", (site, down) => site + 2 * down],
])("the two rows of %s", (spin, row) => {
  // Each bond is a + ib·σ, which keeps time reversal. The two rows lie a little apart.
  const bond = (cell, from, to, [a, x, y, z]) =>
    [
      [0, 0, a, z],
      [0, 1, y, x],
      [1, 0, -y, x],
      [1, 1, a, -z],
    ].map(([s, t, re, im]) => ({ cell, from: row(from, s), to: row(to, t), value: { re, im } }));
  const orbitals = [];
  for (const site of [0, 1]) {
    for (const down of [0, 1]) orbitals[row(site, down)] = { position: [site / 2 + down / 50, 0] };
  }
  const hoppings = [
    ...bond([0, 0], 0, 1, [1, 0.2, 0.1, 0.3]),
    ...bond([1, 0], 1, 0, [0.7, 0, 0.4, 0.1]),
    ...bond([0, 1], 0, 1, [0.5, 0.3, 0, 0.2]),
  ];
  const whole = buildModel({ size: [3, 3], boundary: "open", orbitals, hoppings });
  const crystal = { ...whole.crystal, dimension: 3, spin };
  crystal.vectors = [...crystal.vectors, [0, 0, 1]];
  const expectPairs = ({ matrix }) => {
    const all = levels(matrix);
    const [even, odd] = [0, 1].map((parity) => all.filter((_, k) => k % 2 === parity));
    expectClose(even, odd, 1e-10);
  };
  const cuts = [
    { vacancies: { fraction: 0.2 }, seed: 4 },
    { shape: (x) => x < 2.01 },
    { trim: true },
    { shape: (x) => x > 0.01, trim: true },
  ];

  test.each(cuts)("keep Kramers pairs in a crystal with disorder and %o", (cut) => {
    const sample = pieceOf(crystal, { size: [3, 3], boundary: "open", ...cut, disorder: 1 });
    expect(sample.matrix.size).toBeLessThan(36);
    expectPairs(withPotential(sample, { disorder: [-1, 1], seed: 9 }));
  });

  test.each(cuts)("keep them in a bare matrix with disorder and %o", (cut) => {
    const sites = [...Array(9).keys()].flatMap((cell) => [0, 1].map((site) => [cell, site]));
    const rowsOf = (down) => sites.map(([cell, site]) => 4 * cell + row(site, down));
    const order = spin === "spinors" ? [...Array(36).keys()] : [...rowsOf(0), ...rowsOf(1)];
    const { re, im } = toDense(whole.matrix);
    const matrix = order.map((i) => order.map((j) => ({ re: re.get(i, j), im: im.get(i, j) })));
    const at = (i) => [...whole.geometry.positions.subarray(3 * i, 3 * i + 3)];
    const geometry = { positions: Float64Array.from(order.flatMap(at)) };
    const sample = cutMatrix(withPotential({ matrix, geometry, spin }, { disorder: 1 }), cut);
    expect(sample.matrix.size).toBeLessThan(36);
    expectPairs(withPotential(sample, { disorder: 1, seed: 9 }));
  });

  test("take the draws that the sites would have without spin", () => {
    const drawn = diagonal(pieceOf(crystal, { size: [1, 1], boundary: "open", disorder: 1 }));
    for (const site of [0, 1]) {
      expect([drawn[row(site, 0)], drawn[row(site, 1)]]).toEqual([DRAWS[site], DRAWS[site]]);
    }
  });
});
