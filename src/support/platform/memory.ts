import { InputError } from "../errors.js";
import { isCapped, memoryLimit } from "./cap.js";
import { host } from "./host.node.js";

interface TypedArrayType<T> {
  new (buffer: ArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed typed array that worker threads read without a copy, where the host allows that. */
export function shared(type: Float64ArrayConstructor, length: number): Float64Array;
export function shared(type: Int32ArrayConstructor, length: number): Int32Array;
export function shared<T>(type: TypedArrayType<T>, length: number): T {
  const Storage = globalThis.SharedArrayBuffer ?? ArrayBuffer;
  return new type(new Storage(length * type.BYTES_PER_ELEMENT) as unknown as ArrayBuffer);
}

const HUGE_PAGE = 2 ** 21;

/** A zeroed array that is about to be written from end to end. */
export function toFill<T extends ArrayBufferView>(
  type: new (length: number) => T,
  length: number,
): T {
  return inHugePages(new type(length));
}

export function sharedToFill(
  type: Int32ArrayConstructor | Float64ArrayConstructor,
  length: number,
): Int32Array | Float64Array {
  return inHugePages(shared(type as Int32ArrayConstructor, length));
}

function inHugePages<T extends ArrayBufferView>(array: T): T {
  if (array.byteLength > HUGE_PAGE) host.preferHugePages?.(array.buffer);
  return array;
}

/** The same numbers, in shared memory. */
export function sharedCopy(indices: Int32Array): Int32Array {
  if (isUnchanging(indices)) return indices;
  const copy = shared(Int32Array, indices.length);
  copy.set(indices);
  return copy;
}

const unchanging = new WeakSet<object>();

/** A copy in shared memory that nobody will write to, so that the solver need not make its own. */
export function unchangingCopy<T extends Int32Array | Float64Array>(array: T): T {
  const copy = sharedToFill(array instanceof Int32Array ? Int32Array : Float64Array, array.length);
  copy.set(array);
  unchanging.add(copy);
  return copy as T;
}

export function isUnchanging(array: Int32Array | Float64Array): boolean {
  return unchanging.has(array);
}

export function gigabytes(bytes: number): string {
  return `${Number((bytes / 1e9).toPrecision(3))} GB`;
}

/** Up to this far over a cap, a run goes on to its main work, so that its one refusal names the whole need. */
const GRACE_BYTES = 2e9;

/** Refuses a step on the way to the main work that needs more than the machine has, or far more than a cap leaves. */
export function requireMemory(bytes: number, what: string): void {
  const total = bytes + (isCapped() ? host.residentMemory() : 0);
  const limit = Math.min(memoryLimit() + GRACE_BYTES, host.totalMemory());
  if (total > limit) throw new InputError(lackOfMemory(what, total));
}

/** The same for results. Under a cap it is left to their runner, which knows all that is needed. */
export function requireToKeep(bytes: number, what: string): number {
  if (!isCapped() || bytes > host.totalMemory()) requireMemory(bytes, what);
  return bytes;
}

export function lackOfMemory(what: string, bytes: number): string {
  const limit = `${isCapped() ? "the cap is" : "there are"} ${gigabytes(memoryLimit())}`;
  return `${what} needs about ${gigabytes(bytes)} of memory, and ${limit}`;
}

/** Refuses what would overflow JavaScript's heap, since that ends the process with no error. */
export function requireHeap(bytes: number, what: string): void {
  const limit = host.heapMemory();
  if (bytes > limit) {
    throw new InputError(
      `${what} is too long for a heap of ${gigabytes(limit)}; ` +
        "shorten it, or raise the heap with NODE_OPTIONS=--max-old-space-size=MEGABYTES",
    );
  }
}
