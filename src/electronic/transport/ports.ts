// A port is a lead, or one block of a lead that has a conservation law. A lead's results are sums.

/** Adds up what each lead's ports have. */
export function sumByLead<T extends ArrayLike<number>>(
  parts: readonly T[],
  leadOf: readonly number[],
): Float64Array[] {
  const sums: Float64Array[] = [];
  parts.forEach((part, port) => {
    const sum = (sums[leadOf[port]] ??= new Float64Array(part.length));
    for (let k = 0; k < sum.length; k++) sum[k] += part[k];
  });
  return sums;
}

/** A flat square matrix over ports, as one over leads. */
export function betweenLeads(elements: Float64Array, leadOf: readonly number[]): Float64Array {
  const [ports, leads] = [leadOf.length, leadOf[leadOf.length - 1] + 1];
  const sums = new Float64Array(leads ** 2);
  elements.forEach(
    (value, k) => (sums[leadOf[Math.floor(k / ports)] * leads + leadOf[k % ports]] += value),
  );
  return sums;
}
