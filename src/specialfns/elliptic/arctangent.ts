/**
 * Fukushima's T(t, h) = ∫₀ᵗ dτ/(1 + hτ²), divided by t, as a function of z = −ht² < 1:
 * atan(√−z)/√−z or atanh(√z)/√z. The caller knows w = 1 − z as a product, free of cancellation.
 */
export function arctangentRatio(z: number, w: number): number {
  const size = Math.abs(z);
  if (size < 0.03441) {
    const z2 = z * z;
    const odd = 1 / 3 + z2 * (1 / 7 + z2 * (1 / 11 + z2 * (1 / 15 + z2 * (1 / 19))));
    const even = 1 / 5 + z2 * (1 / 9 + z2 * (1 / 13 + z2 * (1 / 17)));
    return 1 + (z * odd + z2 * even);
  }
  const u = Math.sqrt(size);
  return z < 0 ? Math.atan(u) / u : Math.log1p((2 * u * (1 + u)) / w) / (2 * u);
}
