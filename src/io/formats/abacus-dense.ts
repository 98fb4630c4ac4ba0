import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { head, type Source } from "../bytes/source.js";
import type { Input } from "../input.js";
import { asUtf8 } from "../text/decode.js";
import { fieldsOf, Scanner } from "../text/scanner.js";
import { abacusScanner } from "./abacus-header.js";
import { EntryList } from "./entry-list.js";
import { mirrorTriangle } from "./mirror.js";
import { hasPartner, partnerOf } from "./partners.js";
import type { Report } from "./report.js";

/** Up to version 3.10 one number counts both the k-points and the channels. */
const NUMBERED = /(?<=data-)\d+(?=-H)/i;
/** Later: hk2s1_nao.txt or hks1k2_nao.txt, with either number absent where there is no choice. */
const NAMED = /^hk(\d*)(?:s(\d+))?(?:k(\d+))?(?=(g\d+)?_nao)/i;
const ROWS_LINE = /^\s*#\s*rows\s+(\d+)\s*$/i;
/** More than the text of any value. */
const VALUE_BYTES = 64;

/** Whether a text with these first lines is an upper triangle: n and n values, then n − 1, … */
export function isAbacusDense(source: Source, lines: readonly string[]): boolean {
  const top = lines.slice(0, 20);
  if (top.some((line) => /^\s*#\s*gamma\s+only\s/i.test(line))) {
    return top.some((line) => ROWS_LINE.test(line));
  }
  const at = top.findIndex((line) => /^\s*\d+\s+[-+(\d]/.test(line));
  if (at < 0) return false;
  const [count, ...values] = fieldsOf(top[at]);
  const isNamed = /data-\d+-[HS][^/\\]*$|[hs]k[^/\\]*_nao[^/\\]*$/i.test(source.name);
  const size = Number(count);
  if (!isNamed && (size < 2 || !values.some((value) => value.includes(".")))) return false;
  if (values.length > size) return false;
  const sample = head(asUtf8(source), Math.min(2 * VALUE_BYTES * size + 2 ** 14, 2 ** 24));
  const [first, second = []] = new TextDecoder()
    .decode(sample)
    .split(/\r\n?|\n/)
    .slice(at)
    .map(fieldsOf)
    .filter((fields) => fields.length > 0);
  return first.length === size + 1 && second.length === size - 1;
}

/** Reads the H(k) or S(k) of ABACUS's out_mat_hs. */
export async function readAbacusDense(
  input: Input,
  report: Report,
  isMain: boolean,
): Promise<Hamiltonian> {
  const matrix = readTriangle(input.source, report);
  const system = { matrix, unit: "rydberg", dense: true } as const;
  if (!isMain) return system;
  const [, before, channel, after] = NAMED.exec(input.path.replace(/^.*[/\\]/, "")) ?? [];
  const has = (part: RegExp, ...others: string[]): boolean =>
    hasPartner(
      input,
      others.map((other) => [part, other]),
    );

  const isPair =
    has(NUMBERED, "1") && !has(NUMBERED, "2") && (!matrix.im || (await sharesOverlap(input)));
  const isOfMany =
    before || after
      ? has(/(?<=k)\d+/i, Number(before || after) === 1 ? "2" : "1")
      : !isPair && has(NUMBERED, "0") && has(NUMBERED, "1");
  if (isOfMany) {
    throw new InputError(
      `${input.source.name} is one k-point of several, whose weights the files do not give. For ` +
        "the crystal, read H(R) (out_mat_hs2); for this k-point alone, copy its H and S to a folder of their own",
    );
  }
  if (isPair || channel === "2" || (channel === "1" && has(/(?<=s)1/i, "2"))) {
    report.singleSpin(`${input.source.name} is one spin channel of two`);
    return { ...system, spin: "channel" };
  }
  if (channel !== "4" && channel !== "12") return system;
  report.singleSpin(`${input.source.name} is of spinors`);
  return { ...system, spin: "spinors" };
}

/** Two channels at one k-point have one overlap, and two k-points do not. */
async function sharesOverlap(input: Input): Promise<boolean> {
  const [first, second] = await Promise.all(
    ["0-S", "1-S"].map(async (name) => {
      const other = await partnerOf(input, [[/(?<=data-)\d+-H/i, name]]);
      const matrix = other && readTriangle(other.source);
      return matrix && [matrix.columns, matrix.re, matrix.im].join(";");
    }),
  );
  return first !== undefined && first === second;
}

/** Whether a complex S is that of spinors: each orbital's row twice in turn, with no spin flip. */
export function isOverlapOfSpinors(overlap: SparseMatrix): boolean {
  const { size, rowStart, columns, re, im } = overlap;
  if (!im || size % 2 === 1) return false;
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const twin = (i ^ columns[e]) & 1 ? -1 : findEntry(overlap, i ^ 1, columns[e] ^ 1);
      if (Math.hypot(re[e] - (re[twin] ?? 0), im[e] - (im[twin] ?? 0)) > 1e-10) return false;
    }
  }
  return true;
}

function readTriangle(source: Source, report?: Report): SparseMatrix {
  const { scanner, complex } = abacusScanner(source);
  const stated = statedRows(scanner);
  const size = stated ?? scanner.seek("the number of rows").integer("the number of rows", 1);
  scanner.expect((size * (size + 1)) / 2, `a triangle of ${size} rows`);
  report?.size(scanner.place, size, 0);
  const entries = new EntryList(scanner.place, size, complex);
  for (let row = 0; row < size; row++) {
    const what = `one of the ${size - row} values of row ${row + 1}`;
    scanner.seek(what);
    if (stated !== undefined) {
      if (fieldsOf(scanner.peekLine()).join(" ").toLowerCase() !== `row ${row + 1}`) {
        scanner.fail(`expected "Row ${row + 1}"`);
      }
      scanner.skipLine();
    }
    for (let column = row; column < size; column++) {
      // Only the rows that have a heading may wrap.
      if (stated !== undefined) scanner.seek(what);
      entries.addNonzero(row, column, scanner.number(what), complex ? scanner.number(what) : 0);
    }
    scanner.endLine(`the ${size - row} values of row ${row + 1}`);
  }
  scanner.finish(
    `its ${size} rows; copy one ionic step to a file of its own`,
    report?.warn ?? (() => undefined),
  );
  return mirrorTriangle(entries.toMatrix(), "hermitian");
}

/** Moves past titles and comments, to the first row, and returns the size if they state it. */
function statedRows(scanner: Scanner): number | undefined {
  let rows;
  while (scanner.atLineEnd() || !/^(\d+\s|row\s+1\s*$)/i.test(scanner.peekLine())) {
    rows = ROWS_LINE.exec(scanner.peekLine())?.[1] ?? rows;
    if (!scanner.skipLine()) break;
  }
  if (Number(rows) === 0) scanner.fail("expected at least one row, got 0");
  return rows === undefined ? undefined : Number(rows);
}
