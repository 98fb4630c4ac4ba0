// The paper's own run, 40 Matsubara poles and a tail cut at radius 8: the tail against the poles.
// Poles all cost the same, so the run stops after a few and scales their time. --all runs all 40.
import { andersonModel, density } from "../dist/index.js";
import { printTable, quick } from "./harness.js";

const POLES = 40;
const timedPoles = process.argv.includes("--all") ? POLES : 4;

async function stageSeconds(side) {
  const aborter = new AbortController();
  const marks = { tail: [], poles: [] };
  const onProgress = ({ stage, done }) => {
    marks[stage]?.push(performance.now() / 1000);
    if (stage === "poles" && done === timedPoles) aborter.abort();
  };
  const options = { method: "matsubara", poles: POLES, rCut: 8, chebyshev: 178, threads: 1 };
  const controls = { onProgress, signal: aborter.signal };
  const model = andersonModel({ size: [side, side], seed: 1 });
  await density(model, { mu: 0.09535, temperature: 300, ...options, ...controls }).catch(
    (error) => {
      if (error !== aborter.signal.reason) throw error;
    },
  );
  // The first pole also pays for fresh memory, so it counts only once.
  const [start, first, last] = [marks.poles[0], marks.poles[1], marks.poles[timedPoles]];
  const poles = first - start + ((last - first) * (POLES - 1)) / (timedPoles - 1);
  return { tail: marks.tail.at(-1) - marks.tail[0], poles };
}

const rows = [];
for (const side of quick ? [48] : [256, 1024]) {
  const { tail, poles } = await stageSeconds(side);
  rows.push({
    lattice: `${side}²`,
    "tail (s)": tail,
    "poles (s)": poles,
    "tail / poles": tail / poles,
  });
}
printTable(`Matsubara method on one thread, ${timedPoles} of ${POLES} poles timed`, rows);
