import { InputError } from "../../support/errors.js";
import { requireHeap } from "../../support/platform/memory.js";
import { hasSignature, head, type Source } from "../bytes/source.js";

/** What a byte that is no text becomes. It spoils only the word in which it stands. */
export const NOT_TEXT = "\ufffd";

/** UTF-8, unless a byte-order mark says otherwise. */
function encodingOf(start: Uint8Array, name: string): string {
  if (hasSignature(start, "\xff\xfe")) return "utf-16le";
  if (hasSignature(start, "\xfe\xff")) return "utf-16be";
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

/** A text source as UTF-8 without a byte-order mark, converted as it streams. */
export function asUtf8(source: Source): Source {
  const start = head(source, 5);
  const encoding = encodingOf(start, source.name);
  if (encoding === "utf-8" && !hasSignature(start, "\xef\xbb\xbf")) return source;
  return {
    ...source,
    *chunks(keep) {
      const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
      for (const chunk of source.chunks(keep)) {
        yield encoder.encode(decoder.decode(chunk, { stream: true }));
      }
      yield encoder.encode(decoder.decode());
    },
  };
}

/** The number of the line that holds `offset`, where that of `from` is 1. */
export function lineAt(text: string, offset: number, from = 0): number {
  let line = 1;
  while ((from = text.indexOf("\n", from) + 1) > 0 && from <= offset) line++;
  return line;
}
