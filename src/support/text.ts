/** Bytes as text, and text as numbers. */
import { InputError } from "./errors.js";
import { requireHeap } from "./platform/memory.js";

/** What a byte that is no text becomes. It spoils only the word in which it stands. */
export const NOT_TEXT = "\ufffd";

/** UTF-8, unless a byte-order mark says otherwise. */
export function encodingOf(start: Uint8Array, name: string): string {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  if (!/^\0?[\t-~]\0[\t-~]\0/.test(String.fromCharCode(...start.subarray(0, 5)))) return "utf-8";
  throw new InputError(`${name} is not UTF-8, and has no byte-order mark; save it as UTF-8`);
}

/** The text of a file, without its byte-order mark. Every line ends in "\n". */
export function decodeText(bytes: Uint8Array, name: string): string {
  // Twice the text is alive while its line ends change, at up to two bytes a character.
  requireHeap(4 * bytes.length, `${name}: its text`);
  const text = new TextDecoder(encodingOf(bytes, name)).decode(bytes);
  // Fixed patterns are replaced without a record of every match on the heap.
  return text
    .replace(/\r\r\n/g, "\n")
    .replace(/\r\n/g, "\n")
    .replace(/\r/g, "\n");
}

/** What `Number` reads as it stands. */
const ORDINARY = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;
const PLAIN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+))?$/i;
/** Fortran drops the letter from a three-digit exponent: 1.0-100. */
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;

/** `text` in the spelling that `Number` reads, or undefined if it is no decimal number. */
export function plainDecimal(text: string): string | undefined {
  if (ORDINARY.test(text)) return text;
  const ascii = text.replaceAll("\u2212", "-");
  const match = PLAIN.exec(ascii) ?? BARE_EXPONENT.exec(ascii);
  if (!match) return undefined;
  return match[2] === undefined ? match[1] : `${match[1]}e${match[2]}`;
}
