import { describe, expect, it } from "vitest";
import {
  bands,
  buildModel,
  continuumModel,
  grapheneModel,
  withPotential,
} from "../../../src/electronic/index.js";
import { eigenstates } from "../../support/eigenstates.js";
import { randomStream } from "../../support/random.js";

const strict = { onWarning: (message) => expect.fail(message) };
const rowAt = ({ energies }, k) =>
  Array.from({ length: energies.shape[1] }, (_, b) => energies.get(k, b));
const expectClose = (got, wanted, digits = 11) => {
  expect(got).toHaveLength(wanted.length);
  got.forEach((value, k) => expect(value).toBeCloseTo(wanted[k], digits));
};

function randomModel(seed, orbitals, hasOverlap) {
  const random = randomStream(seed);
  const bonds = (scale) =>
    [
      [1, 0, 0],
      [0, 1, 0],
      [1, -2, 1],
    ].flatMap((cell) =>
      Array.from({ length: orbitals ** 2 }, (_, k) => ({
        cell,
        from: k % orbitals,
        to: Math.floor(k / orbitals),
        value: { re: scale * (random() - 0.5), im: scale * (random() - 0.5) },
      })),
    );
  return { orbitals, hoppings: bonds(1), overlaps: hasOverlap ? bonds(0.1) : undefined };
}

describe("bands", () => {
  it.each([
    [1, false],
    [2, true],
    [5, false],
    [4, true],
  ])(
    "of %i orbitals (overlap: %s) on a mesh are the levels of the supercell",
    async (orbitals, hasOverlap) => {
      const system = buildModel({
        ...randomModel(orbitals, orbitals, hasOverlap),
        size: [3, 2, 2],
      });
      const kpoints = Array.from({ length: 12 }, (_, k) => [
        (k >> 2) / 3,
        ((k >> 1) & 1) / 2,
        (k & 1) / 2,
      ]);
      const { energies } = await bands(system, { kpoints, ...strict });
      const twice = eigenstates(system, true).levels;
      expectClose(
        [...energies.data.toSorted()],
        twice.filter((_, k) => k % 2 === 0),
      );
    },
  );

  it("take the sign of k from H(R) exp(2πi k·R), for a bare crystal too", async () => {
    const { crystal } = buildModel({
      size: [1],
      hoppings: [{ cell: [1], value: { re: 0, im: 1 } }],
    });
    const result = await bands(crystal, { kpoints: [[0.1]], ...strict });
    expectClose(rowAt(result, 0), [-2 * Math.sin(0.2 * Math.PI)]);
  });

  it("hold a potential that every cell has, in the crystal's own cell", async () => {
    const sheet = grapheneModel({ size: [3, 3] });
    const kpoints = [
      [2 / 3, 1 / 3],
      [0, 0],
    ];
    const gapped = withPotential(sheet, { potential: (x, y, z, orbital) => (orbital ? 1 : -1) });
    const result = await bands(gapped, { kpoints, ...strict });
    expectClose([...result.energies.data], [-1, 1, -Math.hypot(1, 8.1), Math.hypot(1, 8.1)]);
    expect(result.cell).toMatchObject({ size: [1, 1], periodic: [true, true] });
  });

  it("of the compact stencil are Numerov's", async () => {
    const result = await bands(continuumModel({ size: [4], stencil: "compact" }), {
      kpoints: [[0.2]],
      ...strict,
    });
    const cos = Math.cos(0.4 * Math.PI);
    expectClose(rowAt(result, 0), [(6 * (1 - cos)) / (5 + cos)]);
  });

  it("refuse a bare matrix, and faults that do not show in one cell", async () => {
    const kpoints = [[0.25], [0.5]];
    await expect(bands([[1]], { kpoints })).rejects.toThrow(/need a crystal/);
    const hoppings = [{ cell: [1], value: 1 }];
    await expect(
      bands(buildModel({ size: [1], hoppings, addConjugates: false }), { kpoints }),
    ).rejects.toThrow(/not Hermitian: at k/);
    const overlaps = [{ cell: [1], value: 0.6 }];
    await expect(bands(buildModel({ size: [1], hoppings, overlaps }), { kpoints })).rejects.toThrow(
      /not positive definite at k = \(0.5/,
    );
  });
});
