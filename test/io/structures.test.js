import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { outsideFiles } from "../support/needs.js";
import { termsOf } from "../../src/electronic/system/crystal.js";
import { density, siteLabel, structureModel } from "../../src/index.js";
import { ELEMENTS } from "../../src/io/elements.js";
import { encodeXyz, loadSystem, readAtoms, readSystem } from "../../src/runs/index.js";
import { ascending, expectClose, levels, toDense } from "../electronic/models/dense.js";

const bytes = (text) => new TextEncoder().encode(text);
const atomsOf = (text, name = "atoms") =>
  readAtoms(bytes(text), name, { onWarning: expect.unreachable });
const read = (files, options) =>
  readSystem(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, bytes(text)])), {
    onWarning: expect.unreachable,
    ...options,
  });

describe("files of atoms", () => {
  const CELL = [
    [2, 0, 0],
    [1, 4, 0],
    [0, 0, 8],
  ];
  const ROWS = "B 0 0 0\nN 1.5 2 2\n";
  const LATTICE = 'Lattice="2 0 0 1 4 0 0 0 8"';
  const TAIL = "B N\n1 1\nDirect\n0 0 0\n0.5 0.5 0.25\n";

  test.each([
    `2\n${LATTICE}\n${ROWS}`,
    `2\nnote="a \\"Lattice=1\\"" lattice = [[2, 0, 0], [1, 4, 0], [0, 0, 8]] pbc=[T, True, true]\n${ROWS}`,
    `2\nLattice={2 0 0 1 4 0 0 0 8} Properties=q:R:2:pos:R:3:Z:I:1\n9 9 0 0 0 5\n9 9 15d-1 2 2 7\n`,
    `\ufeff2\r\n${LATTICE}\r\nb\t0\t0\t0\r\n7 1.5 2 2 extra`,
    `\n1\n2 0 0\n1 4 0\n0 0 8\n${TAIL}\n0 0 0\n0 0 0\n`,
    `volume\n-64\n1 0 0\n0.5 2 0\n0 0 4\n${TAIL}`,
    `axes\n2 4 8\n1 0 0\n0.5 1 0\n0 0 1\nB_h N/1a\n1 1 ! two\nSelective\nkart\n0 0 0 T T F\n.75 .5 .25 T T T\n`,
    `B N\n1\n2 0 0\n1 4 0\n0 0 8\n1 1\nCartesian\n0 0 0\n1.5 2 2\n`,
    `# cell\n2 F\nN B\n1 2 0 0 0\n2 1 .5 .5 .25\n0 0 0\n2 0 0\n1 4 0\n0 0 8\n`,
    `2\nsisl-version=1 cell= 2.0 0 0 1 4 0 0 0 8.0 nsc= 3 3 3\n${ROWS}`,
    `2\nLattice=2 0 0 1 4 0 0 0 8 pbc=T T T\n${ROWS}`,
    `5\n\n${ROWS}Tv 2 0 0\nTv 1 4 0\nTV 0 0 8\n`,
    `2\n\n${ROWS}VEC1 2 0 0\nVEC2 1 4 0\nVEC3 0 0 8\n`,
    `2\n# CELL{H}: 2 1 0 0 4 0 0 0 8 positions{angstrom} cell{angstrom}\n${ROWS}`,
    `2\n# CELL(GENH): .2 0 0 .1 .4 0 0 0 .8 x_centroid{ase} cell{nanometer}\n${ROWS}`,
    `2\n# CELL(abcABC): 2 ${Math.sqrt(17)} 8 90 90 ${(Math.atan(4) * 180) / Math.PI} Step: 0 positions{angstrom} cell{angstrom}\n${ROWS}`,
    `2\nunits=nm Lattice=".2 0 0 .1 .4 0 0 0 .8"\nB 0 0 0\nN .15 .2 .2\n`,
    `2 C\n1\n2 0 0\n1 4 0\n0 0 8\n${TAIL}`,
    `t\n1\n2 0 0\n1 4 0\n0 0 8\n${TAIL.replace("Direct", "")}`,
    `t\n1\n2 0 0\n1 4 0\n0 0 8\nB\nN\n1\n1\nSelective\n\n0 0 0 T T T\n.5 .5 .25 T T T\n`,
    `N B\n1\n2 0 0\n1 4 0\n0 0 8\n1 1\nC\n0 0 0 B\n1.5 2 2 N3-\n`,
    `N B\n1\n2 0 0\n1 4 0\n0 0 8\n1 1\nS\nC\n0 0 0 F F F B\n1.5 2 2 F F F N\n`,
    `B1N1 bulk\n1\n2 0 0\n1 4 0\n0 0 8\n1 1\nS\nC\n0 0 0 F F F\n1.5 2 2 F F F\n`,
  ])("are one structure in every spelling: %#", (text) => {
    const { species, positions, latticeVectors } = atomsOf(text);
    expect(species).toEqual(["B", "N"]);
    expectClose([...positions, ...latticeVectors.flat()], [0, 0, 0, 1.5, 2, 2, ...CELL.flat()]);
  });

  test.each([
    [`3\n\n${ROWS}`, /line 4: the file ends here, before atom 3 of 3/],
    [`1\n\n${ROWS}`, /line 4: the file goes on after its 1 atoms/],
    [`2\n${ROWS}`, /before atom 2 of 2/],
    ["1\n\nC 0 0\n", /line 3: expected element x y z/],
    ["1\n\nC 0 1,5 0\n", /write decimal points/],
    ["1\n\nC 0 nan 0\n", /finite number for a position, got "nan"/],
    ["9999999999\n\nC 0 0 0\n", /more than the file can hold/],
    [`2\nLattice="1 2 3"\n${ROWS}`, /line 2: expected nine numbers/],
    [`2\npbc="T T F"\n${ROWS}`, /there is no Lattice/],
    [`2\nLattice="1 0 0 0 1 0 0 0 0"\n${ROWS}`, /axis 3 is periodic, but has no lattice vector/],
    [`2\nProperties=species:S:1\n${ROWS}`, /has no positions/],
    [
      `t\n1\n2 0 0\n1 4 0\n0 0 8\nB N\n2\nDirect\n`,
      /line 7: expected a count for each of 2 species/,
    ],
    [`t\n1\n2 0 0\n1 4 0\n0 0 8\n${TAIL}.1 .1 .1\n`, /positions go on after the 2 atoms/],
    [`2\n\n${ROWS}2\n\n${ROWS}`, /line 5: a second frame begins here/],
    [
      `t\n1\n2 0 0\n1 4 0\n0 0 8\nB\n1\n${"Direct configuration= 1\n0 0 0\n".repeat(2)}`,
      /second frame/,
    ],
    [`t\n1\n2 0 0\n1 4 0\n0 0 8\n${TAIL.replace("Direct\n", "")}`, /line 8: expected Direct or/],
    [`2\n# CELL(abcABC): 5 5 5 90 90 90\n${ROWS}`, /give their unit/],
    [
      `2\n# CELL(abcABC): 5 5 5 90 90 90 forces{atomic_unit} cell{angstrom}\n${ROWS}`,
      /must hold positions/,
    ],
    [`2\n${LATTICE}\n${ROWS}Tv 1 0 0\n`, /given twice/],
    ...[
      "Lattice=“2 0 0 1 4 0 0 0 8”",
      'Lattice="2 0 0 1 4 0 0 0 8',
      "cell: 2 0 0 -1 4 0 0 0 8",
    ].map((comment) => [`2\n${comment}\n${ROWS}`, /line 2: .*nine numbers in plain quotes/]),
    [`2\n\n${ROWS}VEC2 1 0 0\n`, /expected VEC1/],
  ])("are refused with the cause: %#", (text, message) => {
    expect(() => atomsOf(text, "a.xyz")).toThrow(message);
  });

  test("from i-PI are converted from bohr, with the angles that they state", () => {
    const comment =
      "# CELL(abcABC): 3 4 5 70 80 100 Step: 0 positions{atomic_unit} cell{atomic_unit}";
    const { positions, latticeVectors: vectors } = atomsOf(`1\n${comment}\nC 0 2 0\n`);
    const dot = (i, j) => vectors[i].reduce((sum, x, k) => sum + x * vectors[j][k], 0);
    const lengths = [0, 1, 2].map((k) => Math.sqrt(dot(k, k)));
    const angle = (i, j) => (Math.acos(dot(i, j) / lengths[i] / lengths[j]) * 180) / Math.PI;
    expectClose(
      [positions[1], ...lengths],
      [2, 3, 4, 5].map((x) => x * 0.529177210903),
      1e-8,
    );
    expectClose([angle(1, 2), angle(0, 2), angle(0, 1)], [70, 80, 100], 1e-10);
  });

  test("from sisl repeat where nsc says", () => {
    const { periodic } = atomsOf(`2\nsisl-version=1 nsc=3 1 5 cell=2 0 0 1 4 0 0 0 8\n${ROWS}`);
    expect(periodic).toEqual([true, false, true]);
  });

  test.each([
    "boron nitride, lattice = 2.50 A",
    "lattice=hexagonal, properties = good, pbc=none",
    "a = 4.7 bohr, cell = 2",
  ])("are a molecule under the prose %j", (comment) => {
    const { positions, latticeVectors } = atomsOf(`2\n${comment}\n${ROWS}`);
    expect([positions[3], latticeVectors]).toEqual([1.5, undefined]);
  });

  test.each([
    ["Atoms. Timestep: 0", ["1", "2"]],
    ["Properties=type:I:1:pos:R:3", ["1", "2"]],
    ["Properties=species:S:1:pos:R:3", ["1", "2"]],
    ["Properties=Z:I:1:pos:R:3", ["H", "He"]],
    ["helium hydride", ["H", "He"]],
  ])("tell types from atomic numbers under %j", (comment, species) => {
    expect(atomsOf(`2\n${comment}\n1 0 0 0\n2 1.45 0 0\n`).species).toEqual(species);
  });

  test("may have more groups than VASP writes on a line", () => {
    const names = Array.from({ length: 45 }, (_, k) => ELEMENTS[k + 1]);
    const wrapped = (words) =>
      [0, 20, 40].map((k) => `${words.slice(k, k + 20).join(" ")}\n`).join("");
    const rows = names.map((_, k) => `${k} 0 0\n`).join("");
    const text = `t\n1\n99 0 0\n0 9 0\n0 0 9\n${wrapped(names)}${wrapped(names.map(() => 1))}Cart\n${rows}`;
    expect(atomsOf(text).species).toEqual(names);
  });

  test("that we write keep each name one word, and a type no element", async () => {
    const names = ["a\u0085b", "a\x1fb", "a\u2028b", "a\u00a0b", "a\0b", "a\ud800b", "1"];
    const positions = names.map((_, k) => [k, 0, 0]);
    const system = await structureModel({
      atoms: { species: names, positions },
      hopping: -1,
      cutoff: 1.5,
    });
    const values = names.map((_, k) => k);
    const chunks = encodeXyz(system, { "n\x1c'up": values, "n_ up": values, pos: values });
    const [, comment, ...rows] = Buffer.concat([...chunks])
      .toString()
      .trimEnd()
      .split("\n");
    expect(comment).toContain(":n__up:R:1:n__up_:R:1:pos_:R:1 ");
    expect(rows).toEqual(names.map((_, k) => `X ${k} 0 0 ${k < 6 ? "a_b" : 1} ${k} ${k} ${k}`));
  });

  test("know the elements by number", () => {
    expect([6, 26, 42, 79, 92, 118].map((z) => ELEMENTS[z]).join()).toBe("C,Fe,Mo,Au,U,Og");
  });

  test("may be named by a JSON model, with its tables", async () => {
    const tables = {
      species: { B: { pz: 3 }, N: { pz: -3 } },
      bonds: [{ between: ["N", "B"], cutoff: 4, pps: 4, ppp: 4 }],
    };
    const model = { model: "structure", atoms: "BN.xyz", slaterKoster: "Tables.json" };
    const { matrix, source } = await read({
      "m.json": JSON.stringify(model),
      "BN.xyz": `2\n\n${ROWS}`,
      "Tables.json": JSON.stringify(tables),
    });
    expectClose(levels(matrix), [-5, 5]);
    expect(source.files).toEqual(["m.json", "BN.xyz", "Tables.json"]);
  });

  test("share a matrix's rows among atoms only where that is clear", async () => {
    const h = "1 0 0 0\n0 2 0 0\n0 0 3 0\n0 0 0 4\n";
    const placed = (xyz) => read({ h, xyz }, { positions: "xyz" });
    await expect(placed(`2\n\n${ROWS}`)).rejects.toThrow(/2 positions for 4 orbitals/);
    const system = await placed(
      "2\nProperties=species:S:1:pos:R:3:orbitals:I:1\nB 0 0 0 3\nN 1 2 3 1\n",
    );
    expect([2, 3].map((site) => siteLabel(system, site).species)).toEqual(["B", "N"]);
    expect([...system.geometry.positions.subarray(6)]).toEqual([0, 0, 0, 1, 2, 3]);
  });
});

