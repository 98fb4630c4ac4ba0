import { InputError } from "../../../linalg/errors.js";
import { readAll, type Source } from "../../bytes/source.js";
import { LIMITS } from "../../limits.js";
import { plainDecimal } from "../../text/decimal.js";
import { decodeText, quote } from "../../text/decode.js";

/** In ångström (CODATA 2018). */
const BOHR = 0.529177210903;

interface Line {
  readonly place: string;
  readonly words: string[];
}

/** The lines that hold anything, in lower case, with "=", ":" and "," as blanks. */
function linesOf(source: Source): Line[] {
  return decodeText(readAll(source, LIMITS.documentBytes), source.name)
    .toLowerCase()
    .split("\n")
    .map((text, k) => ({
      place: `${source.name}, line ${k + 1}`,
      words: text.replace(/[!#].*/, "").match(/[^\s=:,]+/g) ?? [],
    }))
    .filter(({ words }) => words.length > 0);
}

function vectorOf({ place, words }: Line): number[] {
  const vector = words.map((word) => Number(plainDecimal(word)));
  if (vector.length === 3 && vector.every(Number.isFinite)) return vector;
  throw new InputError(`${place}: expected three coordinates, got ${quote(words.join(" "))}`);
}

/** From a .win file: the lattice vectors in ångström, and whether the orbitals are spinors. */
export function readWin(source: Source): { vectors: number[][]; spinors: boolean } {
  const lines = linesOf(source);
  const [begin, end] = ["begin", "end"].map((mark) =>
    lines.findIndex(({ words }) => words.join("") === `${mark}unit_cell_cart`),
  );
  const block = begin < 0 ? [] : lines.slice(begin + 1, Math.max(begin, end));
  const unit = /^(bohr|ang)/.test(block[0]?.words[0]) ? block.shift()?.words[0] : "ang";
  if (block.length !== 3) {
    const place = lines[begin]?.place ?? source.name;
    throw new InputError(`${place}: expected a unit_cell_cart block of three vectors`);
  }
  const scale = unit === "bohr" ? BOHR : 1;
  return {
    vectors: block.map((line) => vectorOf(line).map((length) => scale * length)),
    spinors: lines.some(({ words }) => words[0] === "spinors" && /^\.?t/.test(words[1])),
  };
}

/** From a _centres.xyz file: the centres of the orbitals, which are its atoms named X. */
export function readCentres(source: Source, orbitals: number): number[][] {
  const lines = linesOf(source).filter(({ words }) => words[0] === "x");
  if (lines.length !== orbitals) {
    throw new InputError(`${source.name}: expected ${orbitals} centres, got ${lines.length}`);
  }
  return lines.map(({ place, words }) => vectorOf({ place, words: words.slice(1) }));
}
