import type { Complex } from "../complex.js";
import type { Interval } from "./partial-fractions.js";

/**
 * Points of [a, b], both ends included, spaced evenly in the phase of the rational Chebyshev
 * function with these poles. With x = a + (b − a) sin²(θ/2), that phase advances at the rate
 *
 *     dΦ/dθ = 1 + Σ 2 Re(√(z − a) √(z − b) / (z − x)).
 *
 * The error of a near-best fit is close to cos 2Φ, so each of its ripples gets `perRipple` points,
 * however many decades the poles span. Least squares on such a grid is nearly minimax.
 */
export function rippleGrid(
  poles: readonly Complex[],
  { lower, upper }: Interval,
  perRipple: number,
): Float64Array {
  const roots = poles.map(({ re, im }) => {
    const modulus = Math.sqrt(Math.hypot(re - lower, im) * Math.hypot(re - upper, im));
    const angle = (Math.atan2(im, re - lower) + Math.atan2(im, re - upper)) / 2;
    return { re: modulus * Math.cos(angle), im: modulus * Math.sin(angle) };
  });
  // Measured from the end nearer to 0, where x needs the finer resolution.
  const [start, end] = Math.abs(lower) <= Math.abs(upper) ? [lower, upper] : [upper, lower];
  const point = (theta: number): number => start + (end - start) * Math.sin(theta / 2) ** 2;
  const step = (theta: number): number => {
    const x = point(theta);
    let rate = 1;
    for (let k = 0; k < poles.length; k++) {
      const offset = poles[k].re - x;
      const height = poles[k].im;
      rate += (2 * (roots[k].re * offset + roots[k].im * height)) / (offset ** 2 + height ** 2);
    }
    return Math.PI / (2 * perRipple * rate);
  };

  const points: number[] = [];
  for (let theta = 0; theta < Math.PI; theta += step(theta + step(theta) / 2)) {
    points.push(point(theta));
  }
  return Float64Array.from([...points, end]);
}
