import { TermList, type Couplings, type Crystal } from "../../electronic/system/crystal.js";
import type { Source } from "../bytes/source.js";
import type { Input } from "../input.js";
import { Scanner } from "../text/scanner.js";
import type { CrystalFile } from "./crystal-file.js";
import { orbitalNames } from "./dftb-names.js";
import { isHalved } from "./dftb.js";
import type { Report } from "./report.js";

const FARTHEST_CELL = 2 ** 15;

/** Reads DFTB+'s hamrealN.dat or overreal.dat. */
export async function readDftbSparse(input: Input, report: Report): Promise<CrystalFile> {
  const { shares, couplings } = readBlocks(input.source, report);
  const measure = (read: ReturnType<typeof readBlocks>): [number, Float64Array] => [
    read.shares.reduce((sum, share) => sum + share),
    read.couplings.values,
  ];
  const other = (source: Source): [number, Float64Array] => measure(readBlocks(source, report));
  const isChannel = await isHalved(input, measure({ shares, couplings }), other, report);
  if (isChannel) couplings.values.forEach((value, k) => (couplings.values[k] = 2 * value));
  const names = orbitalNames(shares, couplings);
  const orbitals = shares
    .flatMap((share, atom) => Array<number>(share).fill(atom))
    .map((atom, row) => ({ position: [0, 0, 0], atom, name: names[row] }));
  const crystal: Crystal = {
    dimension: 3,
    orbitals,
    hamiltonian: couplings,
    unit: "hartree",
    ...(isChannel && { spin: "channel" }),
  };
  return { crystal, shares, foldsAtoms: true, listsNeighbours: true };
}

function readBlocks(source: Source, report: Report): { shares: number[]; couplings: Couplings } {
  const scanner = new Scanner(source);
  scanner.skipTitles();
  const atoms = scanner.seek("the number of atoms").integer("the number of atoms", 1);
  scanner.endLine("the number of atoms");
  scanner.expect(10 * atoms, `${atoms} atoms`);
  const [blocks, shares, start]: number[][] = [[], [], [0]];
  for (let atom = 1; atom <= atoms; atom++) {
    scanner.seek(`atom ${atom} of ${atoms}`).integer("the atom's number", atom, atom);
    blocks.push(scanner.integer("the atom's number of blocks", 1));
    shares.push(scanner.integer("the atom's number of orbitals", 1, 100));
    scanner.endLine("the atom's number of orbitals");
    start.push(start[atom - 1] + shares[atom - 1]);
  }
  report.size(scanner.place, start[atoms], 0);

  const terms = new TermList();
  const values = new Float64Array(100);
  const rowsOf = shares.map((share) => values.subarray(0, share));
  const readBlock = (i: number, index: number): void => {
    scanner.seek(`block ${index + 1} of the ${blocks[i]} of atom ${i + 1}`);
    scanner.integer("the block's first atom", i + 1, i + 1);
    scanner.integer("the block's number", index, index);
    const j = scanner.integer("the block's second atom", i + 1, atoms) - 1;
    const [dx, dy, dz] = [0, 1, 2].map(() =>
      scanner.integer("the block's cell", -FARTHEST_CELL, FARTHEST_CELL),
    );
    scanner.endLine("the block's cell");
    for (let from = start[i]; from < start[i + 1]; from++) {
      scanner.seek("a row of the block").numbers(rowsOf[j], "a value of the block", false);
      for (let to = start[j]; to < start[j + 1]; to++) {
        const re = values[to - start[j]];
        terms.add({ dx, dy, dz, from, to, re, im: 0 });
        // An atom's own images are listed at both R and −R.
        if (j > i) terms.add({ dx: 0 - dx, dy: 0 - dy, dz: 0 - dz, from: to, to: from, re, im: 0 });
      }
      scanner.endLine(`${shares[j]} values`);
    }
  };
  for (let i = 0; i < atoms; i++) for (let k = 0; k < blocks[i]; k++) readBlock(i, k);
  scanner.finish(`the blocks of its ${atoms} atoms`, report.warn);
  return { shares, couplings: terms.couplings };
}
