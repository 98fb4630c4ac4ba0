import { InputError } from "../../support/errors.js";
import { toFill } from "../../support/platform/memory.js";
import type { Source } from "./source.js";

/** How numbers of one type are stored. */
export interface NumberType {
  readonly bytes: number;
  readonly get: (view: DataView, at: number, littleEndian: boolean) => number;
  /** The array that holds them as they are, if they are little-endian. */
  readonly array?: new (buffer: ArrayBuffer) => ArrayLike<number>;
}

export const INT32: NumberType = {
  bytes: 4,
  get: (view, at, little) => view.getInt32(at, little),
  array: Int32Array,
};
export const INT64: NumberType = {
  bytes: 8,
  get: (view, at, little) =>
    view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 +
    view.getUint32(at + (little ? 0 : 4), little),
};
export const FLOAT64: NumberType = {
  bytes: 8,
  get: (view, at, little) => view.getFloat64(at, little),
  array: Float64Array,
};

const BATCH = 2 ** 13;

/** Reads a binary source from front to back. `what` names the thing read, for messages. */
export class BinaryReader {
  littleEndian = true;
  private offset = 0;
  private rest: Uint8Array = new Uint8Array();
  private readonly chunks: Iterator<Uint8Array>;

  constructor(readonly source: Source) {
    this.chunks = source.chunks()[Symbol.iterator]();
  }

  /** Refuses a header that promises `length` more bytes than there can be. */
  expect(length: number, what: string): void {
    if (this.offset + length <= this.source.maxLength) return;
    this.fail(
      `${what} would take ${length} bytes, more than the file can hold; it is damaged or cut short`,
    );
  }

  bytes(length: number, what: string): Uint8Array<ArrayBuffer> {
    this.expect(length, what);
    const bytes = toFill(Uint8Array, length) as Uint8Array<ArrayBuffer>;
    for (let filled = 0; filled < length;) {
      if (!this.hasMore()) this.fail(`the file ends within ${what}`);
      const part = this.rest.subarray(0, length - filled);
      bytes.set(part, filled);
      filled += part.length;
      this.offset += part.length;
      this.rest = this.rest.subarray(part.length);
    }
    return bytes;
  }

  /** Visits the next `count` numbers an even number at a time, without holding them all. */
  batches(
    type: NumberType,
    count: number,
    what: string,
    visit: (values: ArrayLike<number>, first: number) => void,
  ): void {
    this.expect(count * type.bytes, what);
    for (let first = 0; first < count; first += BATCH) {
      const length = Math.min(BATCH, count - first);
      const { buffer } = this.bytes(length * type.bytes, what);
      if (type.array && this.littleEndian) {
        visit(new type.array(buffer), first);
        continue;
      }
      const [view, values] = [new DataView(buffer), new Float64Array(length)];
      for (let k = 0; k < length; k++)
        values[k] = type.get(view, k * type.bytes, this.littleEndian);
      visit(values, first);
    }
  }

  numbers(type: NumberType, count: number, what: string): Float64Array {
    this.expect(count * type.bytes, what);
    if (type === FLOAT64 && this.littleEndian)
      return new Float64Array(this.bytes(8 * count, what).buffer);
    const numbers = toFill(Float64Array, count);
    this.batches(type, count, what, (values, first) => numbers.set(values, first));
    return numbers;
  }

  /** Of 32 bits, little-endian. */
  integers(count: number, what: string): Int32Array {
    return new Int32Array(this.bytes(4 * count, what).buffer);
  }

  /** Requires the end of the data. That also verifies the checksum of a compressed source. */
  finish(): void {
    if (this.hasMore()) this.fail("the file goes on after all that its header promises");
  }

  fail(message: string): never {
    throw new InputError(`${this.source.name}, byte ${this.offset}: ${message}`);
  }

  hasMore(): boolean {
    while (this.rest.length === 0) {
      const next = this.chunks.next();
      if (next.done) return false;
      this.rest = next.value;
    }
    return true;
  }
}
