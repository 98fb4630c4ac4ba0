import type { Values } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { requireMemory } from "../../support/platform/memory.js";
import { quote } from "../../support/quote.js";
import { BinaryReader, FLOAT64, INT32, INT64, type NumberType } from "../bytes/binary.js";
import { hasSignature, viewOf, type Source } from "../bytes/source.js";
import { EntryList, squareSize } from "./entry-list.js";
import type { Report } from "./report.js";

export const NPY_SIGNATURE = "\x93NUMPY";

const UINT8: NumberType = { bytes: 1, get: (view, at) => view.getUint8(at) };
const FLOAT32: NumberType = { bytes: 4, get: (view, at, little) => view.getFloat32(at, little) };

/** By NumPy's type code. A complex value is two of these numbers. */
const NUMBER_TYPES: Partial<Record<string, NumberType>> = {
  b1: UINT8,
  u1: UINT8,
  i1: { bytes: 1, get: (view, at) => view.getInt8(at) },
  u2: { bytes: 2, get: (view, at, little) => view.getUint16(at, little) },
  i2: { bytes: 2, get: (view, at, little) => view.getInt16(at, little) },
  u4: { bytes: 4, get: (view, at, little) => view.getUint32(at, little) },
  i4: INT32,
  u8: { bytes: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  i8: INT64,
  f2: { bytes: 2, get: (view, at, little) => halfPrecision(view.getUint16(at, little)) },
  f4: FLOAT32,
  f8: FLOAT64,
  c8: FLOAT32,
  c16: FLOAT64,
};

function halfPrecision(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** A NumPy file with its header read. Its data can then be read once, in one of three ways. */
export class NpyFile {
  readonly shape: readonly number[];
  readonly length: number;
  readonly complex: boolean;
  readonly fortranOrder: boolean;
  private readonly typeCode: string;
  private readonly reader: BinaryReader;

  constructor(source: Source) {
    const reader: BinaryReader = (this.reader = new BinaryReader(source));
    const start = reader.bytes(8, "NumPy's header");
    if (!hasSignature(start, NPY_SIGNATURE)) reader.fail("expected the signature of a .npy file");
    const lengthField = viewOf(reader.bytes(start[6] === 1 ? 2 : 4, "NumPy's header"));
    const header = new TextDecoder().decode(
      reader.bytes(lengthField.getUint16(0, true), "NumPy's header"),
    );

    const dtype = /["']descr["']\s*:\s*["']([<>|=]?)([^"']*)["']/.exec(header);
    const order = /["']fortran_order["']\s*:\s*(True|False)/.exec(header);
    const shape = /["']shape["']\s*:\s*\(((?:\s*\d+L?\s*,)*\s*(?:\d+L?\s*)?)\)/.exec(header);
    if (!dtype || !order || !shape) {
      reader.fail(`expected the header of a plain array of numbers, got ${quote(header)}`);
    }
    reader.littleEndian = dtype[1] !== ">";
    this.typeCode = dtype[2];
    this.complex = this.typeCode.startsWith("c");
    this.fortranOrder = order[1] === "True";
    this.shape = (shape[1].match(/\d+/g) ?? []).map(Number);
    this.length = this.shape.reduce((product, length) => product * length, 1);
  }

  /** Visits the values in the file's own order as it streams past. Each is of so many `parts`. */
  batches(visit: (values: ArrayLike<number>, parts: number) => void): void {
    const parts = this.complex ? 2 : 1;
    this.reader.batches(this.checkedType(), parts * this.length, "the values", (values) =>
      visit(values, parts),
    );
    this.reader.finish();
  }

  /** All the values, in their own type if they are flat 32-bit integers. */
  indices(): Int32Array | Float64Array {
    const { reader } = this;
    if (this.checkedType() !== INT32 || !reader.littleEndian || this.fortranOrder)
      return this.values().re;
    const all = reader.integers(this.length, "the values");
    reader.finish();
    return all;
  }

  /** All the values, in row-major order. */
  values(): Values {
    const type = this.checkedType();
    const { name } = this.reader.source;
    requireMemory((this.complex ? 16 : 8) * this.length, `${name}: ${this.length} values`);
    if (!this.complex && !this.fortranOrder) {
      const re = this.reader.numbers(type, this.length, "the values");
      this.reader.finish();
      return { re };
    }
    const re = new Float64Array(this.length);
    const im = this.complex ? new Float64Array(this.length) : undefined;
    let stored = 0;
    this.batches((values, parts) => {
      for (let k = 0; k < values.length; k += parts, stored++) {
        const index = this.fortranOrder ? this.rowMajorIndex(stored) : stored;
        re[index] = values[k];
        if (im) im[index] = values[k + 1];
      }
    });
    return { re, im };
  }

  /** The content of an array that holds one short ASCII word, as bytes or as Unicode. */
  word(): string {
    const [, kind, letters] = /^([SU])(\d\d?)$/.exec(this.typeCode) ?? [];
    if (!kind) this.reader.fail(`expected a word, got the type ${quote(this.typeCode)}`);
    const bytes = this.reader.bytes(Number(letters) * (kind === "U" ? 4 : 1), "the word");
    this.reader.finish();
    return String.fromCharCode(...bytes.filter((byte) => byte !== 0));
  }

  /** The type of the numbers, once it is clear that the file can hold them all. */
  checkedType(): NumberType {
    const type = Object.hasOwn(NUMBER_TYPES, this.typeCode) && NUMBER_TYPES[this.typeCode];
    if (!type) {
      const found =
        this.typeCode === "O" ? "pickled Python objects" : `the type ${quote(this.typeCode)}`;
      return this.reader.fail(`expected integers or floats of up to 64 bits, got ${found}`);
    }
    const bytes = this.length * type.bytes * (this.complex ? 2 : 1);
    this.reader.expect(bytes, `an array of shape (${this.shape.join(", ")})`);
    return type;
  }

  private rowMajorIndex(columnMajorIndex: number): number {
    let [index, rest] = [0, columnMajorIndex];
    for (const length of this.shape) {
      index = index * length + (rest % length);
      rest = Math.floor(rest / length);
    }
    return index;
  }
}

/** Reads a dense square .npy, keeping only what is not zero. */
export function readNpyMatrix(source: Source, report: Report): SparseMatrix {
  const file = new NpyFile(source);
  const size = squareSize(source.name, file.shape);
  const entries = new EntryList(source.name, size, file.complex);
  report.size(source.name, size, 0);
  let [outer, inner] = [0, 0];
  file.batches((values, parts) => {
    for (let k = 0; k < values.length; k += parts) {
      const im = parts > 1 ? values[k + 1] : 0;
      if (file.fortranOrder) entries.addNonzero(inner, outer, values[k], im);
      else entries.addNonzero(outer, inner, values[k], im);
      if (++inner === size) [outer, inner] = [outer + 1, 0];
    }
  });
  return entries.toMatrix();
}
