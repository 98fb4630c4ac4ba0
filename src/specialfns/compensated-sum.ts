/** The rounding error of `sum = a + b`, exactly (Knuth's two-sum). */
export function roundingOfSum(a: number, b: number, sum: number): number {
  const shareOfB = sum - a;
  return a - (sum - shareOfB) + (b - shareOfB);
}

/** A running sum whose error does not grow with the number of terms. */
export class CompensatedSum {
  private rounded = 0;
  private lost = 0;

  add(term: number): void {
    const sum = this.rounded + term;
    this.lost += roundingOfSum(this.rounded, term, sum);
    this.rounded = sum;
  }

  get value(): number {
    return Number.isFinite(this.rounded) ? this.rounded + this.lost : this.rounded;
  }
}
