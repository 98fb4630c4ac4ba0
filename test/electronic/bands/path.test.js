import { describe, expect, it } from "vitest";
import { kPathOf } from "../../../src/electronic/bands/path.js";
import { readKpoints } from "../../../src/io/kpoints.js";

const hexagonal = {
  dimension: 2,
  vectors: [
    [1, 0, 0],
    [0.5, Math.sqrt(3) / 2, 0],
  ],
};
const read = (text) => readKpoints(new TextEncoder().encode(text), "k.txt");

describe("a path", () => {
  it.each([4, 5, 17, 200])(
    "of %i points holds its corners, at the hexagon's distances",
    (points) => {
      const path = "G=0,0 M=1/2,0 K = 2/3, 1/3 G";
      const { kpoints, distances, labels } = kPathOf({ path, points }, hexagonal);
      expect(kpoints).toHaveLength(points);
      expect(labels.map(({ index }) => kpoints[index])).toEqual([
        [0, 0, 0],
        [0.5, 0, 0],
        [2 / 3, 1 / 3, 0],
        [0, 0, 0],
      ]);
      const [gm, mk, kg] = [2 / Math.sqrt(3), 2 / 3, 4 / 3].map((length) => Math.PI * length);
      [0, gm, gm + mk, gm + mk + kg].forEach((at, k) =>
        expect(distances[labels[k].index]).toBeCloseTo(at, 13),
      );
    },
  );

  it("covers no distance in a jump", () => {
    const { kpoints, distances } = kPathOf(
      { path: "A=0 B=1|C=5 D=6", points: 6 },
      { dimension: 1 },
    );
    expect(kpoints.map(([k]) => k)).toEqual([0, 0.5, 1, 5, 5.5, 6]);
    expect(distances).toEqual([0, 0.5, 1, 1, 1.5, 2]);
  });

  it.each([
    [{}, /give a path/],
    [{ path: "G X" }, /corner "G" needs a name and/],
    [{ path: "G=0 X=1/0" }, /corner "X=1\/0"/],
    [{ path: "G=0 0 0 X=1 0 0" }, /corner "0"/],
    [{ path: "G=0" }, /two corners/],
    [{ path: "G=0 G" }, /no length/],
    [{ path: "G=0 X=1 G", points: 2 }, /from 3 up/],
    [{ path: "G=0 X=1", kpoints: [[0]] }, /not both/],
    [{ kpoints: [0, 0, 0] }, /k-point 0 must be a list/],
  ])("%j is refused", (options, message) => {
    expect(() => kPathOf(options, hexagonal)).toThrow(message);
  });
});

describe("a file of k-points", () => {
  it("has three columns, or a count and weights", () => {
    const expected = [
      [0, 0, 0],
      [0.5, -0.25, 1 / 3],
    ];
    expect(read("k1,k2,k3\r\n0,0,0\r\n# X\r\n0.5,-2.5D-1,1/3")).toEqual(expected);
    expect(read(" 2\n0 0 0 1.0\n.5 -.25 1/3 1.0\n")).toEqual(expected);
  });

  it("is refused if it is cut short, or has other columns", () => {
    expect(() => read("3\n0 0 0 1\n")).toThrow(/announces 3 k-points, but holds 1/);
    expect(() => read("0 0 0\n1 0 0 0\n")).toThrow(/line 2: expected the three/);
    expect(() => read("")).toThrow(/is empty/);
  });
});
