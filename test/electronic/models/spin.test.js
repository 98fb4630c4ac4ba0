import { describe, expect, test } from "vitest";
import {
  andersonModel,
  bands,
  buildModel,
  continuumModel,
  grapheneModel,
  modelFromJson,
  structureModel,
  surfaceSpectrum,
  transmission,
  withSpin,
} from "../../../src/index.js";
import { ascending, expectClose, levels, toDense } from "./dense.js";

const at = async (system, k) => [...(await bands(system, { kpoints: [k] })).energies.data];
const split = (plain, b) => ascending(plain.flatMap((level) => [level - b, level + b]));
const i = (im) => ({ re: 0, im });
const chain = { size: [1], hoppings: [{ cell: [1], value: -1 }] };

describe("a 2 × 2 value", () => {
  const α = 0.3;
  const rashba = {
    size: [1, 1],
    hoppings: [
      {
        cell: [1, 0],
        value: [
          [-1, α],
          [-α, -1],
        ],
      },
      {
        cell: [0, 1],
        value: [
          [-1, i(-α)],
          [i(-α), -1],
        ],
      },
    ],
  };

  test("gives Rashba's bands, which an on-site σz gaps", async () => {
    const model = buildModel({
      ...rashba,
      orbitals: [
        {
          energy: [
            [0.2, 0],
            [0, -0.2],
          ],
        },
      ],
    });
    for (const k of [
      [0, 0],
      [0.5, 0],
      [0.13, 0.37],
    ]) {
      const [x, y] = k.map((turns) => 2 * Math.PI * turns);
      const field = Math.hypot(2 * α * Math.sin(x), 2 * α * Math.sin(y), 0.2);
      expectClose(await at(model, k), split([-2 * Math.cos(x) - 2 * Math.cos(y)], field));
    }
  });

  test("keeps Kramers pairs under disorder and vacancies", () => {
    const { matrix } = buildModel({ ...rashba, size: [3, 4], disorder: 2, vacancies: [[1, 2]] });
    const [lower, upper] = [0, 1].map((row) => levels(matrix).filter((_, k) => k % 2 === row));
    expect(matrix.size).toBe(22);
    expectClose(lower, upper);
  });

  test("gives Kane and Mele's levels at K", async () => {
    const { default: file } = await import("../../../examples/kane-mele.json");
    const [so, mixed] = [3 * Math.sqrt(3) * 0.06, Math.hypot(0.1, 3 * 0.05)];
    expectClose(await at(await modelFromJson(file), [2 / 3, 1 / 3]), [
      -so - 0.1,
      -so + 0.1,
      so - mixed,
      so + mixed,
    ]);
  });

  test("must be Hermitian on a site", () => {
    const value = [
      [0, 1],
      [2, 0],
    ];
    expect(() => buildModel({ ...chain, orbitals: [{ energy: value }] })).toThrow(/Hermitian/);
    expect(() => buildModel({ ...chain, hoppings: [{ cell: [0], value }] })).toThrow(/Hermitian/);
  });
});

describe("a Zeeman field", () => {
  const zeeman = [0.1, -0.2, 0.2];

  test("is b·σ", () => {
    const { re, im } = toDense(buildModel({ size: [1], hoppings: [], zeeman: [1, 2, 3] }).matrix);
    expectClose([...re.to1DArray(), ...im.to1DArray()], [3, 1, 1, -3, 0, -2, 2, 0], 0);
  });

  test.each([
    [
      "a cut sample in a field",
      grapheneModel,
      { size: [3, 3], boundary: "open", trim: true, flux: 0.1, disorder: 1 },
      [0, 0],
    ],
    [
      "an overlap",
      buildModel,
      { ...chain, overlaps: [{ cell: [1], value: { re: 0.2, im: 0.1 } }] },
      [0.2],
    ],
    [
      "a wide stencil's walls",
      continuumModel,
      { size: [1, 6], boundary: ["periodic", "open"], stencil: "fourth-order" },
      [0.2, 0],
    ],
  ])("moves each level by ±|b|, with %s", async (_, build, options, k) => {
    const [plain, spun] = [build(options), build({ ...options, zeeman })];
    const levelsOf = (system) => (options.trim ? levels(system.matrix) : at(system, k));
    const expected = split(await levelsOf(plain), 0.3);
    expectClose(await levelsOf(spun), expected);
    expectClose(
      await levelsOf(await withSpin(plain, { zeeman: "0.1, -0.2, max(0.2, 0)" })),
      expected,
    );
  });

  test("goes on in the leads", async () => {
    const wire = buildModel({ ...chain, size: [4], boundary: "open", zeeman });
    const result = await transmission(wire, { leads: ["-x", "+x"], energies: [-2.4, -2, 0] });
    expectClose(
      [0, 1, 2].map((e) => result.transmission[e][1][0]),
      [0, 1, 2],
      1e-9,
    );
  });

  test("may be a spiral, whose cell is the whole side", async () => {
    const zeeman = "0.3 cos(2 pi x/3), 0.3 sin(2 pi x/3), 0";
    const spiral = await modelFromJson({ ...chain, size: [3], zeeman });
    const expected = [0, 1, 2].flatMap((n) => {
      const [a, b] = [n, n + 1].map((m) => -2 * Math.cos((2 * Math.PI * (m + 0.2)) / 3));
      return split([(a + b) / 2], Math.hypot((a - b) / 2, 0.3));
    });
    expectClose(await at(spiral, [0.2]), ascending(expected));
  });

  test("near a face gives the surface spectra of two potentials", async () => {
    const slab = { ...chain, size: [12], boundary: "open" };
    const window = { axis: 1, from: -2, to: 1, energies: 4, broadening: 0.1 };
    const spectrum = async (system) => (await surfaceSpectrum(await system, window)).spectrum.data;
    const [up, down] = await Promise.all(
      [0.5, -0.5].map((b) =>
        spectrum(buildModel({ ...slab, potential: (x) => (x < 2 ? b : 0) + 0.2 * (x < 1) })),
      ),
    );
    const zeeman = "0.3 (x < 2), 0, 0.4 (x < 2)";
    const spun = withSpin(buildModel({ ...slab, potential: (x) => 0.2 * (x < 1) }), { zeeman });
    expectClose(
      await spectrum(spun),
      up.map((value, k) => value + down[k]),
      1e-10,
    );
  });

  test("is refused where a cell cannot hold it", async () => {
    const fading = await withSpin(buildModel(chain), { zeeman: "exp(-x), 0, 0" });
    const window = { axis: 1, from: 0, to: 1, energies: 2, broadening: 0.1 };
    await expect(surfaceSpectrum(fading, window)).rejects.toThrow(/goes on changing/);
    const overlapping = buildModel({
      ...chain,
      overlaps: [{ cell: [1], value: 0.2 }],
      zeeman: [0, 0, (x) => 1 + x],
    });
    await expect(at(overlapping, [0.2])).rejects.toThrow(/its own image/);
  });
});

