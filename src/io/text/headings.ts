/** What stands above a table's data: the header, its row of units, titles and comments. */
import { looksLikeUnit } from "../../support/units/energy.js";
import { angstromsIn } from "../../support/units/length.js";
import { filledWidth, looksNumeric, MISSING, splitLine, type Row } from "./cells.js";
import type { Remark } from "./comments.js";
import type { Rows } from "./rows.js";

/** A length or an energy, or what might be written in an energy's place. */
const namesUnit = (word: string): boolean =>
  (word.length > 1 || /[aå]/i.test(word)) &&
  (looksLikeUnit(word) || angstromsIn(word) !== undefined || /^(.ev|[mµμu]v|volts?)$/i.test(word));
const BRACKETED = /^[([{（].*[)\]}）]$/;
const COLUMN_NAME = /^([ijkxyzv]|k[xyzabc])(?!\p{L})/iu;
/** So many lines just above the data are looked at. */
const MOST_LINES = 200;

export interface Headings {
  readonly header?: readonly string[];
  /** The titles and comments that are not the header. */
  readonly remarks: readonly Remark[];
}

function isWords({ cells }: Row): boolean {
  return !cells.some((cell) => looksNumeric(cell) || MISSING.test(cell));
}

function isHeader(row: Row, width: number): boolean {
  return isWords(row) && filledWidth(row) >= width;
}

/**
 * How many rows stand above the data. A row with a number in it is a title only if it begins with
 * a word or has just one number before several, and either the header is still to come or it is not as wide as the data.
 */
export function countHeadings(rows: Rows, width: number): number {
  const header = rows.slice(0, 20).findIndex((row) => isHeader(row, width));
  const isWord = (cell: string): boolean => /^\p{L}/u.test(cell) && !MISSING.test(cell);
  const isProse = ({ cells }: Row): boolean =>
    isWord(cells[0]) ||
    (width > 1 && cells.length > 2 && /^\d+$/.test(cells[0]) && cells.slice(1).every(isWord));
  const isTitle = (row: Row, k: number): boolean =>
    isProse(row) && (k < header || (filledWidth(row) !== width && header < 0));
  const first = rows.findIndex((row, k) => !isWords(row) && !isTitle(row, k));
  return first < 0 ? rows.length : first;
}

/** The header among the rows `above` the data; failing that, in the comment just above it. */
export function findHeadings(
  comments: readonly Remark[],
  above: Rows,
  first: Row | undefined,
  width: number,
  delimiter: string,
): Headings {
  const fitted = (row: Row): Row =>
    delimiter === " " && first ? { ...row, cells: withUnitsJoined(row.cells, width) } : row;
  const titles = above.slice(-MOST_LINES).map((row) => row);
  const lastTitle = titles.at(-1)?.line ?? 0;
  const commented = comments
    .filter(({ line }) => line > lastTitle && line < (first?.line ?? 0))
    .slice(-MOST_LINES)
    .map(({ line, text }) => ({ line, cells: commentCells(text, width, delimiter) }));

  const exact = (row: Row): boolean => isWords(row) && row.cells.length === width;
  const candidates = titles.map(fitted).filter((row) => isHeader(row, width));
  // Blanks part the words of a title too.
  const isTitle = delimiter === " " && first && width > 1 && !candidates.slice(-1).every(exact);
  let used: Row[];
  if (candidates.length > 0 && !isTitle) {
    const units = titles.at(-1) as Row;
    const names = candidates.findLast(({ line }) => line < units.line);
    used = names && isUnitRow(units) ? [names, units] : candidates.slice(-1);
  } else {
    // A header is the last comment, unless an earlier one plainly names columns.
    const namesColumns = (row: Row): boolean =>
      exact(row) && row.cells.filter((cell) => COLUMN_NAME.test(cell)).length > 1;
    const at = commented.findLastIndex(namesColumns);
    const unitsFollow =
      commented[at + 1] && exact(commented[at + 1]) && isUnitRow(commented[at + 1]);
    const end = at < 0 ? commented.length : at + (unitsFollow ? 2 : 1);
    const [names, last] = [commented[end - 2], commented[end - 1]];
    used = last && exact(last) ? [last] : [];
    if (names && used[0] && exact(names) && isUnitRow(used[0])) used.unshift(names);
  }

  // "V" over "meV" is "V (meV)".
  const [names, units] = used;
  const header = names?.cells.slice(0, filledWidth(names)).map((heading, k) => {
    const unit = units?.cells[k] ?? "";
    return /\p{L}/u.test(unit) ? `${heading} (${unit})` : heading;
  });
  const remarks = [
    ...comments,
    ...titles.map(({ line, cells }) => ({ line, text: cells.join(" "), isTitle: true })),
  ];
  return { header, remarks: remarks.filter(({ line }) => used.every((row) => row.line !== line)) };
}

/** Each cell is nothing, a dash, anything in brackets, or a unit. */
function isUnitRow({ cells }: Row): boolean {
  const isUnit = (cell: string): boolean => namesUnit(cell) || BRACKETED.test(cell);
  return cells.every((cell) => /^[-–KV]?$/.test(cell) || isUnit(cell));
}

/** A comment need not part its headings as the data are parted. */
function commentCells(text: string, width: number, delimiter: string): readonly string[] {
  if (width === 1) return [text];
  const headings = text.replace(/^(columns?|fields|format)\s*[:=]\s*/i, "");
  const readings: (readonly string[])[] = [delimiter, ",", ";", "\t"]
    .filter((mark) => mark !== " ")
    .map((mark) => splitLine(headings, mark));
  readings.push(withUnitsJoined(splitLine(headings, " "), width));
  return readings.find((cells) => cells.length === width) ?? [];
}

/** Between blanks, "V (meV)", "V / meV", "V in meV" and "V meV" are each one heading. */
function withUnitsJoined(words: readonly string[], width: number): readonly string[] {
  if (width === 1) return [words.join(" ")];
  if (words.length > 20 * width || words.every((word) => BRACKETED.test(word))) return words;
  const joinedBy = (
    cells: readonly string[],
    belongs: (last: string, word: string) => boolean,
  ): readonly string[] => {
    if (cells.length <= width) return cells;
    const joined: string[] = [];
    for (const word of cells) {
      const last = joined.at(-1);
      if (last !== undefined && belongs(last, word)) joined[joined.length - 1] += ` ${word}`;
      else joined.push(word);
    }
    return joined;
  };
  const marked = joinedBy(
    words,
    (last, word) => /^([([{（/]|in$)/.test(word) || /([([{（][^)\]}）]*|\/| in)$/.test(last),
  );
  const bare = joinedBy(marked, (_, word) => namesUnit(word));
  return bare.length === width ? bare : words;
}
