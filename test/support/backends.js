import { instructionSets } from "../../src/linalg/kernels/native/machine.js";

/** The back ends that can run here. Under CI another test insists on both. */
export const backends = instructionSets().length > 0 ? ["native", "wasm"] : ["wasm"];
