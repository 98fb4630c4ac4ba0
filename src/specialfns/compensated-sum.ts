import { sumError } from "./double-double/vector.js";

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
