// Time and digits of the three-electron integrals on the reference rows, with the paper's route as
// the peer; then what the tables cost to build, and a batch as a variational calculation has it.
import { doubleDouble as dd, threeElectron } from "../dist/specialfns/index.js";
import { exactRows, inverseSquares } from "../examples/three-electron-reference.js";
import { bestSeconds, printTable, quick } from "./harness.js";

const CASES = ["no index at −2", "one", "two"];
const byCase = CASES.map((_, count) =>
  exactRows.filter((row) => inverseSquares(row) === count).slice(0, quick ? 1 : undefined),
);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measure(rows, options, repeats) {
  const runs = [];
  for (const { indices, exponents, value } of rows) {
    let result;
    const evaluate = () => (result = threeElectron(indices, exponents, options));
    const first = 1000 * (await bestSeconds(evaluate, 1));
    const again = repeats > 0 ? 1000 * (await bestSeconds(evaluate, repeats)) : first;
    const error = dd.distance(result.doubleDouble, dd.parse(value));
    runs.push({
      first,
      again,
      relative: error / result.value,
      covered: error / result.errorEstimate,
    });
  }
  const largest = (name) => Math.max(...runs.map((run) => run[name]));
  return {
    "median ms": median(runs.map(({ again }) => again)),
    "slowest ms": largest("again"),
    "slowest first call ms": largest("first"),
    "fewest digits": -Math.log10(largest("relative")),
    "largest error / estimate": largest("covered"),
  };
}

const table = [];
for (const [count, rows] of byCase.entries()) {
  const routes = {
    doubles: await measure(rows, {}, 5),
    precise: await measure(rows, { precise: true }, 3),
    paper: await measure(rows, { precise: true, route: "paper" }, 0),
  };
  for (const [route, figures] of Object.entries(routes)) {
    const speedUp = routes.paper["median ms"] / figures["median ms"];
    table.push({ case: CASES[count], route, ...figures, "times the paper's speed": speedUp });
  }
}
printTable("Three-electron integrals on the reference rows, tables built", table);

/** Every index set with i, j, k from 0 to `top` and l, m, n from −1 to `top` − 1. */
function basis(top) {
  const base = top + 1;
  return Array.from({ length: base ** 6 }, (_, code) =>
    [0, 1, 2, 3, 4, 5].map((place) => (Math.floor(code / base ** place) % base) - (place > 2)),
  );
}

const batch = basis(quick ? 1 : 3);
const runBatch = () => batch.forEach((indices) => threeElectron(indices, [2.7, 2.9, 0.65]));
const seconds = await bestSeconds(runBatch, 1);
printTable("A batch of three-electron integrals, in doubles", [
  { integrals: batch.length, seconds, "ms each": (1000 * seconds) / batch.length },
]);
