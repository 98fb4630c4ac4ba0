import { isCellMatrix } from "../../electronic/models/cell-matrix.js";
import { jsonModel, type JsonModel, type ModelOverrides } from "../../electronic/models/schema.js";
import { LATTICE_NAMES } from "../../electronic/models/spec.js";
import type { SlaterKosterTables } from "../../electronic/models/structure/slater-koster.js";
import { readBytes } from "../../io/file.node.js";
import type { SystemOptions } from "../../io/formats/options.js";
import { loadAtoms } from "../../io/load.node.js";
import { readJson } from "../../io/text/json.js";
import { InputError } from "../../support/errors.js";
import { unknownNames } from "../../support/option-names.js";

/** A JSON model that has no folder of its own, and so may name any file. */
export function modelOf(
  model: unknown,
  { supercell, ...overrides }: Omit<ModelOverrides, "supercell"> & Pick<SystemOptions, "supercell">,
): Promise<JsonModel> {
  const [name] = unknownNames(overrides, { ...LATTICE_NAMES, oneCell: true });
  if (name) throw new InputError(`the option "${name}" applies only to a file, not to a model`);
  const cell = isCellMatrix(supercell) ? { supercell } : { size: supercell };
  if (cell.size && overrides.size) throw new InputError("give supercell or size, not both");
  return jsonModel(
    model,
    { ...cell, ...overrides },
    {
      atoms: (path) => loadAtoms(path, { onWarning: overrides.onWarning }),
      // The tables are checked where they are used.
      tables: async (path) =>
        (await readJson(await readBytes(path), path)).value as SlaterKosterTables,
    },
  );
}
