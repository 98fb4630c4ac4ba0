import { TermList, type Couplings, type Crystal } from "../../electronic/system/crystal.js";
import type { SpinRows } from "../../electronic/system/spin.js";
import { InputError } from "../../support/errors.js";
import type { Input } from "../input.js";
import { requireWithinLimits } from "../limits.js";
import type { Scanner } from "../text/scanner.js";
import { abacusScanner, readAbacusHeader, STEP_LINE, type AbacusHeader } from "./abacus-header.js";
import { placedCrystal, type CrystalFile } from "./crystal-file.js";
import { hasPartner } from "./partners.js";
import type { Report } from "./report.js";

const FARTHEST_CELL = 2 ** 15;

/** Reads ABACUS's H(R) or S(R), with the header of either version. */
export function readAbacus(input: Input, report: Report, isMain: boolean): CrystalFile {
  const { source } = input;
  const { scanner, complex } = abacusScanner(source);
  const header = readAbacusHeader(scanner);
  const { letter, dimension, blocks, atoms } = header;
  const wanted = isMain ? "H" : "S";
  if (letter && letter !== wanted) {
    const role = isMain ? "the Hamiltonian" : "the overlap";
    throw new InputError(`${source.name} holds ${letter}(R), but ${role} is ${wanted}(R)`);
  }
  scanner.expect(4 * blocks + dimension, `${blocks} blocks of ${dimension} orbitals`);
  requireWithinLimits(scanner.place, dimension, dimension);
  report.size(scanner.place, dimension, 0);
  const hamiltonian = readTerms(scanner, header, complex);
  if (scanner.advance() && STEP_LINE.test(scanner.peekLine())) {
    scanner.fail(
      "a second ionic step begins here; copy the step that you want to a file of its own",
    );
  }
  scanner.finish(`its ${blocks} blocks`, () => undefined);

  const spin = isMain ? spinOf(input, header, complex, report) : undefined;
  const orbitals = Array.from({ length: dimension }, () => ({ position: [0, 0, 0] }));
  const bare: Crystal = {
    dimension: 3,
    orbitals,
    hamiltonian,
    unit: "rydberg",
    ...(spin && { spin }),
  };
  const singleCell = header.isFolded
    ? `${source.name} is of a Γ-only run, whose one block is already summed over all cells`
    : undefined;
  const file = { singleCell, listsNeighbours: true };
  if (!atoms) return { ...file, crystal: bare };
  // The file does not say how many orbitals each species has.
  const species = [atoms.species ?? []].flat();
  const isPlain = new Set(species).size === 1 && dimension % species.length === 0;
  const crystal: Crystal = isPlain
    ? placedCrystal({ crystal: bare }, atoms)
    : { ...bare, vectors: atoms.latticeVectors, unplaced: true };
  return { ...file, crystal };
}

/** The old header does not count the channels, and then only the files' names show a second. */
function spinOf(
  input: Input,
  { channels, dimension }: AbacusHeader,
  complex: boolean,
  report: Report,
): SpinRows | undefined {
  const { name } = input.source;
  if (complex && dimension % 2 === 0 && channels !== 2) {
    report.singleSpin(`${name} is of spinors`);
    return "spinors";
  }
  const isNamedChannel =
    /(SPIN1|hrs2)[^/\\]*$/i.test(input.path) ||
    hasPartner(input, [
      [/SPIN0/i, "SPIN1"],
      [/hrs1/i, "hrs2"],
    ]);
  if (channels === undefined ? !isNamedChannel : channels !== 2) return undefined;
  report.singleSpin(`${name} is one spin channel of two`);
  return "channel";
}

/** Each block is R and a count, then its values, its columns and its row pointers. */
function readTerms(
  scanner: Scanner,
  { dimension, blocks }: AbacusHeader,
  complex: boolean,
): Couplings {
  const [list, seen] = [new TermList(), new Set<string>()];
  const width = complex ? 2 : 1;
  for (let block = 1; block <= blocks; block++) {
    scanner.seek(`block ${block} of ${blocks}`);
    const cell = [0, 1, 2].map(() => scanner.integer("R", -FARTHEST_CELL, FARTHEST_CELL));
    const count = scanner.integer("the block's number of values", 0, dimension ** 2);
    scanner.endLine("the block's number of values");
    if (seen.has(`${cell}`)) scanner.fail(`R = (${cell.join(", ")}) comes twice`);
    seen.add(`${cell}`);
    if (count === 0 && !hasPointers(scanner, dimension, block === blocks)) continue;
    scanner.expect(2 * count, `${count} values`);
    requireWithinLimits(scanner.place, dimension, Math.max(count, dimension));

    const values = scanner.numbers(new Float64Array(width * count), "a value", true);
    const columns = scanner.numbers(new Float64Array(count), "a column", true, [0, dimension - 1]);
    const [dx, dy, dz] = cell;
    let entry = scanner.seek("a row pointer").integer("the first row pointer", 0, 0);
    for (let from = 0; from < dimension; from++) {
      const least = from === dimension - 1 ? count : entry;
      const end = scanner.seek("a row pointer").integer("a row pointer", least, count);
      for (; entry < end; entry++) {
        const im = complex ? values[2 * entry + 1] : 0;
        list.add({ dx, dy, dz, from, to: columns[entry], re: values[width * entry], im });
      }
    }
    scanner.endLine(`${dimension + 1} row pointers`);
  }
  return list.couplings;
}

/** Whether an empty block lists its pointers, all 0. Four zeros may be the next block instead. */
function hasPointers(scanner: Scanner, dimension: number, isLast: boolean): boolean {
  if (!scanner.advance()) return false;
  const words = scanner.peekLine().trim().split(/\s+/);
  return words.every((word) => word === "0") && (words.length !== 4 || dimension === 3 || isLast);
}
