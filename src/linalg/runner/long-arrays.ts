/**
 * A message between threads keeps only 32 bits of a typed array's offset and length in bytes, and
 * says nothing. Its buffer travels whole, so a long array goes as that, and is made anew.
 */

const LONG = 2 ** 32;
const TYPES = { Float64Array, Float32Array, Int32Array, Uint8Array };

interface Described {
  readonly longArray: keyof typeof TYPES;
  readonly buffer: ArrayBuffer;
  readonly byteOffset: number;
  readonly length: number;
}

export function outgoing<T>(message: T): T {
  return replaced(message, (value) => {
    if (!ArrayBuffer.isView(value) || value.byteOffset + value.byteLength < LONG) return undefined;
    const { buffer, byteOffset, length } = value as Float64Array;
    return { longArray: value.constructor.name, buffer, byteOffset, length };
  }) as T;
}

export function incoming<T>(message: T): T {
  return replaced(message, (value) => {
    if (!("longArray" in value)) return undefined;
    const { longArray, buffer, byteOffset, length } = value as Described;
    return new TYPES[longArray](buffer, byteOffset, length);
  }) as T;
}

/** Copies only the lists, maps and plain objects on the way to a replacement. */
function replaced(value: unknown, replace: (value: object) => object | undefined): unknown {
  if (typeof value !== "object" || value === null) return value;
  const own = replace(value);
  if (own) return own;
  const [isMap, isList] = [value instanceof Map, Array.isArray(value)];
  if (!isMap && !isList && Object.getPrototypeOf(value) !== Object.prototype) return value;
  const before: [string, unknown][] = isMap
    ? [...(value as Map<string, unknown>)]
    : Object.entries(value);
  const after = before.map(([key, part]) => [key, replaced(part, replace)] as const);
  if (after.every(([, part], k) => Object.is(part, before[k][1]))) return value;
  return isMap ? new Map(after) : Object.assign(isList ? [] : {}, Object.fromEntries(after));
}
