import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectRefusal, json, matrixMarket, run, workspace } from "./run.js";

const text = (path) => readFileSync(path, "utf8");
const rowsOf = (path) =>
  text(path)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
const closeTo = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

const CHAIN = {
  "chain_hr.dat":
    "a chain\n1\n3\n1 1 1\n-1 0 0 1 1 -1.0 0.0\n0 0 0 1 1 0.5 0.0\n1 0 0 1 1 -1.0 0.0\n",
  "chain.win":
    "begin unit_cell_cart\n2 0 0\n0 4 0\n0 0 4\nend unit_cell_cart\nbands_num_points = 4\nbegin kpoint_path\nG 0 0 0 X 0.5 0 0\nY 0 0.5 0 G 0 0 0\nend kpoint_path\n",
  "S_hr.dat":
    "its overlap\n1\n3\n1 1 1\n-1 0 0 1 1 0.2 0.0\n0 0 0 1 1 1.0 0.0\n1 0 0 1 1 0.2 0.0\n",
  "k.txt": "0 0 0\n0.5 0 0\n",
};
const DIMER = {
  "H.mtx": matrixMarket([
    [0.3, -0.4],
    [-0.4, -0.3],
  ]),
};

describe("bands", () => {
  it("follows the path of a .win, with Wannier90's points and its jumps", async () => {
    workspace(CHAIN);
    const { kpoints, energies, labels } = await json("bands chain_hr.dat --out b.csv --plot b.svg");
    expect(labels.map(({ label, index }) => label + index)).toEqual(["G0", "X4", "Y5", "G7"]);
    expect(energies.flat()).toEqual(
      closeTo(kpoints.map(([k]) => 0.5 - 2 * Math.cos(2 * Math.PI * k))),
    );
    expect(rowsOf("b.csv").at(-1)).toEqual(closeTo([0, 0, 0, 0.75 * Math.PI, -1.5]));
    expect(text("b.svg")).toMatch(/>Γ<.*>X\|Y<.*>Γ</);
  });

  it("takes listed k-points, an overlap's file, and a model with no size", async () => {
    workspace({ ...CHAIN, "m.json": '{"hoppings": [{"cell": [1], "value": -1}]}' });
    const { energies } = await json("bands chain_hr.dat --overlap S_hr.dat --kpoints k.txt");
    expect(energies.flat()).toEqual(closeTo([-1.5 / 1.4, 2.5 / 0.6]));
    expect(await json("bands m.json --kpoints k.txt")).toMatchObject({
      energies: [[-2], [2]],
      warnings: [],
    });
  });
});

it("states writes a row for each state and site, and survives a work directory", async () => {
  workspace(DIMER);
  const { energies } = await json("states H.mtx --near 9 --count 2 --work-dir run");
  expect(energies).toEqual(closeTo([-0.5, 0.5]));
  await run("merge run --out psi.csv --plot psi.svg --state 1");
  expect(rowsOf("psi.csv").map((row) => row[2])).toEqual(
    closeTo([1, 2, 2, -1].map((x) => x / Math.sqrt(5))),
  );
  expect(text("psi.svg")).toContain(">E = 0.5<");
});

describe("ldos", () => {
  const peak = (e) => 0.1 / Math.PI / (e * e + 0.01);

  it("gives chosen sites at listed energies, in the order given", async () => {
    workspace(DIMER);
    const { columns, local } = await json(
      "ldos H.mtx --energy 0.5 --energy -0.2 --site 1 --broadening 0.1 --out l.csv",
    );
    const expected = [0.5, -0.2].map((e) => 0.8 * peak(e + 0.5) + 0.2 * peak(e - 0.5));
    expect(columns).toEqual(["site_1"]);
    expect(local.flat()).toEqual(closeTo(expected));
    expect(rowsOf("l.csv").map((row) => row[2])).toEqual(closeTo(expected));
  });

  it("sums by orbital, with a vacancy, and by species", async () => {
    const model = {
      size: [3],
      orbitals: [{ name: "s", energy: 1 }, { energy: -1 }],
      hoppings: [],
      vacancies: [[0, 0]],
    };
    workspace({ "m.json": JSON.stringify(model), "a.xyz": "3\n\nB 0 0 0\nN 5 0 0\nB 9 0 0\n" });
    const byOrbital = await json("ldos m.json --energy 0.8 --broadening 0.1 --sum-by orbital");
    expect(byOrbital).toMatchObject({
      columns: ["s", "orbital_1"],
      local: [closeTo([2 * peak(0.2), 3 * peak(1.8)])],
    });
    const bySpecies = await json(
      "ldos a.xyz --hopping -1 --cutoff 4.5 --energy 0 --broadening 0.1 --sum-by species",
    );
    expect(bySpecies).toMatchObject({
      columns: ["B", "N"],
      local: [closeTo([peak(0) + peak(1), peak(1)])],
    });
  });
});

