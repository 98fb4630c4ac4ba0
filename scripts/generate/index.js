// Writes what is made from the calculations' tables: `npm run generate`.
import { writeFileSync } from "node:fs";
import { generatedFiles } from "./files.js";

for (const [url, text] of await generatedFiles()) writeFileSync(url, text);
