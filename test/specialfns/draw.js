import fc from "fast-check";

/** Uniform, unlike `fc.double`, whose draws crowd around zero. */
export const uniform = (low, high) =>
  fc
    .integer({ min: 1, max: 2 ** 30 - 1 })
    .noBias()
    .map((k) => low + ((high - low) * k) / 2 ** 30);

/** Log-uniform between 10^low and 10^high. */
export const decades = (low, high) => uniform(low, high).map((power) => 10 ** power);

/** Asserts a property on seeded draws from the arbitraries. */
export function forAll(arbitraries, check, numRuns = 300) {
  fc.assert(
    fc.property(...arbitraries, (...values) => void check(...values)),
    { seed: 2012, numRuns },
  );
}
