// A frame is its header's length (4 bytes, little-endian), the header as JSON, and then the raw
// buffers whose lengths the header lists.
import { InputError } from "../../support/errors.js";
import { requireMemory, toFill } from "../../support/platform/memory.js";

export interface Frame {
  readonly header: Readonly<Record<string, unknown>>;
  readonly buffers: readonly Uint8Array[];
}

/** Any four characters of text read as a longer length, so stray text is refused at once. */
const LONGEST_HEADER = 2 ** 27;

/** The pieces to write, in order. No buffer is copied. */
export function encodeFrame({ header, buffers }: Frame): Uint8Array[] {
  const lengths = buffers.map(({ byteLength }) => byteLength);
  const text = new TextEncoder().encode(JSON.stringify({ ...header, buffers: lengths }));
  const head = new Uint8Array(4 + text.length);
  new DataView(head.buffer).setUint32(0, text.length, true);
  head.set(text, 4);
  return [head, ...buffers];
}

/** The frames of a stream. Each buffer has its own memory, aligned for any type of number. */
export async function* readFrames(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Frame> {
  let parser = parseFrame();
  let step = parser.next();
  let [filled, isInsideFrame] = [0, false];
  for await (const chunk of chunks) {
    for (let used = 0; !step.done;) {
      const piece = chunk.subarray(used, used + step.value.length - filled);
      step.value.set(piece, filled);
      used += piece.length;
      filled += piece.length;
      isInsideFrame ||= piece.length > 0;
      if (filled < step.value.length) break;
      filled = 0;
      step = parser.next();
      if (step.done) {
        yield step.value;
        isInsideFrame = false;
        step = (parser = parseFrame()).next();
      }
    }
  }
  if (isInsideFrame) throw notAFrame("it ends inside one");
}

/** Yields each array that must be filled before it can go on. */
function* parseFrame(): Generator<Uint8Array, Frame> {
  const prefix = new Uint8Array(4);
  yield prefix;
  const length = new DataView(prefix.buffer).getUint32(0, true);
  if (length > LONGEST_HEADER) throw notAFrame(`a header cannot have ${length} bytes`);
  const text = new Uint8Array(length);
  yield text;

  const { buffers: lengths = [], ...header } = parseHeader(text);
  if (!Array.isArray(lengths) || !lengths.every((n) => Number.isSafeInteger(n) && n >= 0)) {
    throw notAFrame('"buffers" must list lengths in bytes');
  }
  const buffers = lengths.map((bytes: number) => {
    requireMemory(bytes, "an array of the request");
    return toFill(Uint8Array, bytes);
  });
  for (const buffer of buffers) yield buffer;
  return { header, buffers };
}

function parseHeader(text: Uint8Array): Record<string, unknown> {
  let header;
  try {
    header = JSON.parse(new TextDecoder().decode(text));
  } catch {
    throw notAFrame("a header is not JSON");
  }
  if (!Number.isSafeInteger(header?.id)) throw notAFrame('a header has no whole number as "id"');
  return header;
}

function notAFrame(reason: string): InputError {
  return new InputError(`the input is not a stream of frames: ${reason}`);
}