it("a density's pictures have units, μ and T, and its currents are conserved", async () => {
  workspace();
  await run(
    "density --model graphene --size 4x4 --boundary open --flux 0.1 --mu 1 --temperature 900K --plot n.svg --arrows J.svg --currents J.csv",
  );
  for (const path of ["n.svg", "J.svg"]) expect(text(path)).toMatch(/μ = 1 eV, T = 900 K.*x \(Å\)/);
  const outflow = new Float64Array(32);
  for (const [from, to, current] of rowsOf("J.csv")) {
    outflow[from] += current;
    outflow[to] -= current;
  }
  expect(Math.max(...rowsOf("J.csv").map((row) => row[2]))).toBeGreaterThan(0.01);
  expect([...outflow]).toEqual(closeTo(Array(32).fill(0), 7));
});

it.each([
  ["bands H.mtx --path 'G=0 X=1'", /need a crystal/],
  ["states H.mtx --near 0 --count 2 --state 2 --plot s.png", /--state counts from 0 to 1/],
  ["states H.mtx --near 0 --count 1 --plot-log", /only to a picture/],
  ["states H.mtx --near 0 --count 1 --plot s.png --plot-range 1,0", /the lower first/],
  ["states H.mtx --near 0 --count 1 --plot s.png --slice 3=1", /no layer 1/],
  ["ldos H.mtx --energy 0 --from 0 --broadening 1", /not both/],
  ["ldos H.mtx --energy 0 --site 2 --broadening 1", /no site 2/],
  ["ldos H.mtx --energy 0 --sum-by species --broadening 1", /needs atoms/],
  ["density H.mtx --mu 0 --kt 1 --arrows J.png", /sites have no positions/],
])("%s is refused before anything is written", async (line, message) => {
  const { list } = workspace(DIMER);
  await expect(run(line)).rejects.toThrow(message);
  expect(list()).toEqual(["H.mtx"]);
});

it("bands and surface name their cell, and follow an expression below a face", async () => {
  workspace(CHAIN);
  const folded = await json("bands chain_hr.dat --supercell 2x1x1 --potential x --kpoints k.txt");
  expect(folded).toMatchObject({ cell: { size: [2, 1, 1] }, warnings: [] });
  expect(folded.energies.flat()).toEqual(
    closeTo([1.5 - Math.sqrt(5), 1.5 + Math.sqrt(5), 0.5, 2.5]),
  );

  workspace({ "m.json": '{"hoppings": [{"cell": [1], "value": -1}]}' });
  const { layers } = await json(
    "surface m.json --axis 1 --from -2.5 --to 0 --energies 2 --broadening 0.05 --potential 'x < 0.5 ? -2 : 0' --out s.csv --threads 1",
  );
  expect(layers).toEqual([1, 0]);
  expect(rowsOf("s.csv")[0].slice(5, 7)).toEqual(closeTo([4.77699775, 0.00529213], 7));
});

it.each([
  ["--field 10T", { "two.win": CHAIN["chain.win"] }],
  ["--flux 0.1", {}],
])("%s is refused on orbitals whose places are not known", async (flag, beside) => {
  const entries = "0 0 0 1 1 0 0\n0 0 0 2 1 -1 0\n0 0 0 1 2 -1 0\n0 0 0 2 2 0 0\n";
  workspace({ "two_hr.dat": `two orbitals\n2\n1\n1\n${entries}`, ...beside });
  await expect(
    run(`count two_hr.dat --supercell 2x2x1 --boundary open ${flag} --below 0`),
  ).rejects.toThrow(/needs the orbitals' places/);
});

it("merge refuses what the run cannot give, before it writes anything", async () => {
  const { list } = workspace({
    ...DIMER,
    "S.mtx": matrixMarket([
      [1, 0.1],
      [0.1, 1],
    ]),
  });
  await run('bands --model graphene --path "G=0,0 M=1/2,0" --points 3 --work-dir bands');
  await expectRefusal("merge bands --out-vectors v.npy", /planned without --out-vectors/);
  await expectRefusal(
    "merge bands --plot b.svg --state 1",
    /--state applies to no picture of bands/,
  );
  const files = "--out-hamiltonian h.mtx --out-overlap s.mtx";
  await run(
    `scf H.mtx --overlap S.mtx --electrons 2 --kt 0.3 --hubbard 0.1 ${files} --work-dir scf`,
  );
  await expectRefusal("merge scf --out-hamiltonian alone.mtx", /needs its overlap/);
  expect(list()).not.toContain("alone.mtx");
});
