/** x + y less their rounded sum, exactly (Knuth). */
export function sumError(x: number, y: number): number {
  const yPart = x + y - x;
  return x - (x + y - yPart) + (y - yPart);
}

const SPLITTER = 2 ** 27 + 1;

/** x·y − fl(x·y), exactly (Dekker). */
export function productError(x: number, y: number): number {
  const xHead = SPLITTER * x - (SPLITTER * x - x);
  const yHead = SPLITTER * y - (SPLITTER * y - y);
  const xTail = x - xHead;
  const yTail = y - yHead;
  return xHead * yHead - x * y + xHead * yTail + xTail * yHead + xTail * yTail;
}

/** A running sum whose error does not grow with the number of terms. */
export class CompensatedSum {
  private rounded = 0;
  private lost = 0;

  add(term: number): void {
    this.lost += sumError(this.rounded, term);
    this.rounded += term;
  }

  get value(): number {
    return Number.isFinite(this.rounded) ? this.rounded + this.lost : this.rounded;
  }
}

/** Σ terms[first + k·step], compensated. */
export function accurateSum(terms: ArrayLike<number>, first = 0, step = 1): number {
  const sum = new CompensatedSum();
  for (let k = first; k < terms.length; k += step) sum.add(terms[k]);
  return sum.value;
}

export function largestDifference(a: Float64Array, b: Float64Array): number {
  return a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** y += factor · x. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** Σ a_i b_i from i = `from` to the end of a. Two sums halve the chain of dependent additions. */
export function dot(a: Float64Array, b: Float64Array, from = 0): number {
  let even = 0;
  let odd = 0;
  let i = from;
  for (; i + 1 < a.length; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd + (i < a.length ? a[i] * b[i] : 0);
}

export function areFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (values[k] - values[k] !== 0) return false;
  return true;
}
