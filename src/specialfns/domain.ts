/** The error for arguments outside a function's domain: the function, its rule, and what came. */
export function outsideDomain(name: string, rule: string, got: Record<string, number>): RangeError {
  const values = Object.entries(got).map(([argument, value]) => `${argument} = ${value}`);
  return new RangeError(`${name}: ${rule}, got ${values.join(", ")}`);
}

/** Whether an argument is NaN. One that is missing or is no number at all is a TypeError. */
export function anyNaN(name: string, ...values: number[]): boolean {
  let found = false;
  for (let i = 0; i < values.length; i++) {
    if (typeof values[i] !== "number") throw notANumber(name, values[i]);
    found ||= Number.isNaN(values[i]);
  }
  return found;
}

function notANumber(name: string, value: unknown): TypeError {
  const kind = value === null ? "null" : typeof value;
  return new TypeError(`${name}: every argument must be a number, got ${kind}`);
}

export function allFinite(a: number, b: number, c: number): boolean {
  return Number.isFinite(a) && Number.isFinite(b) && Number.isFinite(c);
}

/** The error for arguments so far apart in size that the method overflows between them. */
export function tooFarApart(name: string, got: Record<string, number>): RangeError {
  return outsideDomain(name, "the arguments must be closer in size, or doubles overflow", got);
}
