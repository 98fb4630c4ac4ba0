import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { roughPotential, separable } from "../support/separable.js";
import { expectClose, json, matrixMarket, readCsv, readMatrix, readNpy } from "./run.js";
import { expectRefusal, run, sum, workspace } from "./run.js";

const exact = separable(roughPotential(3, 0.4), roughPotential(4, 0.3, 2));
const files = { "v.txt": exact.potential.join("\n") };
const LATTICE = "--model anderson --size 3x4 --disorder 0 --potential v.txt";

/** diag G as re, im, re, im, … */
function green(re, im) {
  const g = exact.green({ re, im });
  return [...g.re].flatMap((value, site) => [value, g.im[site]]);
}

describe("resolvent diag", () => {
  it("writes one shift's diagonal in the lattice's shape", async () => {
    workspace(files);
    await run(`diag ${LATTICE} --shift 0.7+0.03i --out g.npy`);
    expect(readNpy("g.npy")).toMatchObject({ type: "<c16", shape: [3, 4] });
    expectClose(readNpy("g.npy").values, green(0.7, 0.03));
    await run(`diag ${LATTICE} --shift -1 --out g.csv`);
    expect(readCsv("g.csv").header).toBe("i,j,re,im");
    expectClose(readCsv("g.csv").rows[6], [1, 2, green(-1, 0)[12], 0]);
  });

  it("writes a row for each of several shifts, real and complex", async () => {
    workspace(files);
    const line = `diag ${LATTICE} --shift -1 --shift 0.7-0.03i`;
    const { traces } = await json(`${line} --out g.npy`);
    const [first, second] = [green(-1, 0), green(0.7, -0.03)];
    expect(readNpy("g.npy").shape).toEqual([2, 3, 4]);
    expectClose(readNpy("g.npy").values, [...first, ...second]);
    expectClose(traces[1], Object.values(exact.green({ re: 0.7, im: -0.03 })).map(sum));
    await run(`${line} --out g.csv`);
    expectClose(readCsv("g.csv").rows.flat(), [-1, 0, ...first, 0.7, -0.03, ...second]);
  });

  it("inverts an unsymmetric matrix at the shift 0, in real numbers and untransposed", async () => {
    const matrix = [
      [0, 2],
      [4, 1],
    ];
    workspace({ "A.mtx": matrixMarket(matrix) });
    const result = await json("diag A.mtx --out g.npy --elements G.mtx");
    const fields = ["size", "traces", "residual", "factorEntries", "flops", "backend", "seconds"];
    expect(Object.keys(result)).toEqual(expect.arrayContaining(fields));
    expect(readNpy("g.npy").type).toBe("<f8");
    expectClose(readNpy("g.npy").values, [-1 / 8, 0]);
    const entry = readMatrix("G.mtx");
    expectClose([entry(1, 2)[0], entry(2, 1)[0]], [1 / 4, 1 / 2]);
  });

  it.each([
    ["-1e-3", [-0.001, 0]],
    ["-.5-2.e-1i", [-0.5, -0.2]],
    ["1e+1j", [0, 10]],
    ["-i", [0, -1]],
    ["(1+2j)", [1, 2]],
    ["−1 + 2i", [-1, 2]],
    ["10+3i meV", [0.01, 0.003]],
    ["250meV", [0.25, 0]],
    ["1e-1eV", [0.1, 0]],
  ])("reads the shift %s", async (text, shift) => {
    const { shifts } = await json(`diag --model graphene --size 1x1 --shift "${text}"`);
    expectClose(shifts[0], shift, 1e-17);
  });

  it("takes joules after a blank, and refuses a J that may be the imaginary unit", async () => {
    const line = "diag --model graphene --size 1x1 --shift";
    expectClose((await json(`${line} "3.204353268e-19 J"`)).shifts[0], [2, 0], 1e-14);
    await expectRefusal(`${line} 3e-19J`, /--shift takes a number/);
  });
});

describe("resolvent ldos", () => {
  const line = `ldos ${LATTICE} --from -0.5 --to 3.5 --points 3 --broadening 0.2`;
  const energies = [-0.5, 1.5, 3.5];
  const local = energies.map((energy) =>
    Array.from(exact.diagonal((level) => 0.2 / Math.PI / ((level - energy) ** 2 + 0.04))),
  );

  it("gives each level its Lorentzian, on each site and in total", async () => {
    workspace(files);
    const result = await json(`${line} --out ldos.npy --plot dos.svg`);
    expect(result.energies).toEqual(energies);
    expectClose(result.total, local.map(sum));
    expect(readNpy("ldos.npy").shape).toEqual([3, 3, 4]);
    expectClose(readNpy("ldos.npy").values, local.flat());
    expect(readFileSync("dos.svg", "utf8")).toContain("states per hartree");
  });

  it("writes a row for each energy, and prints the total", async () => {
    workspace(files);
    const { stdout } = await run(`${line} --out ldos.csv`);
    const { header, rows } = readCsv("ldos.csv");
    expect(header).toMatch(/^energy,total,site_0,.*,site_11$/);
    expectClose(rows[1], [1.5, sum(local[1]), ...local[1]]);
    expectClose([Number(/^1.5 +(\S+)$/m.exec(stdout)[1])], [sum(local[1])], 1e-10);
  });
});

describe("resolvent count", () => {
  it.each([-1, 1.2, 2.5, 9])("counts the levels below %d", async (below) => {
    workspace(files);
    const { count } = await json(`count ${LATTICE} --below ${below}`);
    expect(count).toBe(exact.energies.filter((level) => level < below).length);
  });

  it("leaves out the six levels at the centre of the clean 4 × 4 lattice", async () => {
    const { stdout } = await run("count --model anderson --size 4x4 --disorder 0 --below 2");
    expect(stdout).toMatch(/^count +5$/m);
  });
});
