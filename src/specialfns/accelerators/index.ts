export { levinTPrime, levinU, weniger1, weniger2 } from "./levin.js";
export { richardson, type RichardsonOptions } from "./richardson.js";
export { pairTerms, type AcceleratorOptions, type SeriesSum, type SeriesTerms } from "./series.js";
export { wynnRho } from "./wynn.js";
