// What JSON cannot hold travels as an object with a "$" field.
import ndarray from "ndarray";
import { flatten, type Field } from "../../io/field.js";
import { InputError } from "../../support/errors.js";
import { sharedToFill } from "../../support/platform/memory.js";

const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array };

/** A longer array goes to the main thread in shared memory, which saves two copies. */
const LONG = 2 ** 17;

/** Stands in for the client's function of this number. */
export type RemoteFunction = (number: number) => (...args: unknown[]) => unknown;

/** A value as JSON. Copies of its arrays are appended to `buffers`, and its functions are left out. */
export function encodeValue(value: unknown, buffers: Uint8Array[]): unknown {
  if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0))) {
    return { $: "number", text: value === 0 ? "-0" : String(value) };
  }
  if (typeof value === "function") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => encodeValue(item, buffers));
  if (ArrayBuffer.isView(value)) {
    const list = value as Float64Array;
    return encodeArray(list, [list.length], buffers);
  }
  if ("shape" in value && "stride" in value) {
    return encodeArray(flatten(value as Field).re, value.shape as number[], buffers);
  }
  return mapFields(value, (field) => encodeValue(field, buffers));
}

function encodeArray(list: ArrayLike<number>, shape: number[], buffers: Uint8Array[]): object {
  const Type = list instanceof Int32Array ? Int32Array : Float64Array;
  const data = list.length > LONG ? sharedToFill(Type, list.length) : new Type(list.length);
  data.set(list);
  const buffer = buffers.push(new Uint8Array(data.buffer)) - 1;
  return { $: "array", type: data instanceof Int32Array ? "int32" : "float64", shape, buffer };
}

/** An array of one axis becomes a typed array, and one of several an ndarray. */
export function decodeValue(
  value: unknown,
  buffers: readonly Uint8Array[],
  remote: RemoteFunction,
): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => decodeValue(item, buffers, remote));
  const tagged = value as Record<string, unknown>;
  switch (tagged.$) {
    case undefined:
      return mapFields(value, (field) => decodeValue(field, buffers, remote));
    case "number":
      return Number(tagged.text);
    case "function":
      return remote(Number(tagged.number));
    case "array":
      return decodeArray(tagged, buffers[Number(tagged.buffer)]);
    default:
      throw new InputError(`"$" must be "array", "number" or "function", got "${tagged.$}"`);
  }
}

function decodeArray({ type, shape }: Record<string, unknown>, bytes?: Uint8Array): unknown {
  if (type !== "float64" && type !== "int32") {
    throw new InputError(`an array's type must be "float64" or "int32", got "${type}"`);
  }
  if (!Array.isArray(shape) || !shape.every((n) => Number.isSafeInteger(n) && n >= 0)) {
    throw new InputError("an array's shape must be a list of whole numbers");
  }
  const Type = ARRAY_TYPES[type];
  const expected = shape.reduce((product, side) => product * side, Type.BYTES_PER_ELEMENT);
  if (!bytes || bytes.length !== expected) {
    throw new InputError(
      `an array of shape [${shape}] needs ${expected} bytes, got ${bytes?.length ?? "no buffer"}`,
    );
  }
  const data = new Type(bytes.buffer as ArrayBuffer);
  return shape.length > 1 ? ndarray(data, shape) : data;
}

function mapFields(object: object, map: (field: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([name, field]) => [name, map(field)]));
}
