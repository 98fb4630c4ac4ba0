/**
 * Parabolas whose composition is a step (Rubensson 2011). With the spectrum mapped on to [0, 1], the
 * empty levels lie in [0, e] and the full ones in [1 − f, 1]. Each parabola folds the wider of those
 * about its middle, which squares its width, and at most quadruples the other's.
 */
import type { Interval } from "../rational/partial-fractions.js";

/** X ← times·X² + plus·X + shift. The first acts on the matrix itself. */
export interface Fold {
  readonly times: number;
  readonly plus: number;
  readonly shift: number;
  /** The width of the gap afterwards. An error made here ends up larger by its inverse. */
  readonly gap: number;
}

/** They take the levels below the gap to 1 and those above it to 0, to `within`. */
export function foldsFor(spectrum: Interval, gap: Interval, within: number): Fold[] {
  const width = spectrum.upper - spectrum.lower;
  let [empty, full] = [(spectrum.upper - gap.upper) / width, (gap.lower - spectrum.lower) / width];
  // x = slope·X + offset.
  let [slope, offset] = [-1 / width, spectrum.upper / width];
  const folds: Fold[] = [];
  do {
    const foldsEmpty = empty > full;
    const [wide, narrow] = foldsEmpty ? [empty, full] : [full, empty];
    const alpha = 2 / (2 - wide);
    const [folded, spread] = [(wide / (2 - wide)) ** 2, alpha * narrow * (2 - alpha * narrow)];
    [empty, full] = foldsEmpty ? [folded, spread] : [spread, folded];
    // (αx + 1 − α)², or 1 − (αx − 1)².
    const [p, q] = [alpha * slope, alpha * offset + (foldsEmpty ? 1 - alpha : -1)];
    const [sign, constant] = foldsEmpty ? [1, 0] : [-1, 1];
    folds.push({
      times: sign * p * p,
      plus: sign * 2 * p * q,
      shift: constant + sign * q * q,
      gap: 1 - empty - full,
    });
    [slope, offset] = [1, 0];
  } while (Math.max(empty, full) > within);
  return folds;
}
