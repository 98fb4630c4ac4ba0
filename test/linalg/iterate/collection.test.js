import { describe, expect, test } from "vitest";
import { preparePencil } from "../../../src/linalg/pencil.js";
import { Executor } from "../../../src/linalg/tasks/execute.js";
import { backends } from "../../support/backends.js";
import { matrixOf } from "../../support/random.js";

const SIZE = 300;
const sites = [...Array(SIZE).keys()];
/** A ring, all but two of whose levels are double. */
const ring = matrixOf(
  SIZE,
  sites.flatMap((i) => [
    [i, (i + 1) % SIZE, -1],
    [(i + 1) % SIZE, i, -1],
  ]),
);
const levels = sites.map((m) => -2 * Math.cos((2 * Math.PI * m) / SIZE));
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

describe.each(backends)("on %s", (backend) => {
  const { analysis, pencil } = preparePencil(ring, undefined, {});
  const search = (shift, wanted, found) => {
    const task = { kind: "search", isOrthogonal: true, scale: 1, floor: 0, shift, wanted };
    const round = Number(found.length > 0);
    return new Executor(analysis, backend).execute({ ...pencil, found }, { ...task, round }).found;
  };

  test.each([
    ["among levels", 0.31],
    ["on a double level", levels[40]],
    ["far below all", -50],
  ])("two searches %s give orthonormal states, the nearest among them", (_, shift) => {
    const first = search(shift, 4, []);
    const all = [...first, ...search(shift, 6, first)];
    expect(all.length).toBeGreaterThanOrEqual(10);
    const byDistance = (list) => list.map((e) => Math.abs(e - shift)).sort((a, b) => a - b);
    const nearest = byDistance(levels).slice(0, 7);
    expect(byDistance(all.map(({ energy }) => energy)).slice(0, 7)).toEqual(
      nearest.map((distance) => expect.closeTo(distance, 10)),
    );
    for (const [k, { energy, vector }] of all.entries()) {
      const v = vector.re;
      const residual = v.map((x, i) => v.at(i - 1) + v[(i + 1) % SIZE] + energy * x);
      expect(Math.hypot(...residual)).toBeLessThan(1e-10);
      all.forEach((other, j) => expect(dot(v, other.vector.re)).toBeCloseTo(Number(j === k), 10));
    }
  });
});
