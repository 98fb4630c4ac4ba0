/**
 * Applies a scalar function along arrays of equal length. A number stands for every element, so
 * `elementwise(fermiDirac, [0.5, etas])` is F_1/2 at each η. The results go to `out`, if given,
 * which may be one of the inputs. A RangeError names the index that raised it.
 */
export function elementwise<Args extends number[]>(
  scalar: (...args: Args) => number,
  args: { readonly [Position in keyof Args]: number | ArrayLike<number> },
  out?: Float64Array,
): Float64Array {
  const inputs: readonly (number | ArrayLike<number>)[] = args;
  if (inputs.length < scalar.length) {
    throw new RangeError(
      `elementwise: ${scalar.name} takes ${scalar.length} arguments, got ${inputs.length}`,
    );
  }
  const arrays = [...inputs, ...(out ? [out] : [])].filter((input) => typeof input !== "number");
  const length = arrays[0]?.length ?? 1;
  if (arrays.some((array) => array.length !== length)) {
    const lengths = arrays.map((array) => array.length).join(", ");
    throw new RangeError(`elementwise: the arrays must be of one length, got ${lengths}`);
  }

  const results = out ?? new Float64Array(length);
  const reached = { index: 0 };
  try {
    applyAlong(scalar as (...args: number[]) => number, inputs, results, reached);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RangeError(`${error.message} (at index ${reached.index})`, { cause: error });
  }
  return results;
}

type Input = number | ArrayLike<number>;

const valueAt = (input: Input, index: number): number =>
  typeof input === "number" ? input : input[index];

export const rowAt = (inputs: readonly Input[], index: number): number[] =>
  inputs.map((input) => valueAt(input, index));

/** The same with no checks. The usual numbers of arguments are spelt out, since a spread is slow. */
export function applyAlong(
  scalar: (...args: number[]) => number,
  inputs: readonly Input[],
  out: Float64Array,
  reached = { index: 0 },
): void {
  const [a, b, c, d] = inputs;
  let k = 0;
  try {
    for (const { length } = inputs; k < out.length; k++) {
      if (length === 1) out[k] = scalar(valueAt(a, k));
      else if (length === 2) out[k] = scalar(valueAt(a, k), valueAt(b, k));
      else if (length === 3) out[k] = scalar(valueAt(a, k), valueAt(b, k), valueAt(c, k));
      else if (length === 4)
        out[k] = scalar(valueAt(a, k), valueAt(b, k), valueAt(c, k), valueAt(d, k));
      else out[k] = scalar(...rowAt(inputs, k));
    }
  } finally {
    reached.index = k;
  }
}
