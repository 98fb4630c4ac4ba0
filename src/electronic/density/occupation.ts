/** The Fermi function 1/(1 + eˣ), of x = (ε − μ)/kT. */
export function fermi(x: number): number {
  const tail = Math.exp(-Math.abs(x));
  return (x > 0 ? tail : 1) / (1 + tail);
}

/** ln(1 + eˣ), without overflow. A level's grand potential is −kT·softplus(−x). */
export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

/** A level's entropy −f ln f − (1 − f) ln(1 − f). */
export function levelEntropy(x: number): number {
  const distance = Math.abs(x);
  return softplus(-distance) + distance * fermi(distance);
}

/** The same, of the occupation itself. */
export function mixingEntropy(f: number): number {
  return f > 0 && f < 1 ? -f * Math.log(f) - (1 - f) * Math.log1p(-f) : 0;
}

/** Beyond this many kT from μ, a level's occupation is within 5e-18 of 0 or 1. */
export const SATURATION = 40;
