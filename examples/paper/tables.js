// Prints the tables of the notebooks, without Jupyter: node examples/paper/tables.js [--full]
import { parseArgs } from "node:util";
import { decayTable, measureDecay } from "./decay.js";
import { compareExpansions, expansionTable } from "./expansions.js";
import { exponentTable, measureScaling, scalingTable } from "./scaling.js";
import { errorTable, growthTable, measureTruncation } from "./truncation.js";

const { values: sizes } = parseArgs({ options: { full: { type: "boolean", default: false } } });

const scaling = await measureScaling(sizes);
console.log(scalingTable(scaling));
console.log(exponentTable(scaling));

const at32 = await measureTruncation(32);
console.log(errorTable(at32));
console.log(growthTable(at32, await measureTruncation(64)));

console.log(decayTable(await measureDecay()));
console.log(expansionTable(await compareExpansions(sizes)));
