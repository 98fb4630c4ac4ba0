import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { termsOf } from "../../src/electronic/system/crystal.js";
import { density, siteLabel } from "../../src/index.js";
import { ELEMENTS } from "../../src/io/elements.js";
import { loadSystem, readAtoms, readSystem } from "../../src/runs/index.js";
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
  ])("are refused with the cause: %#", (text, message) => {
    expect(() => atomsOf(text, "a.xyz")).toThrow(message);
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

const ROOT =
  process.env.RESOLVENT_OUTSIDE_FILES ??
  fileURLToPath(new URL("../../../shared/outside-files/", import.meta.url));
if (!existsSync(ROOT)) console.warn(`Skipping DFTB+'s and ABACUS's own files: no ${ROOT}`);

describe.skipIf(!existsSync(ROOT))("other programs' own files and results", () => {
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
