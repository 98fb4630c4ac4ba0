export { gaussRuleForQ, type GaussRuleForQOptions } from "./paper/gauss-rules.js";
export { threeElectron } from "./three-electron.js";
export type { ThreeElectronOptions, ThreeElectronResult } from "./three-electron.js";
