import { describe, expect, test } from "vitest";
import { termsOf } from "../../../src/electronic/system/crystal.js";
import {
  buildModel,
  continuumModel,
  modelFromJson,
  siteLabel,
  structureModel,
} from "../../../src/index.js";
import { randomStream } from "../../support/random.js";
import { ascending, expectClose, indices, levels, toDense } from "./dense.js";

const onWarning = expect.unreachable;
const entries = (matrix) => toDense(matrix).re.to1DArray();
const shifted = (place, cell, vectors) =>
  place.map((x, k) => x + cell.reduce((sum, n, axis) => sum + n * vectors[axis][k], 0));

describe("a hopping that depends on the separation", () => {
  const hopping = (r, dx, dy, dz) => -Math.exp(-r) * (1 + (dx * dy + dz * dz) / 9);

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "is the sum over all images in a skewed cell: %i",
    async (seed) => {
      const random = randomStream(seed);
      const vectors = [0, 1, 2].map((a) => [0, 1, 2].map((k) => 2.5 * (a === k) + random() - 0.5));
      const periodic = [1, 2, 4].map((bit) => Boolean(seed & bit));
      const positions = Array.from({ length: 4 }, () => [0, 1, 2].map(() => 5 * random() - 2));
      const cutoff = 2 + 2 * random();
      const size = periodic.map((repeats, axis) => (repeats && axis === seed % 3 ? 2 : 1));
      const sites = indices(size).flatMap((cell) =>
        positions.map((p) => shifted(p, cell, vectors)),
      );
      const images = indices(periodic.map((repeats) => (repeats ? 13 : 1))).map((image) =>
        image.map((n, axis) => (periodic[axis] ? (n - 6) * size[axis] : 0)),
      );
      const element = (from, to) =>
        images.reduce((sum, image) => {
          const d = shifted(to, image, vectors).map((x, k) => x - from[k]);
          const r = Math.hypot(...d);
          return r > 0 && r < cutoff ? sum + hopping(r, ...d) : sum;
        }, 0);
      const atoms = { positions, latticeVectors: vectors, periodic };
      const text = "-exp(-r) * (1 + (dx dy + dz^2) / 9)";
      const { matrix } = await structureModel({ atoms, size, hopping: text, cutoff });
      expectClose(
        entries(matrix),
        sites.flatMap((from) => sites.map((to) => element(from, to))),
      );
    },
  );

  test("gives a ring its cosine band, and its crystal both R and −R", async () => {
    const atoms = { positions: [[7.3, 1, 1]], latticeVectors: [[2, 0, 0]] };
    const ring = await structureModel({ atoms, size: [5], hopping: "-500 meV", cutoff: 3 });
    const band = [0, 1, 2, 3, 4].map((k) => -Math.cos((2 * Math.PI * k) / 5));
    expectClose(levels(ring.matrix), ascending(band));
    const terms = [...termsOf(ring.crystal.hamiltonian)].map(({ dx, re }) => `${dx}: ${re}`);
    expect(terms.sort()).toEqual(["-1: -0.5", "0: 0", "1: -0.5"]);
  });

  test("a cell too large to list is repeated as a small one is", async () => {
    const side = 64;
    const positions = indices([side, side]).map(([x, y]) => [x, y, 0]);
    const square = (a) => [
      [a, 0, 0],
      [0, a, 0],
    ];
    const rule = { hopping: "-1 / r", cutoff: 4.3, boundary: "open" };
    const large = await structureModel({
      atoms: { positions, latticeVectors: square(side) },
      size: [2, 1],
      ...rule,
    });
    const small = await structureModel({
      atoms: { positions: [[0, 0, 0]], latticeVectors: square(1) },
      size: [2 * side, side],
      ...rule,
    });
    for (const part of ["columns", "re"]) {
      expect(large.matrix[part].length).toBe(small.matrix[part].length);
      expect(large.matrix[part].every((value, k) => value === small.matrix[part][k])).toBe(true);
    }
  });

  const chain = { positions: [[0, 0, 0]], latticeVectors: [[1, 0, 0]] };
  const cubic = { ...chain, latticeVectors: [[1], [0, 1], [0, 0, 1]] };
  const line = { positions: Array.from({ length: 100_000 }, (_, k) => [k, k, k]) };
  test.each([
    ...["dx", "(1 + dx)^2", "dx^3 / r", "abs(1 + dx)", "2^dx", "dx > 0 ? 1 : 2", "cos(dx + r)"].map(
      (hopping) => [{ hopping }, /must be even in the separation/],
    ),
    [{ hopping: "1 / (r - 1)" }, /finite and real, got Infinity at r = 1/],
    [{ hopping: "x" }, /"x" is none of r, dx, dy, dz/],
    [{ hopping: "process.exit()" }, /expected only numbers/],
    [{ hopping: "atan2(r)" }, /the hopping "atan2\(r\)"/],
    [{ cutoff: -1 }, /needs a cutoff/],
    [{ hopping: undefined }, /need a hopping and a cutoff/],
    [{ atoms: { positions: [[0], [1], [0]] } }, /atoms 0 and 2, counting from 0, are in one place/],
    [{ atoms: { ...chain, positions: [[0], [1]] } }, /in one place, by the lattice translation/],
    [{ atoms: { positions: [[0, NaN, 0]] } }, /atom 0, counting from 0, needs a position/],
    [{ atoms: { ...chain, latticeVectors: [[1], [2]] } }, /linearly dependent/],
    [{ atoms: cubic, cutoff: 1e5 }, /a cutoff of 100000 Å.*memory/],
    [{ atoms: line, cutoff: 1e6 }, /a cutoff of 1000000 Å, which gives about 1.0e\+10/],
    [{ size: [2, 2] }, /not periodic along axis 2/],
  ])("refuses bad input %#", async (options, message) => {
    const model = structureModel({ atoms: chain, hopping: -1, cutoff: 1.5, ...options });
    await expect(model).rejects.toThrow(message);
  });

  test("refuses a cutoff on a shell, or one that bonds nothing", async () => {
    const build = (atoms, cutoff) => structureModel({ atoms, hopping: -1, cutoff });
    const positions = [[0.1], [1.1], [2.1]];
    await expect(build({ positions }, 1)).rejects.toThrow(/lies at the cutoff/);
    await expect(build({ positions }, 0.5)).rejects.toThrow(/nothing is bonded/);
    const periodic = { positions: [[0], [1]], latticeVectors: [[2, 0, 0]] };
    await expect(build(periodic, 0.5)).rejects.toThrow(/nothing is bonded/);
  });

  test("leaves out a shell that is at the cutoff, and refuses one that rounding splits", async () => {
    const said = [];
    const build = (last) =>
      structureModel({
        atoms: { positions: [[0], [1], [2], [last]] },
        hopping: 1,
        cutoff: 2,
        onWarning: (m) => said.push(m),
      });
    expect(entries((await build(3)).matrix)).toEqual([
      0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0,
    ]);
    expect(said).toEqual([expect.stringContaining("left out as a whole")]);
    await expect(build(2.999999)).rejects.toThrow(/rounding decides/);
  });

  test("lets a dimer be pulled apart, and says so", async () => {
    const said = [];
    const atoms = { positions: [[0.1], [1.1]] };
    const { matrix } = await structureModel({
      atoms,
      hopping: -1,
      cutoff: 0.5,
      onWarning: (m) => said.push(m),
    });
    expect(said.join()).toMatch(/nothing is bonded/);
    expect(entries(matrix)).toEqual([0, 0, 0, 0]);
  });
});

