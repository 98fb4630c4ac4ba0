// The complex matrix product beside OpenBLAS's zgemm, counting 8n³ operations for both.
import { fileURLToPath } from "node:url";
import { Core, layOut } from "../dist/linalg/kernels/core.js";
import { OVERSHOOT, PACKING_SPACE } from "../dist/linalg/kernels/kernels.js";
import { instructionSets, nativeMachine } from "../dist/linalg/kernels/native/machine.js";
import { wasmMachine } from "../dist/linalg/kernels/wasm/machine.js";
import { bestSeconds, printTable, quick } from "./harness.js";
import { zgemm } from "./rivals.js";

const repeatsFor = (n) => Math.ceil((quick ? 2e8 : 1e9) / n ** 3) + 3;

/** GFLOP/s of "wasm", of "native" or of one instruction set. */
export async function multiplyRate(kernels, n) {
  const native = () => (kernels === "native" ? nativeMachine() : nativeMachine(kernels));
  const core = new Core(kernels === "wasm" ? wasmMachine() : native());
  const doubles = n * layOut(0, n, true).stride;
  const [a, b, c] = [0, 1, 2].map((k) => layOut(PACKING_SPACE + k * doubles, n, true));
  core.reserve(c.at + doubles + OVERSHOOT);
  for (let k = a.at; k < c.at; k++) core.heap[k] = Math.random() - 0.5;
  const seconds = await bestSeconds(() => core.multiply(n, n, n, 0, a, b, c), repeatsFor(n));
  return (8 * n ** 3) / seconds / 1e9;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rows = [];
  for (const n of quick ? [256] : [256, 1024]) {
    const peer = (8 * n ** 3) / zgemm(n, repeatsFor(n)) / 1e9;
    for (const kernels of [...instructionSets(), "wasm"]) {
      const rate = await multiplyRate(kernels, n);
      rows.push({ n, kernels, "GFLOP/s": rate, "zgemm GFLOP/s": peer, "÷ zgemm": rate / peer });
    }
  }
  printTable("Complex multiply", rows);
}