describe("spin-orbit coupling", () => {
  const atom = (names, spinOrbit) =>
    buildModel({
      size: [1],
      hoppings: [],
      orbitals: names.map((name) => ({ name, species: "X" })),
      spinOrbit,
    });
  const times = (count, level) => Array(count).fill(level);

  test.each([
    [["pz", "px", "py"], "X:p=0.2", [...times(2, -0.2), ...times(4, 0.1)]],
    [
      ["dxy", "dyz", "dxz", "dx2-y2", "dz2"],
      { X: { d: 0.2 } },
      [...times(4, -0.3), ...times(6, 0.2)],
    ],
    [["dxy", "dyz", "dzx"], "d=0.2", [...times(4, -0.1), ...times(2, 0.2)]],
  ])("splits %j into its multiplets", (names, spinOrbit, expected) => {
    expectClose(levels(atom(names, spinOrbit).matrix), expected);
  });

  test("is read from a JSON model, and leaves no orbital of a shell out", async () => {
    const orbitals = ["px", "py", "pz"].map((name) => ({ name, species: "Se" }));
    const model = await modelFromJson({
      size: [1],
      hoppings: [],
      orbitals,
      spinOrbit: { Se: { p: 2 } },
    });
    expectClose(levels(model.matrix), [-2, -2, 1, 1, 1, 1]);
    expect(() => atom(["dxy", "dyz", "dzz"], "d=1")).toThrow(/does not know the orbital "dzz"/);
  });

  test("turns with a molecule's bond and its field", async () => {
    const slaterKoster = {
      species: { A: { p: 0, d: 1 }, B: { s: -1, p: 0.5 } },
      bonds: [
        {
          between: ["A", "B"],
          cutoff: 4,
          pss: 0.7,
          pps: 1.1,
          ppp: -0.4,
          dss: 0.3,
          dps: 0.9,
          dpp: -0.6,
        },
      ],
    };
    const along = async (n) => {
      const atoms = { species: ["A", "B"], positions: [[0, 0, 0], n] };
      const spinOrbit = ["A:p=0.3", "A:d=200 meV", "B:p=0.5"];
      return levels(
        (await structureModel({ atoms, slaterKoster, spinOrbit, zeeman: n.map((x) => x / 10) }))
          .matrix,
      );
    };
    expectClose(await along([1, -2, 2]), await along([0, 0, 3]));
  });

  test.each([
    ["Y:p=1", /species "Y", and the system has X/],
    ["X:d=1", /needs a d shell/],
    ["X:s=1", /a p or a d shell/],
    [["X:p=1", "p=2"], /twice/],
    ["0.2", /as in Se:p=0.2/],
  ])("%j is refused with its cause", (spinOrbit, cause) => {
    expect(() => atom(["px", "py", "pz"], spinOrbit)).toThrow(cause);
  });
});

test("what cannot take spin says why", async () => {
  const { matrix } = andersonModel({ size: [4] });
  await expect(withSpin({ matrix, spin: "channel" })).rejects.toThrow(/one spin channel/);
  await expect(withSpin(matrix, { spinOrbit: "p=1" })).rejects.toThrow(/finished matrix/);
  await expect(withSpin(matrix, { zeeman: "0,1" })).rejects.toThrow(/three components/);
  expect(() => continuumModel({ size: [4], stencil: "compact", spinors: true })).toThrow(/compact/);
});
