/** The shortest decimal that reads back as the same double, in a spelling that NumPy takes. */
export function exactDecimal(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  if (Number.isNaN(value)) return "nan";
  return value > 0 ? "inf" : "-inf";
}

/** Lines gathered into chunks of UTF-8, so that no file is ever one string. */
export function* inChunks(lines: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  for (const line of lines) {
    text += line;
    if (text.length < 2 ** 16) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}
