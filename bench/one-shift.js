// Times repeated shifts of one Anderson model, in a process of its own so that the peak memory is
// theirs. Takes its options as JSON and prints JSON. To profile a shift:
//   node --cpu-prof bench/one-shift.js '{"size": [1024, 1024], "inline": true}'
import { andersonModel } from "../dist/electronic/models/anderson.js";
import { Executor } from "../dist/linalg/tasks/execute.js";
import { createRunner } from "../dist/linalg/runner/runner.js";
import { preparePencil } from "../dist/linalg/pencil.js";
import { bestSeconds } from "./harness.js";

const options = JSON.parse(process.argv[2]);
const { size, flux, backend = "native", threads = 1, shifts = 1, repeats = 2, inline } = options;
const { shift = { re: 0.0955, im: 0.00298 }, disorder } = options;
const task = { kind: "inversion", shift, diagonal: "G", elements: false };

const { matrix, geometry } = andersonModel({ size, flux, disorder, seed: 1 });
const start = performance.now();
const { analysis, pencil } = preparePencil(matrix, undefined, { geometry });
const analysisSeconds = (performance.now() - start) / 1000;

let result;
const onResult = (latest) => (result = latest);
const executor = inline && new Executor(analysis, backend);
const runner = createRunner(analysis, { backend, threads });
const run = inline
  ? () => onResult(executor.execute(pencil, task))
  : () => runner.run(pencil, new Array(shifts).fill(task), { onResult });
const firstSeconds = await bestSeconds(run, 1);
const seconds = await bestSeconds(run, repeats);
await runner.dispose();

const { residual, logDeterminant } = result;
const { flops, factorEntries } = analysis;
const bytes = 1024 * process.resourceUsage().maxRSS;
const times = { seconds, firstSeconds, analysisSeconds };
console.log(
  JSON.stringify({ ...times, bytes, flops, factorEntries, residual, shift, logDeterminant }),
);
