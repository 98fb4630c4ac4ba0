export { loadPotential, loadSystem } from "./load.node.js";
export { saveArray, saveColumns, saveMatrix, savePicture } from "./output.node.js";
export * from "./portable.js";
