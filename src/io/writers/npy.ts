import { InputError } from "../../support/errors.js";
import { viewOf } from "../bytes/source.js";
import { flatten, type Field } from "../field.js";

const CHUNK_VALUES = 2 ** 15;

export function requireShape(count: number, shape: readonly number[]): void {
  if (typeof shape?.every !== "function") {
    throw new InputError(`a shape must be a list of lengths, got ${JSON.stringify(shape)}`);
  }
  if (!shape.every(Number.isInteger) || shape.reduce((a, b) => a * b, 1) !== count) {
    throw new InputError(`${count} values do not fill the shape [${shape.join(", ")}]`);
  }
}

/** An array as a NumPy file of float64 or complex128, in chunks. `shape` replaces its own. */
export function* encodeNpy(field: Field, shape?: readonly number[]): Iterable<Uint8Array> {
  const { re, im, shape: ownShape } = flatten(field);
  shape ??= ownShape;
  requireShape(re.length, shape);
  yield header(im ? "<c16" : "<f8", shape);
  const width = im ? 16 : 8;
  for (let start = 0; start < re.length; start += CHUNK_VALUES) {
    const count = Math.min(CHUNK_VALUES, re.length - start);
    const chunk = new Uint8Array(width * count);
    const view = viewOf(chunk);
    for (let k = 0; k < count; k++) {
      view.setFloat64(width * k, re[start + k], true);
      if (im) view.setFloat64(width * k + 8, im[start + k], true);
    }
    yield chunk;
  }
}

/** Version 1.0: ten bytes, then a Python dictionary padded so that the data start on 64 bytes. */
function header(dtype: string, shape: readonly number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const dictionary = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const length = 64 * Math.ceil((11 + dictionary.length) / 64) - 10;
  const lengthBytes = String.fromCharCode(length & 255, length >> 8);
  const text = `\x93NUMPY\x01\x00${lengthBytes}${dictionary.padEnd(length - 1)}\n`;
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}