test("a Wannier90 file takes a field at its centres", async () => {
  const hops = [1, 2, 3].flatMap((n) =>
    [1, 2, 3].map((m) => `0 0 0 ${m} ${n} ${m === n ? 0 : -1} 0\n`),
  );
  const files = {
    "t_hr.dat": `ring\n3\n1\n1\n${hops.join("")}`,
    "t.win": "begin unit_cell_cart\n9 0 0\n3 9 0\n0 0 9\nend unit_cell_cart\n",
    "t_centres.xyz": "3\n\nX 1 1 0\nX 3 1 0\nX 1 4 0\n",
  };
  const { matrix } = await read(files, { supercell: [1, 1, 1], boundary: "open", field: 2e4 });
  const quanta = (2e4 * 3) / 4.135667697e5;
  const ring = [0, 1, 2].map((k) => -2 * Math.cos((2 * Math.PI * (k + quanta)) / 3));
  expectClose(levels(matrix), ascending(ring), 1e-10);
});

describe("ABACUS", () => {
  const old = (letter, blocks) =>
    `STEP: 0\nMatrix Dimension of ${letter}(R): 2\nMatrix number of ${letter}(R): ${blocks.length}\n${blocks.join("")}`;
  const recent = (blocks, remark = "") =>
    ` --- Ionic Step 1 ---\n # print H matrix in real space H(R)\n 1 # spins\n 1 # spin\n 2 # basis\n ${blocks.length} # R\n\n` +
    ` cell\n 2\n 1 0 0\n 0 5 0\n 0 0 5\n H\n 2\n Direct\n 0 0 0\n 0.5 0 0\n${remark}\n #---#\n\n${blocks.join("\n")}`;
  const blocks = [
    "-1 0 0 1\n # values\n (-1,0.5)\n 1\n 0 1 1\n",
    "0 1 0 0\n",
    "0 0 0 2\n (2.0e+00,0)\n (2,0)\n 1 0\n 0 1\n 2\n",
    "0 -1 0 0\n 0 0 0\n",
    "1 0 0 1\n (-1,-0.5)\n 0\n 0 0 1\n",
  ];

  test.each([old("H", blocks), recent(blocks)])("rows are the home cell's: %#", async (text) => {
    const { matrix, unit, source } = await read(
      { text },
      { overlap: false, supercell: [2], boundary: "open" },
    );
    const { re, im } = toDense(matrix);
    expect([re.get(0, 1), re.get(1, 2), im.get(1, 2), re.get(0, 3)]).toEqual([2, -1, -0.5, 0]);
    expect([unit, source.singleSpin]).toEqual(["rydberg", "text is of spinors"]);
  });

  test("the recent header places the atoms", async () => {
    const { geometry } = await read({ text: recent(blocks) }, { overlap: false, supercell: [2] });
    expect([...geometry.positions].filter((_, k) => k % 3 === 0)).toEqual([0, 1, 2, 3]);
  });

  test.each([
    [old("S", blocks), /holds S\(R\), but the Hamiltonian is H\(R\)/],
    [recent(blocks).replace("H(R)", "S(R)"), /holds S\(R\)/],
    [recent([blocks[2]], "# representation: gamma-only\n"), /Γ-only run/],
    [old("H", blocks).slice(0, -4), /the file ends here, before a row pointer/],
    [old("H", [blocks[2], blocks[2]]), /comes twice/],
  ])("is refused: %#", async (text, message) => {
    await expect(read({ text }, { overlap: false, supercell: [2] })).rejects.toThrow(message);
  });
});

