import { fitFermi, type FermiPoles, type FermiTarget } from "./fermi-poles.js";

const MOST_FITS = 32;
/** The least recently used comes first. */
const fits = new Map<string, FermiPoles>();

/**
 * A fit for the target rounded outwards, by an eighth at most, so that the steps of a loop share
 * one. The fit depends on the rounded target alone: no result depends on what was asked before.
 */
export function cachedFit({ lower, upper, window, tolerance }: FermiTarget): FermiPoles {
  // Within a few kT of μ it does not matter where the spectrum ends.
  const scale = (end: number): number => Math.min(Math.max(Math.abs(end), 4), upper - lower);
  const target = {
    lower: -roundUp(-lower, scale(lower)),
    upper: roundUp(upper, scale(upper)),
    window: window && roundUp(window, window),
    tolerance: -roundUp(-tolerance, tolerance),
  };
  const key = JSON.stringify(target);
  const fit = fits.get(key) ?? fitFermi(target);
  fits.delete(key);
  fits.set(key, fit);
  if (fits.size > MOST_FITS) fits.delete([...fits.keys()][0]);
  return fit;
}

/** Up to a multiple of the power of two between a sixteenth and an eighth of `scale`. */
function roundUp(value: number, scale: number): number {
  const step = 2 ** (Math.floor(Math.log2(scale)) - 3);
  return step * Math.ceil(value / step);
}
