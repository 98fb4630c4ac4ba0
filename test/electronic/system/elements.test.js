import * as math from "mathjs";
import { inverse, Matrix } from "ml-matrix";
import ndarray from "ndarray";
import { describe, expect, test } from "vitest";
import { withAskedElements } from "../../../src/electronic/system/elements.js";
import { toHamiltonian } from "../../../src/electronic/system/forms.js";
import * as resolvent from "../../../src/index.js";
import { WorkDir } from "../../../src/runs/index.js";
import { workspace } from "../../cli/run.js";
import { expectClose, toDense } from "../models/dense.js";

const { density, factorize, selectedInverse, Solver, withPotential } = resolvent;
const chain = [
  [0, -1, 0],
  [-1, 0, -1],
  [0, -1, 0],
];
const sparse = { size: 3, rows: [0, 1, 1, 2], columns: [1, 0, 2, 1], re: [-1, -1, -1, -1] };
const filling = { electrons: 2, kT: 0.01, densityMatrix: true, threads: 1 };
// The lowest state is (1, √2, 1)/2.
const P = [1, Math.SQRT2, 1].flatMap((a, _, state) => state.map((b) => (a * b) / 2));
const identity = Matrix.eye(3).to2DArray();

describe("every element of a dense input is returned", () => {
  test.each([
    ["rows", chain],
    ["an ndarray", ndarray(chain.flat(), [3, 3])],
    ["an ml-matrix", new Matrix(chain)],
    ["a mathjs matrix", math.matrix(chain)],
    ["a dense overlap", { matrix: sparse, overlap: identity }],
    ["rows with a potential", withPotential(chain, [1, 1, 1])],
    [
      "a stored zero",
      {
        size: 3,
        rows: [...sparse.rows, 0],
        columns: [...sparse.columns, 2],
        re: [...sparse.re, 0],
      },
    ],
  ])("of %s", async (_, system) => {
    for (const method of ["poles", "dense"]) {
      expectClose((await density(system, { ...filling, method })).densityMatrix.re, P, 1e-6);
    }
  });

  test("of G", async () => {
    const right = inverse(new Matrix(chain).sub(Matrix.eye(3).mul(3))).to1DArray();
    const { results } = await selectedInverse(chain, { shifts: [3], elements: true });
    expectClose(results[0].elements.re, right);
    expectClose(factorize(chain, { shift: 3 }).selectedInverse().elements.re, right);
  });

  test("by a Solver, whose later values may lie anywhere", async () => {
    const solver = new Solver(identity, { threads: 1 });
    expect((await solver.countBelow(chain, -1)).count).toBe(1);
    const { densityMatrix } = await solver.density(chain, { ...filling, threads: undefined });
    expectClose(densityMatrix.re, P, 1e-6);
    expect((await solver.countBelow(identity, 2)).count).toBe(3);
    await solver.dispose();
  });

  test("by a work directory, unless it began on the narrow pattern", async () => {
    workspace();
    const run = async (path, system) =>
      (await (await WorkDir.for("density", path, system, filling)).run()).densityMatrix.re;
    expectClose(await run("new", chain), P, 1e-6);
    expectClose((await (await WorkDir.open("new")).run()).densityMatrix.re, P, 1e-6);
    expect(await run("old", sparse)).toHaveLength(7);
    expect(await run("old", chain)).toHaveLength(7);
  });

  test("but its zeros are not stored where no element is asked for", () => {
    expect(withAskedElements(toHamiltonian(chain), { mu: 0 }).matrix.re).toHaveLength(4);
  });
});

describe("whole blocks between atoms are returned", () => {
  // Three atoms of two rows in a line, of which H joins only the first rows.
  const matrixOf = (first) => ({
    ...sparse,
    size: 6,
    rows: sparse.rows.map(first),
    columns: sparse.columns.map(first),
  });
  const inTurn = matrixOf((atom) => 2 * atom);
  const positions = Float64Array.from([0, 0, 1, 1, 2, 2].flatMap((x) => [x, 0, 0]));

  test.each([
    ["at one position", { matrix: inTurn, geometry: { positions } }, (row) => row >> 1],
    ["of spinors", { matrix: inTurn, spin: "spinors" }, (row) => row >> 1],
    [
      "of spinors, up first",
      { matrix: matrixOf((a) => a), spin: "spinors-up-first" },
      (r) => r % 3,
    ],
  ])("for rows %s", async (_, system, atomOf) => {
    const solver = new Solver(system, { threads: 1 });
    const { results } = await solver.run("diag", system, { shifts: [3], elements: true });
    await solver.dispose();
    const h = toDense(toHamiltonian(system).matrix).re;
    const g = inverse(h.sub(Matrix.eye(6).mul(3))).to2DArray();
    const near = g.flatMap((row, i) => row.filter((_, j) => Math.abs(atomOf(i) - atomOf(j)) < 2));
    expectClose(results[0].elements.re, near);
  });

  test("for a structure, with each atom's own block", async () => {
    const slaterKoster = {
      species: { C: { s: -2, p: 1 } },
      bonds: [{ between: ["C", "C"], cutoff: 2, sss: -1, sps: 1, pps: 1 }],
    };
    const atoms = { species: ["C", "C"], positions: [[0], [1]] };
    const dimer = await resolvent.structureModel({ atoms, slaterKoster });
    const whole = await density(toDense(dimer.matrix).re, { ...filling, method: "dense" });
    expectClose((await density(dimer, filling)).densityMatrix.re, whole.densityMatrix.re, 1e-6);
  });
});
