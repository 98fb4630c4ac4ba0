import { requireHeap } from "../../support/platform/memory.js";
import { ERROR_CELL } from "./cells.js";
import { lineAt } from "./decode.js";

/** A title or a comment. */
export interface Remark {
  readonly line: number;
  readonly text: string;
  readonly isTitle?: boolean;
}

/** A quoted cell that spans lines, or all from a comment's sign to the end of its line. */
const MARKED =
  /(?<![^\n,;\t|])"[^"\n]*(?:""[^"\n]*)*\n[^"]*(?:""[^"]*)*"|((?:[#%!]|\/\/|```)[^\n]*)/g;
/** An error cell, or the hashes of a column too narrow for its number, and then more cells. */
const NO_COMMENT = new RegExp(
  String.raw`^(${ERROR_CELL} *($|[^\p{L} ])|#{3,}[,;\t][\d+\-−.#])`,
  "u",
);
/** What may stand before a comment: blanks, or a row of numbers. 1.#INF is one word. */
const BEFORE = /^\s*$|^[\s\d.,;|/+\-−ed"]*(\d|[\d."][,;]?\s)\s*$/i;
const HEAP_BYTES = 200;

/** A line of complex numbers or of any other cells, up to its comment. */
export function upToComment(line: string): string {
  const at = line.search(/[%#!]|^```/);
  const isCell = at < 0 || NO_COMMENT.test(line.slice(at)) || /^\.#/.test(line.slice(at - 1));
  return isCell ? line : line.slice(0, at);
}

/**
 * A table's text without its comments, on the same lines, and their words. `isData` may claim a
 * line that seems to have one.
 */
export function withoutComments(
  text: string,
  name: string,
  isData?: (line: string) => boolean,
): { text: string; comments: Remark[] } {
  const pieces: string[] = [];
  const comments: Remark[] = [];
  let [copied, line] = [0, 1];
  for (const { 1: rest, index } of text.matchAll(MARKED)) {
    if (rest === undefined || NO_COMMENT.test(rest)) continue;
    const before = text.slice(text.lastIndexOf("\n", index) + 1, index);
    // A sign of percent after a number belongs to it.
    const follows = BEFORE.test(before) && !(rest[0] === "%" && /\d/.test(before));
    if (!follows || isData?.(before + rest)) continue;
    line += lineAt(text, index, copied) - 1;
    const count = pieces.push(text.slice(copied, index));
    if (count % 2 ** 16 === 0) requireHeap(HEAP_BYTES * count, `${name}: its text`);
    copied = index + rest.length;
    const words = rest.slice(0, 10_000).replace(/^```.*|^[\s#%!/]+/, "");
    if (/[\p{L}\d]/u.test(words)) comments.push({ line, text: words.trim() });
  }
  return { text: pieces.join("") + text.slice(copied), comments };
}
