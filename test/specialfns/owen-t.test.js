import { expect, test } from "vitest";
import { owenT } from "../../src/specialfns/index.js";
import { decades, forAll, uniform } from "./draw.js";
import { epsilons, referenceRows, rowsBeyond } from "./reference.js";

const expectClose = (actual, expected, bound = 8) =>
  expect(epsilons(actual, expected), `${actual} against ${expected}`).toBeLessThanOrEqual(bound);

/** Komelj's series of positive terms, for a ≤ 1. It shares no step with `owenT`. */
function komelj(h, a) {
  const [p, rate] = [(a * a) / (1 + a * a), (a * h) ** 2 / 2];
  let [poisson, inner, factor, total] = [1, 1, 1, 1];
  for (let j = 1; j < 150; j++) {
    poisson *= rate / j;
    inner = p * inner + poisson;
    factor *= (2 * j) / (2 * j + 1);
    total += factor * inner;
  }
  return (Math.exp((-h * h) / 2) * Math.exp(-rate) * total * a) / (2 * Math.PI * (1 + a * a));
}

test("the reference table is within 8 ε", () => {
  const error = ({ h, a, value }) => epsilons(owenT(Number(h), Number(a)), value);
  expect(rowsBeyond(8, referenceRows("owen-t"), error)).toEqual([]);
});

test("Komelj's series agrees, down to the tiniest values", () => {
  // With few bits in h, the series' h² is exact.
  const short = (high) => uniform(0, high).map(Math.fround);
  forAll([short(2), uniform(0, 1)], (h, a) => expectClose(owenT(h, a), komelj(h, a)));
  forAll([short(34), decades(-20, -0.7)], (h, a) => expectClose(owenT(h, a), komelj(h, a)));
});

test("T is even in h and odd in a", () => {
  forAll([uniform(0, 10), decades(-3, 3)], (h, a) => {
    expect([owenT(-h, a), owenT(h, -a)]).toEqual([owenT(h, a), -owenT(h, a)]);
  });
});

test("T(h, a) + T(ah, 1/a) is a function of the two normal tails", () => {
  const tail = (x) => 2 * owenT(x, Infinity);
  forAll([uniform(0, 3), uniform(0, 1)], (h, a) => {
    const [p, q] = [tail(h), tail(a * h)];
    expectClose(owenT(h, a) + owenT(a * h, 1 / a), (p + q) / 2 - p * q);
    expectClose(owenT(h, 1), (p * (1 - p)) / 2);
  });
});

test("zeros and infinities give their limits", () => {
  expect([owenT(0, Infinity), owenT(0, -Infinity), owenT(0, 1)]).toEqual([0.25, -0.25, 0.125]);
  expect([owenT(Infinity, 0), owenT(-Infinity, Infinity), owenT(3, 0)]).toEqual([0, 0, 0]);
  // Half the normal tail beyond one standard deviation.
  expectClose(owenT(1, Infinity), "0.0793276269657285257073837");
});
