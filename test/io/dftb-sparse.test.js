import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { density } from "../../src/electronic/index.js";
import { loadSystem } from "../../src/io/load.node.js";
import { findEntry } from "../../src/linalg/sparse/matrix.js";
import { programFile, read } from "./fixtures.js";

const load = (run, options) =>
  loadSystem(programFile(`${run}/hamreal1.dat`), {
    positions: programFile(`${run}/geo.gen`),
    onWarning: expect.unreachable,
    ...options,
  });

/** `blocks[i]` lists [j, R, rows] for the atom i. */
function hamreal(shares, blocks) {
  const head = shares.map((share, i) => `${i + 1} ${blocks[i].length} ${share}`);
  const body = blocks.flatMap((list, i) =>
    list.flatMap(([j, cell, rows], k) =>
      [[i + 1, k, j + 1, ...cell], ...rows].map((row) => row.join(" ")),
    ),
  );
  return ["# NATOM", shares.length, ...head, ...body, ""].join("\n");
}

test("an element that vanishes by symmetry is on the pattern", async () => {
  const system = await load("force-zeros", { positions: undefined });
  expect(system.matrix.columns).toHaveLength(36);
  const { densityMatrix } = await density(system, {
    electrons: 8,
    kT: 0,
    densityMatrix: true,
    threads: 1,
  });
  expect(densityMatrix.re[findEntry(densityMatrix, 1, 4)]).toBeCloseTo(-0.047484, 6);
});

describe("the orbitals' names", () => {
  const namesOf = ({ crystal }) => crystal.orbitals.map(({ name }) => name ?? "?").join(" ");

  test("follow xTB's order of shells and of d orbitals", async () => {
    const system = await load("xtb-titanium");
    const d = "dz2 dxz dyz dx2-y2 dxy";
    expect(namesOf(system)).toBe(`${d} s py pz px${` s py pz px ${d}`.repeat(4)}`);
    const { data } = (await density(system, { electrons: 32, kT: 0.001, threads: 1 })).density;
    const sum = (from, to) => data.subarray(from, to).reduce((a, b) => a + b);
    expect([sum(5, 6), sum(6, 9), sum(0, 5)]).toEqual(
      [0.797, 1.026, 1.258].map((n) => expect.closeTo(n, 2)),
    );
  });

  const diagonal = (energies) => energies.map((e, i) => energies.map((_, j) => (i === j ? e : 0)));
  const SPD = [-3, -2, -2, -2, 1, 1, 1, 1, 1];
  // Slater and Koster's integrals to an s orbital along z, and along (1, 1, 1).
  const alongZ = [1, 0, 0.7, 0, 0, 0, 0.4, 0, 0];
  const diagonally = [1, 0.4, 0.4, 0.4, 0.2, 0.2, 0, 0.2, 0];

  test.each([
    [SPD, alongZ, "s py pz px dxy dyz dz2 dxz dx2-y2 s"],
    [SPD, diagonally, "s py pz px dxy dyz dz2 dxz dx2-y2 s"],
    [SPD, Array(9).fill(0), "s py pz px d d d d d s"],
    [[-2, -2, -2, -3], [0, 1, 0, 1], "py pz px s s"],
    [[1, 1, 1, 1], [1, 0, 1, 0], "? ? ? ? s"],
    [[1, 2], [1, 1], "? ? s"],
  ])("go no further than H shows (%#)", async (energies, hoppings, names) => {
    const home = [0, 0, 0];
    const text = hamreal(
      [energies.length, 1],
      [
        [
          [0, home, diagonal(energies)],
          [1, home, hoppings.map((t) => [t])],
        ],
        [[1, home, [[0]]]],
      ],
    );
    expect(namesOf(await read(text, { overlap: false }))).toBe(names);
  });
});

describe("the atoms' images", () => {
  test.each([
    ["gen-fold", [3, 3, 3], -15.4665554295],
    ["gen-origin", [4, 4, 1], -9.63437811718],
  ])("of %s give the energy in a field", async (run, supercell, energy) => {
    const system = await load(run, { supercell, boundary: "open", field: 2000 });
    const result = await density(system, { electronsPerCell: 2, kT: 0.01, method: "dense" });
    expect(result.energy).toBeCloseTo(energy, 9);
  });

  test("are refused if the atoms are of another run", async () => {
    const [h, gen] = ["hamreal1.dat", "geo.gen"].map((name) =>
      readFileSync(programFile(`gen-fold/${name}`)),
    );
    await read({ h, gen }, { overlap: false, positions: "gen" });
    const home = [0, 0, 0];
    const ring = hamreal(
      [1, 1, 1],
      [
        [
          [0, home, [[0]]],
          [1, home, [[1]]],
          [2, [-1, 0, 0], [[1]]],
        ],
        [
          [1, home, [[0]]],
          [2, home, [[1]]],
        ],
        [[2, home, [[0]]]],
      ],
    );
    const huddle = "3 S\nH\n1 1 0 0 0\n2 1 1 0 0\n3 1 2 0 0\n0 0 0\n9 0 0\n0 9 0\n0 0 9\n";
    await expect(read({ ring, huddle }, { overlap: false, positions: "huddle" })).rejects.toThrow(
      /huddle: these are not the atoms of the Hamiltonian's run/,
    );
  });

  test.each([...Array(30).keys()])(
    "put every term at its own distance, in the cell %i",
    async (seed) => {
      let state = 12345 + 7919 * seed;
      const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
      const three = (make) => [0, 1, 2].map(make);
      const vectors = three((i) =>
        three((k) => (i === k ? 2.5 + 3 * random() : k < i ? 8 * random() - 4 : 0)),
      );
      const cartesian = (f) => three((k) => f.reduce((sum, x, i) => sum + x * vectors[i][k], 0));
      // Atoms on faces, and at exactly half a cell from one another.
      const places = Array.from({ length: 2 + (seed % 3) }, () =>
        three(() => (seed % 2 ? random() : Math.floor(3 * random()) / 2)),
      );
      const cells = Array.from({ length: 15 ** 3 }, (_, n) =>
        three((k) => (Math.floor(n / 15 ** k) % 15) - 7),
      );
      const blocks = places.map((from, i) =>
        places
          .flatMap((to, j) =>
            j < i
              ? []
              : cells.map((cell) => [
                  j,
                  cell,
                  [[Math.hypot(...cartesian(three((k) => to[k] + cell[k] - from[k])))]],
                ]),
          )
          .filter(([, , [[distance]]]) => distance < 3.7),
      );
      const given = places.map(
        (f, atom) => `${atom + 1} 1 ${f.map((x) => x + Math.floor(5 * random()) - 2).join(" ")}`,
      );
      const gen = [
        `${places.length} F`,
        "H",
        ...given,
        "0 0 0",
        ...vectors.map((v) => v.join(" ")),
        "",
      ].join("\n");
      const h = hamreal(
        places.map(() => 1),
        blocks,
      );
      const { crystal } = await read({ h, gen }, { overlap: false, positions: "gen" });
      const errors = blocks.flatMap((list, i) =>
        list.map(([j, cell, [[distance]]]) => {
          const [from, to] = [i, j].map((atom) => crystal.orbitals[atom].offset);
          return Math.abs(
            Math.hypot(...cartesian(cell).map((x, k) => x + to[k] - from[k])) - distance,
          );
        }),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-9);
    },
  );
});
