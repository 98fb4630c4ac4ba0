import type { Atoms } from "../../../electronic/models/structure/atoms.js";
import { scaled } from "../../../electronic/system/frame.js";
import { quote } from "../../../support/quote.js";
import { elementOf } from "../../elements.js";
import type { Lines } from "../../text/lines.js";
import type { Report } from "../report.js";
import { ANOTHER_FRAME } from "./detect.js";
import { readComment } from "./xyz-comment.js";

/** A lattice vector in an atom's place, as Gaussian, MOPAC and ASE write one. */
const VECTOR = /^(tv|vec\d)$/i;
const TITLE_LINES = 10;

/** Where each column of the rows begins, and how many words a row has. */
interface Layout {
  readonly position: number;
  readonly species?: number;
  readonly hasAtomicNumbers?: boolean;
  readonly orbitals?: number;
  readonly width?: number;
}

/** An XYZ or extended XYZ file of one frame. */
export function readXyz(lines: Lines, report: Pick<Report, "note">): Atoms {
  const count = readCount(lines);
  const room = lines.positions(count);
  const { scale, properties, hasTypes, latticeVectors: stated, periodic } = readComment(lines);
  if (!stated && periodic?.includes(true))
    lines.fail("pbc has a periodic axis, but there is no Lattice");
  const layout = layoutOf(properties, lines);
  const [species, orbitals, vectors]: [string[], number[], number[][]] = [[], [], []];
  const takeVector = (words: string[]): boolean => {
    if (!VECTOR.test(words[0])) return false;
    if (stated) lines.fail("the lattice vectors are given twice, here and in the second line");
    const next = `VEC${vectors.length + 1}`;
    if (!["TV", next].includes(words[0].toUpperCase()))
      lines.fail(`expected ${next}, got ${words[0]}`);
    vectors.push(scaled(lines.vector(words, 1, "a lattice vector"), scale));
    return true;
  };
  for (let row = 0; row < count; row++) {
    const words = lines.words(`atom ${row + 1} of ${count}`);
    if (takeVector(words)) continue;
    if (words.length !== (layout.width ?? Math.max(words.length, 4))) {
      const wanted = layout.width ? `the ${layout.width} columns of Properties` : "element x y z";
      lines.fail(
        `expected ${wanted} for atom ${row + 1} of ${count}, got ${quote(words.join(" "))}`,
      );
    }
    for (let k = 0; k < 3; k++)
      room[3 * species.length + k] = scale * lines.number(words[layout.position + k], "a position");
    const name = layout.species === undefined ? "X" : lines.label(words[layout.species]);
    const isType = hasTypes && !layout.hasAtomicNumbers && /^\d+$/.test(name);
    species.push(isType ? name : (elementOf(name) ?? name));
    if (layout.orbitals !== undefined) {
      orbitals.push(lines.count(words[layout.orbitals], "the number of orbitals", 0));
    }
  }
  for (let words; (words = lines.tryWords());) {
    if (takeVector(words)) continue;
    lines.fail(
      /^\d+$/.test(words.join(" ")) ? ANOTHER_FRAME : `the file goes on after its ${count} atoms`,
    );
  }
  if (scale !== 1)
    report.note(`converted the lengths of ${lines.name} to ångström, by a factor of ${scale}`);
  return {
    positions: room.subarray(0, 3 * species.length),
    species,
    latticeVectors: vectors.length > 0 ? vectors : stated,
    periodic: vectors.length > 0 ? undefined : periodic,
    ...(layout.orbitals !== undefined && { orbitals }),
  };
}

function readCount(lines: Lines): number {
  for (let titles = 0; titles < TITLE_LINES; titles++) {
    const [first, ...rest] = lines.words("the number of atoms");
    if (rest.length === 0 && /^[+-]?\d/.test(first))
      return lines.count(first, "the number of atoms");
    if (rest.length >= 3 && rest.every((word) => Number.isFinite(Number(word)))) break;
  }
  return lines.fail("expected the number of atoms, alone on the first line");
}

function layoutOf(properties: string | undefined, lines: Lines): Layout {
  if (properties === undefined) return { species: 0, position: 1 };
  const parts = properties.toLowerCase().split(":");
  const starts = new Map<string, number>();
  let width = 0;
  for (let at = 0; at < parts.length; at += 3) {
    const triple = parts.slice(at, at + 3).join(":");
    if (!/^[^:]+:[sirl]:[1-9]\d*$/.test(triple)) {
      lines.fail(`expected name:type:width in Properties, got ${quote(triple)}`);
    }
    starts.set(triple, width);
    width += Number(parts[at + 2]);
  }
  const firstOf = (...triples: string[]): number | undefined =>
    starts.get(triples.find((triple) => starts.has(triple)) ?? "");
  const species = firstOf(
    "species:s:1",
    "element:s:1",
    "z:i:1",
    "species:i:1",
    "type:s:1",
    "type:i:1",
  );
  return {
    position:
      firstOf("pos:r:3", "positions:r:3") ?? lines.fail("Properties has no positions, pos:R:3"),
    species,
    hasAtomicNumbers: species === starts.get("z:i:1"),
    orbitals: starts.get("orbitals:i:1"),
    width,
  };
}
