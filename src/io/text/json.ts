import type { Node } from "jsonc-parser";
import { InputError } from "../../linalg/errors.js";
import { plainDecimal } from "./decimal.js";
import { decodeText, quote } from "./decode.js";

/** A string, with its colon if it is a key; a brace; or a bare word or number. */
const TOKEN = /("[^"\\\n]*(?:\\.[^"\\\n]*)*")(\s*:)?|[{}]|[\w.+\-−]+|\u00a0/g;

/** Where the object begins, after any lines of title or comment; −1 if none does. */
export function jsonStart(text: string): number {
  const start = text.search(/^[^\S\n]*\{\s*("|\}|$)/m);
  return start >= 0 && !/^[^\S\n]*["[]/m.test(text.slice(0, start)) ? start : -1;
}

export interface JsonDocument {
  readonly value: unknown;
  /** The line of a field, in any letter case; of its nearest parent if it is absent. */
  lineOf(path: readonly PropertyKey[]): Promise<number>;
}

/**
 * Reads JSON as people save it: in any encoding, under a title, with numbers as Fortran spells them
 * and literals in any letter case. A key that is given twice is refused.
 */
export function readJson(bytes: Uint8Array, name: string): JsonDocument {
  const saved = decodeText(bytes, name);
  const start = Math.max(0, jsonStart(saved));
  const body = saved.slice(0, start).replace(/[^\n]/g, "") + saved.slice(start);
  const fail = (line: number, message: string): never => {
    throw new InputError(`${name}, line ${line}: ${message}`);
  };

  const openObjects: Set<string>[] = [];
  const text = body.replace(TOKEN, (token, string?: string, colon?: string, offset = 0) => {
    if (token === "{") openObjects.push(new Set());
    if (token === "}") openObjects.pop();
    if (string && colon) {
      const keys = openObjects.at(-1);
      if (keys?.has(string))
        fail(lineAt(body, offset), `the key ${quote(string.slice(1, -1))} is given twice`);
      keys?.add(string);
    }
    if (/^(true|false|null)$/i.test(token)) return token.toLowerCase();
    // Leading zeros stay an error: [0,05] may hold a decimal comma.
    const number = /^0\d/.test(token) ? NaN : Number(plainDecimal(token));
    return Number.isFinite(number) ? String(number) : token.replace(/^\u00a0$/, " ");
  });
  try {
    return { value: JSON.parse(text), lineOf: (path) => fieldLine(text, path) };
  } catch (error) {
    const { message } = error as SyntaxError;
    const cause = message
      .replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "")
      .replace(/\p{C}/gu, "?");
    return fail(faultLine(text, message), `not valid JSON: ${cause}`);
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

async function fieldLine(text: string, path: readonly PropertyKey[]): Promise<number> {
  const { parseTree } = await import("jsonc-parser");
  let node = parseTree(text);
  let offset = node?.offset ?? 0;
  for (const key of path) {
    const isKey = ({ children }: Node): boolean =>
      String(children?.[0].value).toLowerCase() === String(key).toLowerCase();
    node =
      typeof key === "number" ? node?.children?.[key] : node?.children?.find(isKey)?.children?.[1];
    offset = node?.offset ?? offset;
  }
  return lineAt(text, offset);
}

/** Where the parser's message gives no position, the shortest prefix with that fault does. */
function faultLine(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message);
  if (position) return lineAt(text, Number(position[1]));
  const hasFault = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      return (error as SyntaxError).message.startsWith("Unexpected token");
    }
  };
  let [sound, faulty] = [0, text.trimEnd().length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    if (hasFault(middle)) faulty = middle;
    else sound = middle;
  }
  return lineAt(text, sound);
}
