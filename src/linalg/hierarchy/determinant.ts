/** The product of a block's pivots, as a logarithm, and how many of them are negative. */
export class Determinant {
  logModulus = 0;
  phase = 0;
  /** Meaningful for a Hermitian matrix under diagonal pivoting. */
  negative = 0;

  /**
   * @param halfPlane The sign of Im z where the pivots are known to lie in the opposite half-plane,
   * else 0. The branch cut is then turned away from them, so that rounding cannot cross it.
   */
  constructor(private readonly halfPlane: number) {}

  multiply(re: number, im: number): void {
    const phase = Math.atan2(im, re);
    this.logModulus += 0.5 * Math.log(re * re + im * im);
    this.phase +=
      phase * this.halfPlane > Math.PI / 2 ? phase - 2 * Math.PI * this.halfPlane : phase;
  }

  negate(): void {
    this.phase += Math.PI;
  }
}
