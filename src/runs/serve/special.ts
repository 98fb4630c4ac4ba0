import type { Controls } from "../../electronic/run/options.js";
import * as special from "../../specialfns/index.js";
import { InputError } from "../../support/errors.js";
import { pauses } from "../../support/pauses.js";

type Scalar = (...args: number[]) => number | string | object;

/** The functions whose arguments are all numbers. */
const OF_NUMBERS =
  /^(carlson|cel$|complete|elliptic(?!Combination)|owenT$|.*[fF]ermiDirac(Derivatives?)?$)/;
/** Elements between two looks at the clock, and the time between two looks for a cancel, in ms. */
const STRIDE = 64;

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
  const numbers = new Float64Array(length);
  const texts: string[] = [];
  let fields: Record<string, Float64Array> | undefined;
  const row = args.map(() => NaN);
  const pause = pauses(signal);
  for (let index = 0; index < length; index++) {
    for (let k = 0; k < args.length; k++) {
      const arg = args[k];
      row[k] = typeof arg === "number" ? arg : arg[index];
    }
    const value = scalar(...row);
    if (typeof value === "number") numbers[index] = value;
    else if (typeof value === "string") texts.push(value);
    else {
      fields ??= {};
      for (const [key, part] of Object.entries(value))
        (fields[key] ??= new Float64Array(length))[index] = part;
    }
    if (index % STRIDE === 0) await pause();
  }
  return fields ?? (texts.length > 0 ? texts : numbers);
}
