import { expect, test } from "vitest";
import { continuumModel } from "../../../src/electronic/index.js";
import { selfConsistent } from "../../support/poles.js";
import { chooseTerms } from "../../../src/electronic/scf/terms/choose.js";
import { fieldOf } from "../../../src/electronic/scf/terms/term.js";
import { randomStream } from "../../support/random.js";

const hamiltonian = continuumModel({ size: [4, 3, 3], boundary: "open" });
const random = randomStream(5);
const draw = () => Float64Array.from({ length: 36 }, () => 0.1 + random());
const [up, down, direction] = [draw(), draw(), draw()];
const { terms } = await chooseTerms(
  { hamiltonian },
  { hubbard: draw(), hartree: true, xc: "lda", neutral: 0.3 },
  { spin: 2, filling: { electrons: 20 } },
);
/** How a variable moves the density of spin down, beside that of spin up. */
const VARIABLES = { charge: 1, spin: -1 };

function fieldAlong(term, sign, step) {
  const [a, b] = [up, down].map((n, k) => n.map((x, i) => x + sign ** k * step * direction[i]));
  return fieldOf([term], { up: a, down: b, total: a.map((x, i) => x + b[i]) });
}

test.each(terms)(
  "$name changes H by the slope of its energy, in the variables it declares",
  (term) => {
    for (const [variable, sign] of Object.entries(VARIABLES)) {
      const energy = (step) => fieldAlong(term, sign, step).energies[term.name];
      const slope = (energy(1e-5) - energy(-1e-5)) / 2e-5;
      const field = fieldAlong(term, sign, 0);
      const change = direction.reduce(
        (sum, d, i) => sum + d * (field.up[i] + sign * field.down[i]),
        0,
      );
      expect(change).toBeCloseTo(slope, 6);
      expect(Math.abs(slope) > 1e-3, variable).toBe(term.variables.includes(variable));
    }
  },
);

test("what a caller names a term changes nothing", async () => {
  const attraction = ({ total }) => ({
    energy: total.reduce((sum, n) => sum - n * n, 0),
    potential: total.map((n) => -2 * n),
  });
  const [named, other] = ["hartree", "other"].map((name) =>
    selfConsistent(hamiltonian, { electrons: 8, kT: 0.2, terms: [{ name, evaluate: attraction }] }),
  );
  expect((await named).history).toEqual((await other).history);
});
