import { decodeText, plainDecimal } from "../../../support/text.js";
import type { Crystal } from "../../../electronic/system/crystal.js";
import { InputError } from "../../../support/errors.js";
import { quote } from "../../../support/quote.js";
import { ANGSTROMS_PER_BOHR } from "../../../support/units/length.js";
import { readAll, type Source } from "../../bytes/source.js";
import { LIMITS } from "../../limits.js";
import { readKpointPath } from "./kpoint-path.js";

interface Line {
  readonly place: string;
  readonly words: string[];
}

function textOf(source: Source): string {
  return decodeText(readAll(source, LIMITS.documentBytes), source.name);
}

/** The lines that hold anything, in lower case, with "=", ":" and "," as blanks. */
function linesOf(source: Source, whole = textOf(source)): Line[] {
  return whole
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

/** What a .win file says of its run. */
export interface Win {
  readonly name: string;
  /** In ångström. Throws an InputError if the block is faulty. */
  readonly vectors: () => number[][] | undefined;
  /** Throws an InputError if the block is faulty. */
  readonly path: () => Crystal["suggestedPath"];
  readonly spinors: boolean;
  /** The run is of one channel of a calculation with spin. */
  readonly isChannel: boolean;
  readonly gammaOnly: boolean;
  /** _centres.xyz was wrapped into the home cell, and H was not. */
  readonly wrapsCentres: boolean;
  /** H's orbitals were moved to other cells, and the centres were not. */
  readonly movesOrbitals: boolean;
}

/** Wannier90 looks for its words within a line, so "bohrs" and "end_unit_cell_cart" count. */
export function readWin(source: Source): Win {
  const text = textOf(source);
  const lines = linesOf(source, text);
  const valueOf = (keyword: string): string | undefined =>
    lines
      .find(({ words }) => words[0] === keyword)
      ?.words.slice(1)
      .join(" ");
  const isTrue = (keyword: string): boolean => valueOf(keyword)?.includes("t") ?? false;

  const isCut = isTrue("bands_plot") && /cut/.test(valueOf("bands_plot_mode") ?? "");
  return {
    name: source.name,
    vectors: () => latticeOf(lines, source.name),
    path: () => readKpointPath(text, source.name),
    spinors: isTrue("spinors"),
    isChannel: /up|down/.test(valueOf("spin") ?? ""),
    gammaOnly: isTrue("gamma_only"),
    wrapsCentres: isTrue("translate_home_cell"),
    movesOrbitals: isCut || isTrue("transport"),
  };
}

function latticeOf(lines: readonly Line[], name: string): number[][] | undefined {
  const [begin, end] = ["begin", "end"].map((mark) =>
    lines.findIndex(
      ({ words }) => words[0].startsWith(mark) && words.join("").includes("unit_cell_cart"),
    ),
  );
  if (begin < 0 && end < 0) return undefined;
  const block = begin < 0 ? [] : lines.slice(begin + 1, Math.max(begin, end));
  const unit = block.length === 4 ? block[0].words.join(" ") : "ang";
  if (block.length < 3 || block.length > 4 || !/ang|bohr/.test(unit)) {
    throw new InputError(
      `${lines[begin]?.place ?? name}: expected a unit_cell_cart block of three vectors, in ang or bohr`,
    );
  }
  const scale = unit.includes("ang") ? 1 : ANGSTROMS_PER_BOHR;
  return block.slice(-3).map((line) => vectorOf(line).map((length) => scale * length));
}

/** From a _centres.xyz file: the centres of the orbitals, which are its atoms named X. */
export function readCentres(source: Source, orbitals: number): number[][] {
  const lines = linesOf(source).filter(({ words }) => words[0] === "x");
  if (lines.length !== orbitals) {
    throw new InputError(`${source.name}: expected ${orbitals} centres, got ${lines.length}`);
  }
  return lines.map(({ place, words }) => vectorOf({ place, words: words.slice(1) }));
}
