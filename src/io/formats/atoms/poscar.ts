import { plainDecimal } from "../../../support/text.js";
import type { Atoms } from "../../../electronic/models/structure/atoms.js";
import { combination, cross, dot } from "../../../electronic/system/frame.js";
import { quote } from "../../../support/quote.js";
import { elementOf } from "../../elements.js";
import { wordsOf, type Lines } from "../../text/lines.js";
import { ANOTHER_FRAME } from "./detect.js";

/** VASP breaks its lines of species and of counts after so many. */
const GROUPS_A_LINE = 20;

/** VASP's POSCAR or CONTCAR, up to the last position. */
export function readPoscar(lines: Lines): Atoms {
  const title = wordsOf(lines.take() ?? "");
  const scale = numbersAtStart(lines.words("the scale"), lines, "the scale");
  if (scale.length === 1 ? scale[0] === 0 : scale.length !== 3 || scale.some((s) => s <= 0)) {
    lines.fail(`expected one scale other than 0, or three positive ones, got ${scale.join(" ")}`);
  }
  const unscaled = [1, 2, 3].map((n) => lines.vector(lines.words(`a${n}`), 0, `the vector a${n}`));
  const volume = Math.abs(dot(unscaled[0], cross(unscaled[1], unscaled[2])));
  if (volume === 0) lines.fail("the lattice vectors are linearly dependent");
  // A negative scale is the cell's volume.
  const factors = scale[0] < 0 ? [Math.cbrt(-scale[0] / volume)] : scale;
  const scaled = (vector: number[]): number[] =>
    vector.map((x, k) => x * (factors[k] ?? factors[0]));
  const latticeVectors = unscaled.map(scaled);

  const { names, counts } = readGroups(lines);
  const count = counts.reduce((sum, each) => sum + each);
  const positions = lines.positions(count);
  let mode = readMode(lines);
  if (/^s/i.test(mode)) mode = readMode(lines);
  const isCartesian = /^[ck]/i.test(mode);
  const labels: (string | undefined)[] = [];
  for (let atom = 0; atom < count; atom++) {
    const words = lines.words(`atom ${atom + 1} of ${count}`);
    const given = lines.vector(words, 0, "a position");
    positions.set(isCartesian ? scaled(given) : combination(given, latticeVectors), 3 * atom);
    if (!names) labels.push(symbolOfRow(words));
  }
  // An XDATCAR numbers its frames.
  if (/configuration/i.test(mode) && lines.tryWords()) lines.fail(ANOTHER_FRAME);
  // A CONTCAR's velocities come after a blank line or a heading.
  const after = wordsOf(lines.take() ?? "");
  if (after.length >= 3 && after.slice(0, 3).every(plainDecimal)) {
    lines.fail(`the positions go on after the ${count} atoms that the counts add up to`);
  }
  const kinds = names ?? namesInTitle(title, counts.length);
  const species =
    !names && labels.every((label) => label !== undefined)
      ? labels
      : counts.flatMap((each, k) => Array<string>(each).fill(elementOf(kinds[k]) ?? kinds[k]));
  return { positions, species, latticeVectors };
}

/** The line above the positions. VASP takes a blank one for Direct. */
function readMode(lines: Lines): string {
  if (!plainDecimal(lines.peekWords()[0] ?? ""))
    return lines.words("Direct or Cartesian").join(" ");
  const [word] = wordsOf(lines.take() ?? "");
  return word === undefined
    ? "Direct"
    : lines.fail(`expected Direct or Cartesian, got ${quote(word)}`);
}

function numbersAtStart(words: string[], lines: Lines, what: string): number[] {
  const end = words.findIndex((word, k) => k > 0 && !plainDecimal(word));
  return words.slice(0, end < 0 ? undefined : end).map((word) => lines.number(word, what));
}

/** The name and the size of each group of atoms. VASP 4 has no names. */
function readGroups(lines: Lines): { names?: string[]; counts: number[] } {
  const names: string[] = [];
  let words = lines.words("the species");
  for (; !plainDecimal(words[0]); words = lines.words("the number of each species")) {
    for (const word of words) names.push(lines.label(word.replace(/[_/].*/, "")));
  }
  const counts: number[] = [];
  for (;;) {
    const { length } = numbersAtStart(words, lines, "a count");
    for (let k = 0; k < length; k++)
      counts.push(lines.count(words[k], "the number of a species", 0));
    const mayGoOn = names.length > 0 ? counts.length < names.length : length === GROUPS_A_LINE;
    if (!mayGoOn || !/^\d+( \d+)*$/.test(lines.peekWords().join(" "))) break;
    words = lines.words("a count");
  }
  if (names.length === 0) return { counts };
  if (names.length === counts.length) return { names, counts };
  return lines.fail(`expected a count for each of ${names.length} species, got ${counts.length}`);
}

const isSymbol = (word = ""): boolean => elementOf(word) === word;

/** The element that follows a position and any flags of selective dynamics, as in "Fe" or "Fe2+". */
function symbolOfRow(words: readonly string[]): string | undefined {
  const hasFlags = /^([TF] ){3}/i.test(
    `${words.slice(3, 6).join(" ")} `.replace(/\.?(rue|alse)?\.?/gi, ""),
  );
  const symbol = words[hasFlags ? 6 : 3]?.replace(/[\d_+-].*/, "");
  return isSymbol(symbol) ? symbol : undefined;
}

/** The symbols that a title begins with, or its formula's; else X1, X2 and so on. */
function namesInTitle(title: readonly string[], groups: number): string[] {
  const first = Array.from({ length: groups }, (_, k) => title[k]);
  if (first.every(isSymbol)) return first;
  const inFormulas = title.flatMap((word) => {
    const symbols = word.replace(/[\d,.=_-]/g, "").split(/(?=[A-Z])/);
    return symbols.every(isSymbol) ? symbols : [];
  });
  return inFormulas.length === groups ? inFormulas : first.map((_, k) => `X${k + 1}`);
}
