import { describe, expect, it } from "vitest";
import { density } from "../../support/poles.js";
import { expectExact, insulator } from "./insulator.js";

describe("a large insulator", () => {
  const large = insulator(104, 0.75);
  const { model, electrons } = large;

  it.each([300, 0])(
    "takes 8 inversions and 4 counts at %d K, and its gap is a guess",
    async (temperature) => {
      const cold = await density(model, { electrons, temperature });
      expectExact(cold, large);
      expect(cold).toMatchObject({ poles: 8, counts: 4 });
      expect(cold.gap.upper / cold.gap.lower).toBeLessThan(4 / 3);

      const guesses = { muGuess: cold.mu, gapGuess: cold.gap.lower };
      const warm = await density(model, { electrons, temperature, ...guesses });
      expect(warm).toMatchObject({ poles: 8, counts: 4, mu: expect.closeTo(cold.mu, 12) });
    },
  );
});
