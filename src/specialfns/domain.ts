/** The error for arguments outside a function's domain: the function, its rule, and what came. */
export function outsideDomain(name: string, rule: string, got: Record<string, number>): RangeError {
  const values = Object.entries(got).map(([argument, value]) => `${argument} = ${value}`);
  return new RangeError(`${name}: ${rule}, got ${values.join(", ")}`);
}