test("DFTB+'s blocks are mirrored, but for an atom's own images, and its atoms are folded", async () => {
  const blocks = [
    "1 0 1 0 0 0\n5",
    "1 1 1 1 0 0\n7",
    "1 2 1 -1 0 0\n7",
    "1 3 2 -1 0 0\n3",
    "2 0 2 0 0 0\n6",
  ];
  const h = `# NATOM\n2\n1 4 1\n2 1 1\n${blocks.join("\n")}\n`;
  const gen = "2 S\nH\n1 1 0 0 0\n2 1 -1 0 0\n0 0 0\n4 0 0\n0 9 0\n0 0 9\n";
  const system = await read(
    { h, gen },
    { overlap: false, supercell: [2], boundary: "open", positions: "gen" },
  );
  expect(toDense(system.matrix).re.to2DArray()).toEqual([
    [5, 0, 7, 0],
    [0, 6, 3, 0],
    [7, 3, 5, 0],
    [0, 0, 0, 6],
  ]);
  expect([...system.geometry.positions].filter((_, k) => k % 3 === 0)).toEqual([0, 3, 4, 7]);
});

const { root: ROOT, present } = outsideFiles();

describe.skipIf(!present)("other programs' own files and results", () => {
  const load = async (folder, h, s, options) => {
    const wanted = JSON.parse(readFileSync(join(ROOT, folder, "expected.json"), "utf8"));
    const { supercell = [1, 1, 1] } = wanted;
    const system = await loadSystem(join(ROOT, folder, h), {
      overlap: join(ROOT, folder, s),
      supercell,
      onWarning: expect.unreachable,
      ...options,
    });
    return [system, wanted];
  };

  test.each([
    ["dftb-methanol", "hamreal1.dat", "overreal.dat"],
    ["dftb-sic-gamma", "hamreal1.dat.gz", "overreal.dat.gz"],
    ["dftb-radical-spin", "hamreal1.dat", "overreal.dat", 0],
    ["dftb-radical-spin", "hamreal2.dat", "overreal.dat", 1],
  ])("%s/%s", async (folder, h, s, channel) => {
    const [system, { kT, ...all }] = await load(folder, h, s, {
      positions: join(ROOT, folder, "geo.gen"),
    });
    const { electrons, bandEnergy, orbitalPopulations } = all.channels?.[channel] ?? all;
    const spin = system.source.singleSpin ? 1 : 2;
    const result = await density(system, { electrons, kT, spin, method: "dense" });
    expectClose([result.energy, ...result.density.data], [bandEnergy, ...orbitalPopulations], 1e-9);
  });

  test("DFTB+'s positions agree with its R: the overlap of Si s and C s falls with distance", async () => {
    const positions = join(ROOT, "dftb-sic-gamma/geo.gen");
    const [{ crystal }] = await load("dftb-sic-gamma", "hamreal1.dat.gz", "overreal.dat.gz", {
      positions,
    });
    const isS = ({ name, species }, element) => name === "s" && species === element;
    const pairs = [...termsOf(crystal.overlap)]
      .map((term) => ({
        ...term,
        from: crystal.orbitals[term.from],
        to: crystal.orbitals[term.to],
      }))
      .filter(({ from, to, re }) => isS(from, "Si") && isS(to, "C") && re > 1e-3)
      .map(({ dx, dy, dz, from, to, re }) => [
        Math.hypot(...[dx, dy, dz].map((n, k) => 4.36 * n + to.offset[k] - from.offset[k])),
        re,
      ])
      .sort(([a], [b]) => a - b);
    expect(pairs.filter(([r]) => r < 2.2)).toHaveLength(16);
    const overlaps = pairs.map(([, overlap]) => overlap);
    expect(overlaps).toEqual(ascending(overlaps).reverse());
  });

  test.each([
    ["abacus-silicon", ".gz"],
    ["abacus-spinor", ""],
  ])("%s", async (folder, ending) => {
    const [h, s] = ["H", "S"].map((letter) => `data-${letter}R-sparse_SPIN0.csr${ending}`);
    const [system, wanted] = await load(folder, h, s);
    const { electronsPerCell, kT, spinDegeneracy: spin, supercell } = wanted;
    const { energy, mu } = await density(system, {
      electronsPerCell,
      kT,
      spin,
      threads: 1,
      tol: 1e-9,
    });
    const cells = supercell.reduce((a, b) => a * b);
    expectClose([energy / cells, mu], [wanted.bandEnergyPerCell, wanted.mu], 1e-7);
  });
});

test("a cell under an unknown name is refused, since it would leave a molecule", async () => {
  const atoms = { positions: [0, 0, 0, 1, 0, 0], cell: [[2, 0, 0]] };
  await expect(structureModel({ atoms, hopping: -1, cutoff: 1.5 })).rejects.toThrow(
    /no field "cell"/,
  );
});
