import Papa from "papaparse";
import { plainDecimal } from "../../support/text.js";

export interface Row {
  /** Where the row starts in the file, counting from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Why the row does not fit the table, if such rows are kept. */
  readonly problem?: string;
}

/** A spreadsheet's error values, in its several languages: #DIV/0!, #¿NOMBRE?, #N/A, #NV. */
export const ERROR_CELL = String.raw`#(?:[¡¿]?\p{Lu}[\p{Lu}\d/_.]*[!?]|\p{Lu}/\p{Lu}|\p{Lu}+_[\p{Lu}_]+|NV|YOK|HIÁNYZIK|n/a|div/0!)`;
export const MISSING = new RegExp(`^(#?n/?a|nan|null|none|Err:\\d+|#{3,}|${ERROR_CELL})$`, "iu");
export const NON_FINITE = /^[+\-−]?(inf|infinity|∞|nan)$/i;
export const COMMA_DECIMAL = /^[+\-−]?\d*,\d+([ed][+-]?\d+)?$/i;
/** 1,234 is either a thousand or one and a bit. */
export const THOUSANDS = /^[+\-−]?[1-9]\d{0,2},\d{3}$/;
const FRACTION = /^[+\-−]?[\d.]+\/[\d.]+$/;

export function looksNumeric(cell: string): boolean {
  return !!plainDecimal(cell) || [COMMA_DECIMAL, NON_FINITE, FRACTION].some((n) => n.test(cell));
}

/** The first delimiter that cuts a number out of a line; " " stands for any run of blanks. */
export function delimiterOf(line: string): string {
  const cuts = (delimiter: string): boolean =>
    line.includes(delimiter) && splitLine(line, delimiter).some(looksNumeric);
  if (cuts(";")) return ";";
  const isTabbed = cuts("\t") && !/,\t|\t,/.test(line);
  // Columns lined up with blanks and tabs, which may hold decimal commas.
  const words = splitLine(line, " ");
  if (words.length > 1 && words.every(looksNumeric)) {
    return isTabbed && !/\t\t|^\t|\S +\S/.test(line) ? "\t" : " ";
  }
  return isTabbed ? "\t" : ([",", "|"].find(cuts) ?? " ");
}

export function splitLine(line: string, delimiter: string): string[] {
  if (!line.includes('"'))
    return delimiter === " " ? (line.match(/\S+/g) ?? []) : line.split(delimiter).map(tidied);
  if (delimiter !== " ") return Papa.parse<string[]>(line, { delimiter }).data[0].map(tidied);
  return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
}

/** Papa keeps the quotes of a cell that a blank sets off from its delimiter. */
export function tidied(cell: string): string {
  return (cell[0] === " " ? cell.replace(/^ +"([^"]*)" *$/, "$1") : cell).trim();
}

/** The width without the empty cells that spreadsheets leave at the end. */
export function filledWidth({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}
