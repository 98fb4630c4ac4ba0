// What the search for μ costs, against a run that is given μ, and what fitting the poles costs.
import { andersonModel, density } from "../dist/electronic/index.js";
import { fitFermi } from "../dist/electronic/density/poles/fermi-poles.js";
import { bestSeconds, printTable, quick } from "./harness.js";

const repeats = quick ? 1 : 2;

async function timed(model, options) {
  let result;
  const solve = async () =>
    (result = await density(model, { method: "poles", temperature: "300 K", ...options }));
  const seconds = await bestSeconds(solve, repeats);
  return { ...result, seconds };
}

/** The first run is the one that the others are compared with. */
function compare(title, runs) {
  const [first] = Object.values(runs);
  printTable(
    `${title}, tolerance 1e-8, ${first.threads} thread(s), ${first.backend}`,
    Object.entries(runs).map(([run, { poles, counts, seconds }]) => ({
      run,
      inversions: poles,
      counts,
      seconds,
      "time / first row": seconds / first.seconds,
    })),
  );
}

const side = quick ? 64 : 512;
const metal = andersonModel({ size: [side, side] });
const dilute = { electrons: side ** 2 / 32 };
const search = await timed(metal, dilute);
compare(`Anderson model, ${side} × ${side}, 1/32 electron per site, 300 K`, {
  "μ given": await timed(metal, { mu: search.mu }),
  search,
  "search from a guess 0.1 kT off": await timed(metal, {
    ...dilute,
    muGuess: search.mu + 0.1 * search.kT,
  }),
});

const half = side / 2;
const potential = (x, y) => 0.75 * ((-1) ** x + (-1) ** y);
const insulator = andersonModel({ size: [half, half], disorder: 0.01, potential });
const quarter = { electrons: half ** 2 / 2 };
const found = await timed(insulator, quarter);
const guesses = { muGuess: found.mu, gapGuess: found.gap.lower };
compare(`Insulator, ${half} × ${half}, gap 1 hartree`, {
  // The same pattern with no gap: what a given μ costs when every kT needs resolving.
  "no gap, μ given, 300 K": await timed(andersonModel({ size: [half, half] }), { mu: 1 }),
  "μ given, 300 K": await timed(insulator, { mu: found.mu }),
  "search, 300 K": found,
  "search, 0 K": await timed(insulator, { ...quarter, temperature: 0 }),
  "search from the last μ and gap, 300 K": await timed(insulator, { ...quarter, ...guesses }),
});

const fits = [];
const ranges = [
  [-100, 4110],
  [-2100, 2100],
  [-5e6, 5e6],
];
for (const [lower, upper] of quick ? ranges.slice(0, 1) : ranges) {
  for (const window of [0, 1]) {
    const row = { "(spectrum − μ)/kT": `${lower} … ${upper}`, "μ ± kT": window };
    for (const tolerance of [1e-6, 1e-8, 1e-10, 1e-12]) {
      let fit;
      const work = () => (fit = fitFermi({ lower, upper, window, tolerance }));
      const seconds = await bestSeconds(work, repeats);
      row[tolerance.toExponential()] = `${fit.poles.length} (${Math.ceil(1000 * seconds)} ms)`;
    }
    fits.push(row);
  }
}
printTable("Pairs of poles for an error in f, and the time to fit them", fits);
