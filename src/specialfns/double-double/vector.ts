// Double-double arithmetic over whole arrays, for inner loops: nothing here allocates.
import { sumError, productError } from "../../linalg/sum.js";
import type { DoubleDouble } from "./arithmetic.js";

/**
 * Entry i is high[i] + low[i]. A sum is accurate relative to its operands, not to a cancelled
 * result. Operands may be the vector itself; a method with `first` skips the entries before it.
 */
export class Vector {
  readonly high: Float64Array;
  readonly low: Float64Array;

  constructor(readonly length: number) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
  }

  static of(values: readonly DoubleDouble[]): Vector {
    const vector = new Vector(values.length);
    values.forEach(([low, high], i) => vector.store(i, high, low));
    return vector;
  }

  at(i: number): DoubleDouble {
    return [this.low[i], this.high[i]];
  }

  fill([low, high]: DoubleDouble): this {
    this.high.fill(high);
    this.low.fill(low);
    return this;
  }

  /** this = x · y */
  setProduct(x: Vector, y: Vector, first = 0): this {
    for (let i = first; i < this.length; i++) {
      const a = x.high[i];
      const b = y.high[i];
      this.store(i, a * b, productError(a, b) + (a * y.low[i] + x.low[i] * b));
    }
    return this;
  }

  /** this = x / y */
  setQuotient(x: Vector, y: Vector): this {
    for (let i = 0; i < this.length; i++) {
      const b = y.high[i];
      const guess = x.high[i] / b;
      const rest = x.high[i] - guess * b - productError(guess, b) + (x.low[i] - guess * y.low[i]);
      this.store(i, guess, rest / b);
    }
    return this;
  }

  /** this = x^n for an integer n ≥ 1, where x is another vector. */
  setPower(x: Vector, n: number): this {
    this.high.set(x.high);
    this.low.set(x.low);
    for (let bit = 30 - Math.clz32(n); bit >= 0; bit--) {
      this.setProduct(this, this);
      if ((n >> bit) & 1) this.setProduct(this, x);
    }
    return this;
  }

  /** this += factor · x */
  addScaled(factor: DoubleDouble, x: Vector, first = 0): this {
    const aLow = factor[0];
    const a = factor[1];
    for (let i = first; i < this.length; i++) {
      const b = x.high[i];
      const sum = this.high[i];
      const small = productError(a, b) + (a * x.low[i] + aLow * b) + this.low[i];
      this.store(i, sum + a * b, sumError(sum, a * b) + small);
    }
    return this;
  }

  /** Σ this[i] · x[i] */
  dot(x: Vector): DoubleDouble {
    let high = 0;
    let low = 0;
    for (let i = 0; i < this.length; i++) {
      const a = this.high[i];
      const b = x.high[i];
      const large = high + a * b;
      const small =
        sumError(high, a * b) + (productError(a, b) + (a * x.low[i] + this.low[i] * b)) + low;
      high = large + small;
      low = small - (high - large);
    }
    return [low, high];
  }

  private store(i: number, large: number, small: number): void {
    const high = large + small;
    this.high[i] = high;
    this.low[i] = small - (high - large);
  }
}
