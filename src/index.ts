// Files and pictures stay in "resolvent/io", so that this entry point bundles for a browser.
export * from "./electronic/index.js";
export * from "./linalg/index.js";
export * from "./specialfns/index.js";
