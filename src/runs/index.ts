// The entry point "resolvent/io": files, pictures, work directories and Slurm.
export { loadAtoms, loadSystem } from "../io/load.node.js";
export { loadPotential } from "../io/potential/load.node.js";
export { saveArray, saveColumns, saveMatrix, savePicture, saveSites } from "../io/output.node.js";
export * from "../io/portable.js";
export { runOnSlurm, type SlurmOptions, type SlurmOutcome } from "./slurm/run.node.js";
export type { SlurmScript } from "./slurm/submit.node.js";
export { runTasks, type TaskControls } from "./workdir/run-tasks.node.js";
export type { WorkDirControls } from "./workdir/controls.js";
export { WorkDir, type Merged } from "./workdir/work-dir.node.js";
