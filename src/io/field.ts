import type { NdArray } from "ndarray";
import type { Values } from "../linalg/complex.js";
import { InputError } from "../support/errors.js";

/** Numbers to write or draw: an ndarray such as a density, a flat list, or `{ re, im }`. */
export type Field = NdArray<Float64Array | Float32Array | number[]> | ArrayLike<number> | Values;

/** A field's values in row-major order, with its shape. */
export function flatten(field: Field): Values & { readonly shape: readonly number[] } {
  if (typeof field === "object" && field !== null) {
    if ("re" in field) return { re: field.re, im: field.im, shape: [field.re.length] };
    if ("stride" in field) {
      const { data, shape, stride, offset } = field;
      const re = new Float64Array(field.size).map((_, rest) => {
        let at = offset;
        for (let axis = shape.length - 1; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
          at += stride[axis] * (rest % shape[axis]);
        }
        return data[at];
      });
      return { re, shape };
    }
    if ("length" in field && typeof (field[0] ?? 0) === "number") {
      return { re: Float64Array.from(field), shape: [field.length] };
    }
  }
  throw new InputError("expected an ndarray, a flat list of numbers, or { re, im }");
}