describe("Slater-Koster tables", () => {
  const V = {
    sss: -1.1,
    sps: 1.3,
    pss: 0.7,
    pps: 2.1,
    ppp: -0.6,
    sds: -0.9,
    dss: -0.4,
    pds: -1.2,
    pdp: 0.8,
    dps: -0.5,
    dpp: 0.3,
    dds: -1.4,
    ddp: 0.65,
    ddd: -0.15,
  };
  const alike = {
    sss: "-1 / r",
    sps: 1,
    pps: 2,
    ppp: -1,
    sds: 0.3,
    pds: 0.4,
    pdp: 0.2,
    dds: 1,
    ddp: 0.5,
    ddd: 0.1,
  };
  const slaterKoster = {
    species: { Mo: { s: 1, p: 2, d: 3 }, S: { s: -1, p: -2, d: -3 } },
    bonds: [
      { between: ["Mo", "S"], cutoff: 9, ...V, overlap: { sss: 0.1, pdp: 0.02, dpp: 0.03 } },
      { between: ["S", "S"], cutoff: 9, ...alike },
    ],
  };

  test("have the entries of the printed table", async () => {
    const [l, m, n] = [2 / 7, 3 / 7, -6 / 7];
    const atoms = {
      species: ["Mo", "S"],
      positions: [
        [0, 0, 0],
        [2, 3, -6],
      ],
    };
    const system = await structureModel({ atoms, slaterKoster, onWarning });
    const names = Array.from({ length: 9 }, (_, site) => siteLabel(system, site).name);
    const at = (a, b, matrix = system.matrix) =>
      toDense(matrix).re.get(names.indexOf(a), 9 + names.indexOf(b));
    const [r3, axial, planar] = [Math.sqrt(3), n * n - (l * l + m * m) / 2, l * l - m * m];
    const pairs = [
      [at("s", "px"), l * V.sps],
      [at("px", "s"), -l * V.pss],
      [at("px", "py"), l * m * (V.pps - V.ppp)],
      [at("s", "dz2"), axial * V.sds],
      [at("dxy", "s"), r3 * l * m * V.dss],
      [at("px", "dxy"), r3 * l * l * m * V.pds + m * (1 - 2 * l * l) * V.pdp],
      [at("dz2", "pz"), -(n * axial * V.dps + r3 * n * (l * l + m * m) * V.dpp)],
      [at("py", "dx2-y2"), (r3 / 2) * m * planar * V.pds - m * (1 + planar) * V.pdp],
      [
        at("dxy", "dyz"),
        l * n * (3 * m * m * V.dds + (1 - 4 * m * m) * V.ddp + (m * m - 1) * V.ddd),
      ],
      [
        at("dxz", "dxz"),
        3 * (l * n) ** 2 * V.dds +
          (l * l + n * n - 4 * (l * n) ** 2) * V.ddp +
          (m * m + (l * n) ** 2) * V.ddd,
      ],
      [
        at("dx2-y2", "dz2"),
        r3 * planar * ((axial / 2) * V.dds - n * n * V.ddp + ((1 + n * n) / 4) * V.ddd),
      ],
      [at("s", "s", system.overlap), 0.1],
    ];
    expectClose(
      pairs.map(([found]) => found),
      pairs.map(([, wanted]) => wanted),
    );
    expect(siteLabel(system, 12)).toEqual({ orbital: 12, name: "pz", species: "S" });
  });

  test("give a cluster the same levels however it is turned", async () => {
    const random = randomStream(3);
    const positions = Array.from({ length: 4 }, () => [0, 1, 2].map(() => 4 * random()));
    const turn = ([x, y, z], t) => [
      z,
      x * Math.cos(t) - y * Math.sin(t),
      x * Math.sin(t) + y * Math.cos(t),
    ];
    const [before, after] = await Promise.all(
      [positions, positions.map((p) => turn(turn(p, 0.7), 1.9))].map((places) =>
        structureModel({
          atoms: { species: ["S", "Mo", "S", "Mo"], positions: places },
          slaterKoster: {
            ...slaterKoster,
            bonds: [...slaterKoster.bonds, { between: ["Mo", "Mo"] }],
          },
        }),
      ),
    );
    expectClose(levels(after.matrix), levels(before.matrix));
    expectClose(levels(after.overlap), levels(before.overlap));
  });

  describe("of water", () => {
    const atoms = {
      species: ["O", "H", "H"],
      positions: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
    };
    const water = (...bonds) =>
      structureModel({ atoms, slaterKoster: { species: { O: { s: 0 }, H: { s: 0 } }, bonds } });
    const bond = { between: ["O", "H"], sss: -1 };
    const bent = [0, -1, -1, -1, 0, 0, -1, 0, 0];

    test("need no bond between species that are beyond every cutoff", async () => {
      expect(entries((await water({ ...bond, cutoff: 1.2 })).matrix)).toEqual(bent);
    });

    test("need one within a cutoff, which may be empty", async () => {
      const long = { ...bond, cutoff: 1.6 };
      await expect(water(long)).rejects.toThrow(/no bond H-H, though two such atoms are 1.414 Å/);
      for (const cutoff of [undefined, 0.5, 9]) {
        expect(entries((await water(long, { between: ["H", "H"], cutoff })).matrix)).toEqual(bent);
      }
    });

    test("need both sps and pss where both species have both shells", async () => {
      const species = { O: { s: 0, p: 1 }, H: { s: 0, p: 1 } };
      const slaterKoster = { species, bonds: [{ ...bond, cutoff: 1.2, sps: 1 }] };
      await expect(structureModel({ atoms, slaterKoster })).rejects.toThrow(/has sps but no pss/);
    });
  });

  const silicon = {
    model: "structure",
    atoms: [
      ["Si", 0, 0, 0],
      ["Si", 1, 1, 1],
    ],
    latticeVectors: [
      [0, 2, 2],
      [2, 0, 2],
      [2, 2, 0],
    ],
    slaterKoster: {
      species: { Si: { s: -4, p: 2 } },
      bonds: [
        { between: ["Si", "Si"], cutoff: 3, sss: 0.05 },
        { between: ["Si", "Si"], cutoff: 2, sss: -2, sps: 2.5, pps: 3, ppp: -0.9 },
      ],
    },
  };

  test("give diamond's levels at Γ, with each shell of neighbours", async () => {
    const [s, p] = [-4 + 12 * 0.05, (4 / 3) * (3 - 2 * 0.9)];
    const wanted = [s - 8, s + 8, ...[-p, p].flatMap((split) => Array(3).fill(2 + split))];
    expectClose(levels((await modelFromJson(silicon)).matrix), ascending(wanted));
  });

  test("lose whole atoms to vacancies", async () => {
    const system = await modelFromJson({
      ...silicon,
      size: [2, 2, 2],
      vacancies: { fraction: 0.25 },
    });
    const names = Array.from({ length: system.matrix.size }, (_, k) => siteLabel(system, k).name);
    expect(names).toEqual(Array(12).fill(["s", "px", "py", "pz"]).flat());
  });

  test.each([
    [{ species: { C: { s: 0 } } }, /no species "Si", only C/],
    [{ bonds: [{ between: ["Si", "Si"], cutoff: 2, spp: 1 }] }, /bonds\[0\] has no field "spp"/],
    [{ bonds: [{ between: ["Si", "Si"], cutoff: 2, sps: 1, pss: -1 }] }, /are one integral/],
    [{ bonds: [{ between: ["Si", "Si"], sss: 1 }] }, /Si-Si needs a cutoff/],
  ])("are refused: %j", async (change, message) => {
    const model = { ...silicon, slaterKoster: { ...silicon.slaterKoster, ...change } };
    await expect(modelFromJson(model)).rejects.toThrow(message);
  });
});

test("a stray field of a boundary is refused by every builder", async () => {
  const boundary = Object.assign(Object.create(null), { twist: 0.1, phase: 1 });
  const atoms = { positions: [[0, 0, 0]], latticeVectors: [[1, 0, 0]] };
  const builders = [
    () => continuumModel({ size: [4], spacing: 1, boundary }),
    () => buildModel({ size: [4], hoppings: [{ cell: [1], value: -1 }], boundary }),
    () => structureModel({ atoms, hopping: "-1", cutoff: 1.1, size: [4], boundary }),
  ];
  for (const build of builders)
    await expect(async () => build()).rejects.toThrow('a boundary has no field "phase"');
});
