import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { CALCULATION_COMMANDS } from "../../dist/cli/commands/calculations.js";
import { CALCULATIONS } from "../../dist/electronic/calculations.js";
import { optionsPage, resultsPage } from "./manual.js";
import { pythonFields, pythonFunctions } from "./python.js";
import { resultSchema } from "./schema.js";

const at = (path) => new URL(`../../${path}`, import.meta.url);
const PYTHON = "python/src/resolvent/";

async function pretty(path, text) {
  const filepath = fileURLToPath(at(path));
  return [at(path), await format(text, { ...(await resolveConfig(filepath)), filepath })];
}

/** The place and the text of each file. */
export async function generatedFiles() {
  const calculations = CALCULATION_COMMANDS.map((command) => ({
    functionName: command.name,
    ...command,
    ...CALCULATIONS[command.name],
  }));
  const modules = readdirSync(at(PYTHON))
    .filter((name) => name.endsWith(".py") && name !== "_calculations.py")
    .map((name) => ({ name: name.slice(0, -3), text: readFileSync(at(PYTHON + name), "utf8") }));
  return [
    await pretty("docs/result.schema.json", JSON.stringify(resultSchema(calculations))),
    await pretty("docs/options.md", optionsPage(calculations)),
    await pretty("docs/results.md", resultsPage(calculations)),
    [at(`${PYTHON}_fields.py`), pythonFields(calculations)],
    [at(`${PYTHON}_calculations.py`), pythonFunctions(calculations, modules)],
  ];
}
