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
  const row = inputs.map(() => NaN) as Args;
  let index = 0;
  try {
    for (; index < length; index++) {
      for (let position = 0; position < inputs.length; position++) {
        const input = inputs[position];
        row[position] = typeof input === "number" ? input : input[index];
      }
      results[index] = scalar(...row);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RangeError(`${error.message} (at index ${index})`, { cause: error });
  }
  return results;
}
