export { loadPotential, loadSystem } from "./load.node.js";
export { saveArray, saveColumns, saveMatrix, savePicture } from "./output.node.js";
export * from "./portable.js";
export { runOnSlurm, type SlurmOptions, type SlurmOutcome } from "./slurm/run.node.js";
export type { SlurmScript } from "./slurm/submit.node.js";
export { runTasks } from "./workdir/run-tasks.node.js";
export type { WorkDirControls } from "./workdir/sitting.node.js";
export { WorkDir, type Merged } from "./workdir/work-dir.node.js";
