import { InputError } from "../../support/errors.js";
import { requireHeap } from "../../support/platform/memory.js";
import { quote } from "../../support/quote.js";
import { decodeText, plainDecimal } from "../../support/text.js";
import { lineAt } from "./decode.js";

/** A string, a bare word that is no number as JSON spells one, or what a web page adds. */
const WORD =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?<![\w.+\-−])(?!-?\d+(?:\.\d+)?(?:e[+-]?\d+)?[\s,\]}])[\w.+\-−]+|\u00a0|```/gi;
const MAX_DEPTH = 100;
const MAX_KEYS = 10_000;
/** What a value and a container take of the heap in a built model, by the sign that brings each. */
const HEAP_BYTES = { ",": 80, ":": 80, "[": 500, "{": 500 };

/** Where the object begins, after any lines of title or comment; −1 if none does. */
export function jsonStart(text: string): number {
  const start = text.search(/^[^\S\n]*\{\s*("|\}|$)/m);
  return start >= 0 && !/^[^\S\n]*["[]/m.test(text.slice(0, start)) ? start : -1;
}

export interface JsonDocument {
  readonly value: unknown;
  /** The line of a field, in any letter case; of its nearest parent if it is absent. */
  lineOf(path: readonly PropertyKey[]): number;
}

/**
 * Reads JSON as people save it: under a title, with numbers as Fortran spells them and literals in
 * any letter case. A key that is given twice is refused.
 */
export async function readJson(bytes: Uint8Array, name: string): Promise<JsonDocument> {
  const { visit, printParseErrorCode } = await import("jsonc-parser");
  const saved = decodeText(bytes, name);
  let heap = 4 * saved.length;
  for (const [sign, cost] of Object.entries(HEAP_BYTES)) {
    for (let at = 0; (at = saved.indexOf(sign, at) + 1) > 0;) heap += cost;
  }
  requireHeap(heap, `${name}: this model`);

  const start = Math.max(0, jsonStart(saved));
  const text = "\n".repeat(lineAt(saved, start) - 1) + saved.slice(start).replace(WORD, respelled);
  const fail = (offset: number, message: string): never => {
    throw new InputError(`${name}, line ${lineAt(text, offset)}: ${message}`);
  };
  const open: Set<string>[] = [];
  const begin = (at: number): void => {
    if (open.push(new Set()) > MAX_DEPTH)
      fail(at, `brackets are nested more than ${MAX_DEPTH} deep`);
  };
  const end = (): unknown => open.pop();
  const onObjectProperty = (key: string, at: number): void => {
    const keys = open[open.length - 1];
    if (keys.has(key)) fail(at, `the key ${quote(key)} is given twice`);
    if (keys.add(key).size > MAX_KEYS) fail(at, `an object has more than ${MAX_KEYS} keys`);
  };
  const onError = (
    code: Parameters<typeof printParseErrorCode>[0],
    at: number,
    length: number,
  ): void => {
    const cause = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    fail(
      at,
      `not valid JSON: ${cause}, at ${length ? quote(text.slice(at, at + length)) : "its end"}`,
    );
  };
  const brackets = { onObjectBegin: begin, onArrayBegin: begin, onObjectEnd: end, onArrayEnd: end };
  visit(text, { ...brackets, onObjectProperty, onError }, { disallowComments: true });

  const lineOf = (path: readonly PropertyKey[]): number => {
    const fold = (key: PropertyKey): string => String(key).toLowerCase();
    let [depth, offset] = [-1, 0];
    const meet = (at: number, here: readonly PropertyKey[]): void => {
      if (here.length <= depth || here.length > path.length) return;
      if (here.every((key, k) => fold(key) === fold(path[k]))) [depth, offset] = [here.length, at];
    };
    visit(text, {
      onObjectBegin: (at, _length, _line, _column, pathOf) => meet(at, pathOf()),
      onArrayBegin: (at, _length, _line, _column, pathOf) => meet(at, pathOf()),
      onLiteralValue: (_value, at, _length, _line, _column, pathOf) => meet(at, pathOf()),
    });
    return lineAt(text, offset);
  };
  return { value: JSON.parse(text), lineOf };
}

function respelled(word: string): string {
  if (word[0] === '"') return word;
  if (/^(true|false|null)$/i.test(word)) return word.toLowerCase();
  // Leading zeros stay an error: [0,05] may hold a decimal comma.
  const number = /^0\d/.test(word) ? NaN : Number(plainDecimal(word));
  return Number.isFinite(number) ? String(number) : word.replace(/^(\u00a0|```)$/, " ");
}
