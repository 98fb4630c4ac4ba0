/** A dense square matrix. */
export type Rows = Float64Array[];

export function zeroRows(order: number): Rows {
  return Array.from({ length: order }, () => new Float64Array(order));
}

export function transposeInPlace(a: Rows): void {
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < i; j++) [a[i][j], a[j][i]] = [a[j][i], a[i][j]];
  }
}

/** Σ x_k y_k over from ≤ k < to. */
export function dot(x: Float64Array, y: Float64Array, from: number, to = x.length): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += x[k] * y[k];
  return sum;
}

/** y += factor·x, from an index on. */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array, from = 0): void {
  if (factor !== 0) for (let k = from; k < y.length; k++) y[k] += factor * x[k];
}

/** Σ_k weights_k rows_k. */
export function combination(weights: Float64Array, rows: Rows): Float64Array {
  const sum = new Float64Array(rows[0].length);
  rows.forEach((row, k) => addMultiple(sum, weights[k], row));
  return sum;
}
