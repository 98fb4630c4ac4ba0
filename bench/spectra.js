// Whole densities of states on one thread: a random trace beside kwant.kpm, whose Jackson kernel
// gives Gaussians of the same width at the band's centre, and every site of a small system beside NumPy.
import { andersonModel, ldos } from "../dist/index.js";
import { saveArray } from "../dist/io/output.node.js";
import { bestSeconds, printTable, quick, scratch } from "./harness.js";
import { runPeer } from "./peers/eigen.js";

const side = process.argv.includes("--full") ? 1000 : quick ? 150 : 400;
const sweep = { from: 0.1, to: 4.4, points: 1000, broadening: 0.007 };

async function compare(work, size, options, repeats) {
  const model = andersonModel({ size, disorder: 0.5 });
  const { rowStart, columns, re } = model.matrix;
  for (const [name, values] of Object.entries({ rowStart, columns, re }))
    await saveArray(`${scratch}spectra-${name}.npy`, { re: Float64Array.from(values) }, [
      values.length,
    ]);
  const asked = { ...sweep, ...options };
  const peer = runPeer("spectra.py", `${scratch}spectra-`, JSON.stringify(asked));
  let found;
  const run = async () => (found = await ldos(model, { ...asked, threads: 1 }));
  const seconds = await bestSeconds(run, repeats);
  const sum = (values) => values?.reduce((a, b) => a + b);
  return {
    work,
    sites: found.sites,
    seconds,
    "peer (s)": peer?.seconds,
    "÷ peer": seconds / peer?.seconds,
    "relative difference":
      sum(peer?.total?.map((x, k) => Math.abs(x - found.total[k]))) / sum(found.total),
  };
}

printTable("The density of states at 1,000 energies", [
  await compare("every site, beside NumPy", [32, 16], {}, 10),
  await compare(
    "8 vectors, beside kwant.kpm",
    [side, side],
    { vectors: 8, lineShape: "gaussian" },
    1,
  ),
]);
