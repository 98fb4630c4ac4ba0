// Low-rank tiles beside MUMPS's block low-rank factorisation, and beside the dense engine.
// `--only=NAME,…` chooses among the parts. Those after the first four take most of an hour.
import { fileURLToPath } from "node:url";
import { andersonModel, density, withPotential } from "../dist/index.js";
import { Check } from "../dist/linalg/hierarchy/tiles/check.js";
import { Executor } from "../dist/linalg/tasks/execute.js";
import { preparePencil } from "../dist/linalg/pencil.js";
import { loadSystem } from "../dist/runs/index.js";
import { roughCube } from "../test/support/separable.js";
import { printTable, quick, runForJson } from "./harness.js";
import { mumps } from "./rivals.js";

const script = fileURLToPath(new URL("one-separable.js", import.meta.url));
const run = (options) => runForJson(process.execPath, [script, JSON.stringify(options)]);
const flag = (name) => process.argv.find((arg) => arg.startsWith(`--${name}=`))?.split("=")[1];
const sized = (side) => (quick ? 2 * Math.round(side / 12) : side);
const columns = ({ seconds, bytes, work, storage, error, errorBound }) => ({
  seconds,
  "peak GB": bytes / 1e9,
  work,
  storage,
  error,
  stated: errorBound,
});
const exponent = (a, b, sites) => Math.log(b / a) / Math.log(sites);

const shift = { re: 1, im: 0.1 };
const insulator = (side, threads = 1) =>
  run({ side: sized(side), stagger: 0.75, shift, tol: 1e-5, threads });
let yardstick;
function peer() {
  const { size, potential } = roughCube(sized(64), 0.75);
  return (yardstick ??= mumps(
    andersonModel({ size, potential, disorder: 0 }).matrix,
    shift,
    1,
    1e-5,
  ));
}

/** The same work with the default compression, and with none. */
function besideDense(title, options) {
  const [auto, off] = ["auto", "off"].map((compression) => run({ ...options, compression }));
  printTable(title, [
    { ...columns(auto), "dense (s)": off.seconds, "÷ dense": auto.seconds / off.seconds },
  ]);
}

const PARTS = {
  shift() {
    const [ours, { seconds, bytes }] = [insulator(64), peer()];
    printTable("One shift of the 64³ insulator to 1e-5, with its analysis, on one thread", [
      {
        ...columns(ours),
        "MUMPS (s)": seconds,
        "MUMPS GB": bytes / 1e9,
        "÷ MUMPS": ours.seconds / seconds,
      },
    ]);
  },
  /** In this thread, so that the check's own time can be told from the rest. */
  check() {
    const { size, potential } = roughCube(sized(64), 0.75);
    const model = andersonModel({ size, potential, disorder: 0 });
    let checking = 0;
    for (const name of ["probe", "signsOfError", "errorAt"]) {
      const method = Check.prototype[name];
      Check.prototype[name] = function (...args) {
        const start = performance.now();
        const found = method.apply(this, args);
        checking += performance.now() - start;
        return found;
      };
    }
    const start = performance.now();
    const { analysis, pencil } = preparePencil(model.matrix, undefined, model);
    const tiles = { mode: "on", tolerance: 1e-5 };
    const task = { kind: "inversion", shift, diagonal: "G", elements: false, tiles };
    new Executor(analysis, "native").execute(pencil, task);
    const rest = performance.now() - start - checking;
    printTable("The check of every site in that shift", [
      { "check (s)": checking / 1000, "all else (s)": rest / 1000, "÷ all else": checking / rest },
    ]);
  },
  threads() {
    const [one, two] = [1, 2].map((threads) => insulator(64, threads));
    printTable("That shift on two threads", [
      { ...columns(two), "one thread (s)": one.seconds, "speed-up": one.seconds / two.seconds },
    ]);
  },
  midBand() {
    const options = { side: sized(48), shift: { re: 2, im: 0.003 }, tol: 1e-5, threads: 1 };
    besideDense("A 48³ metal inside its band, which does not compress", options);
  },
  growth() {
    const [small, large] = [insulator(48), insulator(96)];
    printTable("The insulator at 48³ and 96³", [small, large].map(columns));
    printTable("Powers of N between them", [
      {
        time: exponent(small.seconds, large.seconds, 8),
        memory: exponent(small.bytes, large.bytes, 8),
      },
    ]);
  },
  million() {
    const ours = run({ side: sized(100), stagger: 0.75, mu: 1, kT: 0.01, tol: 1e-6, threads: 2 });
    printTable("The density of the 100³ insulator to 1e-6, on two threads", [
      {
        ...columns(ours),
        poles: ours.poles,
        counts: ours.counts,
        "÷ MUMPS at 64³": ours.seconds / peer().seconds,
      },
    ]);
  },
  dilute() {
    const side = sized(Number(flag("side") ?? 64));
    besideDense(`The density of the ${side}³ dilute metal to 1e-6`, {
      side,
      mu: 0.1,
      temperature: 300,
      tol: 1e-6,
    });
  },
  elliptic() {
    const rows = ["auto", "on", "off"].map((compression) => {
      const options = {
        isSheet: true,
        shift: { re: 0, im: 0 },
        tol: 1e-6,
        threads: 1,
        compression,
      };
      const [small, large] = [1024, 2048].map((side) => run({ ...options, side: sized(side) }));
      return {
        compression,
        "1024² (s)": small.seconds,
        ...columns(large),
        "power of N": exponent(small.seconds, large.seconds, 4),
      };
    });
    printTable("diag (−Δ + V)⁻¹ to 1e-6 at 2048²", rows);
  },
  /** Needs --wannier=silicon_hr.dat, and takes --cells=N. */
  async wannier() {
    if (!flag("wannier")) return;
    const cells = Number(flag("cells") ?? 10);
    const crystal = await loadSystem(flag("wannier"), { supercell: [cells, cells, cells] });
    const system = withPotential(crystal, { disorder: 0.1 });
    const options = { electronsPerCell: 8, temperature: 300, tol: 1e-6 };
    const rows = [];
    for (const compression of ["auto", "off"]) {
      const {
        sites,
        seconds,
        compression: tiles,
      } = await density(system, { ...options, compression });
      rows.push({ compression, sites, seconds, work: tiles?.work });
    }
    printTable(`The density of ${cells}³ cells of a Wannier90 model`, rows);
  },
};

const all = Object.keys(PARTS);
const parts = flag("only")?.split(",") ?? (process.argv.includes("--full") ? all : all.slice(0, 4));
for (const name of parts) await PARTS[name]();
