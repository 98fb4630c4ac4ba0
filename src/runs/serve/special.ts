import type { Controls } from "../../electronic/run/options.js";
import { applyAlong, rowAt } from "../../specialfns/elementwise.js";
import * as special from "../../specialfns/index.js";
import { InputError } from "../../support/errors.js";
import { pauses } from "../../support/pauses.js";
import { toFill } from "../../support/platform/memory.js";

type Scalar = (...args: number[]) => number | string | object;

/** The functions whose arguments are all numbers. */
const OF_NUMBERS =
  /^(carlson|cel$|complete|elliptic(?!Combination)|owenT$|.*[fF]ermiDirac(Derivatives?)?$)/;
/** Numbers between two looks for a cancel. */
const STRIDE = 1024;

/**
 * A special function along arrays of one length, where a number stands for every element. It gives
 * an array of numbers, a list of texts, or an array for each field of a record.
 */
export async function evaluate(
  name: string,
  args: readonly unknown[],
  { signal }: Controls,
): Promise<unknown> {
  try {
    if (name === "threeElectron") {
      return special.threeElectron(...(args as Parameters<typeof special.threeElectron>));
    }
    return await alongArrays(scalarNamed(name), args as (number | Float64Array)[], signal);
  } catch (error) {
    const isRefusal = error instanceof RangeError || error instanceof TypeError;
    throw isRefusal ? new InputError(error.message) : error;
  }
}

function scalarNamed(name: string): Scalar {
  const scalars = Object.entries(special).filter(([key]) => OF_NUMBERS.test(key));
  const [, scalar] = scalars.find(([key]) => key === name) ?? [];
  if (scalar) return scalar as Scalar;
  const known = scalars.map(([key]) => key).join(", ");
  throw new InputError(`the function must be one of ${known} or threeElectron, got "${name}"`);
}

async function alongArrays(
  scalar: Scalar,
  args: readonly (number | Float64Array)[],
  signal?: AbortSignal,
): Promise<unknown> {
  const lengths = args.flatMap((arg) => (typeof arg === "number" ? [] : arg.length));
  const [length = 1] = lengths;
  if (lengths.some((other) => other !== length)) {
    throw new InputError(`the arrays must be of one length, got ${lengths.join(", ")}`);
  }
  const pause = pauses(signal);
  const numbers = toFill(Float64Array, length);
  const texts: string[] = [];
  let fields: Record<string, Float64Array> | undefined;
  if (length > 0 && typeof scalar(...rowAt(args, 0)) === "number") {
    for (let first = 0; first < length; first += STRIDE) {
      const part = (all: Float64Array): Float64Array => all.subarray(first, first + STRIDE);
      const own = args.map((arg) => (typeof arg === "number" ? arg : part(arg)));
      applyAlong(scalar as (...args: number[]) => number, own, part(numbers));
      await pause();
    }
    return numbers;
  }
  for (let index = 0; index < length; index++) {
    const value = scalar(...rowAt(args, index));
    if (typeof value === "string") texts.push(value);
    else {
      fields ??= {};
      for (const [key, part] of Object.entries(value))
        (fields[key] ??= new Float64Array(length))[index] = part;
    }
    await pause();
  }
  return fields ?? (texts.length > 0 ? texts : numbers);
}
