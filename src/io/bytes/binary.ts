import { InputError } from "../../support/errors.js";
import { viewOf, type Source } from "./source.js";

/** How numbers of one type are stored. */
export interface NumberType {
  readonly bytes: number;
  readonly get: (view: DataView, at: number, littleEndian: boolean) => number;
}

export const INT32: NumberType = { bytes: 4, get: (view, at, little) => view.getInt32(at, little) };
export const INT64: NumberType = {
  bytes: 8,
  get: (view, at, little) =>
    view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 +
    view.getUint32(at + (little ? 0 : 4), little),
};
export const FLOAT64: NumberType = {
  bytes: 8,
  get: (view, at, little) => view.getFloat64(at, little),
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

  bytes(length: number, what: string): Uint8Array {
    this.expect(length, what);
    const bytes = new Uint8Array(length);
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

  /** Visits the next `count` numbers without holding them all. */
  each(
    type: NumberType,
    count: number,
    what: string,
    visit: (value: number, index: number) => void,
  ): void {
    this.expect(count * type.bytes, what);
    for (let start = 0; start < count; start += BATCH) {
      const length = Math.min(BATCH, count - start);
      const view = viewOf(this.bytes(length * type.bytes, what));
      for (let k = 0; k < length; k++) {
        visit(type.get(view, k * type.bytes, this.littleEndian), start + k);
      }
    }
  }

  numbers(type: NumberType, count: number, what: string): Float64Array {
    this.expect(count * type.bytes, what);
    const numbers = new Float64Array(count);
    this.each(type, count, what, (value, k) => (numbers[k] = value));
    return numbers;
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
