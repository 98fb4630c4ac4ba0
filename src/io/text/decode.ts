import { encodingOf } from "../../support/text.js";
import { hasSignature, head, type Source } from "../bytes/source.js";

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
