import { describe, expect, test } from "vitest";
import {
  andersonModel,
  bands,
  buildModel,
  grapheneModel,
  modelFromJson,
  structureModel,
  transmission,
} from "../../../src/index.js";
import { bareAtoms } from "../../../src/electronic/models/structure/bare.js";
import { sampleOf } from "../../../src/electronic/models/sample.js";
import { randomStream } from "../../support/random.js";
import { ascending, expectClose, indices, levels } from "./dense.js";

const at = async (system, k) => [...(await bands(system, { kpoints: [k] })).energies.data];

function randomCrystal(random, axes) {
  const whole = (most) => Math.floor(random() * (2 * most + 1)) - most;
  const along = (make) => Array.from({ length: axes }, make);
  return {
    orbitals: [0, 1].map(() => ({ position: along(() => whole(6) / 4), energy: random() })),
    hoppings: Array.from({ length: 5 }, () => ({
      cell: along(() => whole(2)),
      from: 0,
      to: 1,
      value: { re: random(), im: random() },
    })),
  };
}

describe("a supercell's matrix", () => {
  test.each([
    [
      [
        [2, -1],
        [1, 1],
      ],
    ],
    [
      [
        [0, 2],
        [3, 1],
      ],
    ],
    [
      [
        [7, 5],
        [4, 3],
      ],
    ],
    [
      [
        [-1, 1, 1],
        [1, -1, 1],
        [1, 1, -1],
      ],
    ],
    [
      [
        [0, 2, -1],
        [0, 1, 2],
        [-1, 3, 0],
      ],
    ],
    [[[-3]]],
  ])("%j folds the bands of a random crystal", async (supercell) => {
    const axes = supercell.length;
    const random = randomStream(17 + supercell[0][0] + axes);
    const spec = { ...randomCrystal(random, axes), size: Array(axes).fill(1) };
    const k = supercell.map(() => random());
    const times = (q) => supercell.map((row) => row.reduce((sum, x, j) => sum + x * q[j], 0));
    const termination = supercell.map(() => random());
    const larger = buildModel({ ...spec, supercell, termination });
    const cells = larger.matrix.size / 2;
    // The wave vectors that fold onto k differ from it by a q with whole Mq.
    const folded = indices(Array(axes).fill(cells))
      .map((n) => n.map((x) => x / cells))
      .filter((q) => times(q).every((x) => Math.abs(x - Math.round(x)) < 1e-9));
    const expected = folded.flatMap((q) => {
      const twist = q.map((x, j) => 2 * Math.PI * (x + k[j]));
      return levels(buildModel({ ...spec, twist }).matrix);
    });
    expectClose(await at(larger, times(k)), ascending(expected), 1e-11);
  });

  test("gives an armchair ribbon its levels and its one open channel", async () => {
    const ribbon = { supercell: "1,0;-1,2", size: [4, 1], boundary: ["open", "periodic"] };
    const expected = indices([8]).flatMap(([p]) => {
      const level = 2.7 * (1 + 2 * Math.cos(((p + 1) * Math.PI) / 9));
      return [level, -level];
    });
    expectClose(await at(grapheneModel(ribbon), [0, 0]), ascending(expected));
    const wire = grapheneModel({ ...ribbon, size: [4, 3], boundary: "open" });
    const result = await transmission(wire, { leads: ["-y", "+y"], energies: [0.1] });
    expect(result.transmission[0][1][0]).toBeCloseTo(1, 9);
  });

  test("keeps every atom where the crystal has one, with its orbitals together", async () => {
    const atoms = {
      species: ["A", "B"],
      positions: [
        [0, 0, 0],
        [0.5, 0.5, 0.5],
      ],
      latticeVectors: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    };
    const supercell = "1,1,0;-1,1,0;0,0,1";
    const { geometry, crystal } = await structureModel({
      atoms,
      hopping: -1,
      cutoff: 0.9,
      supercell,
    });
    const places = indices([4]).map(
      ([n]) => `${crystal.orbitals[n].species} ${geometry.positions.slice(3 * n, 3 * n + 3)}`,
    );
    expect(places.sort()).toEqual(["A 0,0,0", "A 0,1,0", "B -0.5,0.5,0.5", "B 0.5,0.5,0.5"]);
    expect(bareAtoms(atoms, supercell).geometry.positions).toEqual(geometry.positions);
  });

  test("keeps up rows first where they were", () => {
    const hoppings = [-1, -2].map((value, row) => ({ cell: [1], from: row, to: row, value }));
    const { crystal } = buildModel({
      size: [1],
      orbitals: [{ name: "up" }, { name: "down" }],
      hoppings,
    });
    const larger = sampleOf(
      { ...crystal, spin: "spinors-up-first" },
      { size: [1], supercell: [[3]] },
    );
    expect(larger.crystal.orbitals.map(({ name }) => name).join()).toBe("up,up,up,down,down,down");
    expectClose(levels(larger.matrix), [-4, -2, 1, 1, 2, 2]);
  });

  test("is taken once in a JSON model, whatever size the old cells had", async () => {
    const file = { model: "graphene", size: [9, 9] };
    const model = await modelFromJson(file, { supercell: "2,-1;1,1" });
    expectClose(levels(model.matrix), [-8.1, 0, 0, 0, 0, 8.1]);
    expect(model.unsized).toBeUndefined();
  });

  test("keeps the field of a JSON model's own flux", async () => {
    const file = { model: "graphene", size: [3, 3], flux: 1 / 9 };
    const own = await modelFromJson(file);
    for (const supercell of ["3,0;3,3", "0,3;3,0"]) {
      const other = await modelFromJson(file, { supercell });
      const sign = supercell === "0,3;3,0" ? -1 : 1;
      expect(other.phases.faces).toEqual([{ a: 0, b: 1, flux: sign }]);
      expectClose(levels(other.matrix), levels(own.matrix), 1e-11);
    }
    const holed = { ...file, vacancies: [[0, 0, 1]] };
    await expect(modelFromJson(holed, { supercell: "2,0;0,2" })).rejects.toThrow(/renumber/);
  });

  test.each([
    [{ supercell: "2,2;1,1" }, /singular/],
    [{ supercell: "1,0.5;0,1" }, /whole numbers/],
    [{ supercell: [4, 4] }, /as its size/],
    [{ supercell: "1,0;0" }, /square/],
    [{ supercell: "1,0,0;0,1,0;0,0,2" }, /3 rows, and the crystal has 2 axes/],
    [{ supercell: "1e9,0;0,1" }, /past the limit/],
    [{ termination: 0.5 }, /needs an open axis/],
    [{ termination: 0.5, boundary: "open" }, /2 axes are open/],
    [{ twist: [0.1, 0.2], boundary: ["open", "periodic"] }, /no twist along axis 1/],
    [{ twist: [0.1, 0.2, 0.3] }, /no twist along axis 3/],
    [{ twist: [0.1] }, /an angle for axis 2/],
  ])("%j is refused with its cause", (options, cause) => {
    expect(() => grapheneModel({ size: [2, 2], ...options })).toThrow(cause);
  });
});

test("a termination turns zigzag edges into bearded ones", async () => {
  const ribbon = { size: [1, 12], boundary: ["periodic", "open"] };
  const zeroModes = async (termination, k) =>
    (await at(grapheneModel({ ...ribbon, termination }), [k, 0])).filter((e) => Math.abs(e) < 0.01)
      .length;
  expect([await zeroModes(0, 0), await zeroModes(0, 0.5)]).toEqual([0, 2]);
  expect([await zeroModes(0.2, 0), await zeroModes(0.2, 0.5)]).toEqual([2, 0]);
});

test("a twist moves a ring's wave numbers", () => {
  const ring = andersonModel({ size: [5], disorder: 0, twist: 0.7 });
  const expected = indices([5]).map(([n]) => 1 - Math.cos((2 * Math.PI * n + 0.7) / 5));
  expectClose(levels(ring.matrix), ascending(expected));
});
