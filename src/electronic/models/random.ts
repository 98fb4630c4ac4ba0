import { mersenne } from "pure-rand/generator/mersenne";
import { InputError } from "../../support/errors.js";

/** The seed of every model that is given none. */
export const DEFAULT_SEED = 1;

/**
 * Uniform numbers on [0, 1): MT19937 with 53 bits from each two words. This is the sequence of
 * NumPy's `RandomState(seed).random_sample()`, and it will never change.
 */
export function uniformSequence(seed: number = DEFAULT_SEED): () => number {
  const words = mersenne(checkSeed(seed));
  return () => ((words.next() >>> 5) * 2 ** 26 + (words.next() >>> 6)) / 2 ** 53;
}

export function checkSeed(seed: number): number {
  if (seed >>> 0 === seed) return seed;
  throw new InputError(`the seed must be a whole number from 0 to 4294967295, got ${seed}`);
}
