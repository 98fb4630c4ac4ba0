import { InputError, type Warn } from "../../support/errors.js";
import { UNBUNDLE } from "../../support/platform/host.js";
import { host } from "../../support/platform/host.node.js";
import { Core } from "./core.js";
import type { Backend, BackendChoice } from "./kernels.js";
import { instructionSets, nativeMachine } from "./native/machine.js";
import { wasmMachine } from "./wasm/machine.js";

const REMEDY = host.isBundled
  ? `${UNBUNDLE}, which also brings back the threads`
  : "install a C compiler and run `npm rebuild resolvent` (npm 12 first needs " +
    "`npm install-scripts approve resolvent`, or with -g the flag --allow-scripts=resolvent)";

let toldOfMissingAddon = false;

/** Settles `auto`. A missing addon is reported once in a process. */
export function chooseBackend(choice: BackendChoice = "auto", onWarning?: Warn): Backend {
  if (!["auto", "native", "wasm"].includes(choice)) {
    throw new InputError(`the back end must be auto, native or wasm, got ${choice}`);
  }
  if (choice === "wasm") return "wasm";
  if (instructionSets().length > 0) return "native";
  if (choice === "native") throw new InputError(`the native addon did not load: ${REMEDY}`);
  if (host.addon && onWarning && !toldOfMissingAddon) {
    toldOfMissingAddon = true;
    onWarning(
      `the native addon did not load, so the slower WebAssembly runs; to get it, ${REMEDY}`,
    );
  }
  return "wasm";
}

/** To fault a fresh heap's pages in costs more than a small task, so a few small heaps are passed on. */
const SPARE = { heaps: 2, doubles: 2 ** 22 };
const spares: Record<Backend, Core[]> = { native: [], wasm: [] };

/** Its heap may hold anything. */
export function createCore(backend: Backend): Core {
  return (
    spares[backend].pop() ??
    new Core(backend === "native" && host.addon ? nativeMachine() : wasmMachine())
  );
}

/** For a core that its owner will not use again. */
export function retireCore(backend: Backend, core: Core): void {
  const isKept = core.heap.length <= SPARE.doubles && spares[backend].length < SPARE.heaps;
  if (isKept) spares[backend].push(core);
  else core.discard();
}
