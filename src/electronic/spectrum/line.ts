import type { Line } from "../../linalg/dense/line-shape.js";
import { InputError } from "../../support/errors.js";
import { checkChoice } from "../../support/option-names.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import { checkEnergy } from "../run/values.js";
import { LINE_OPTIONS, type LineOptions } from "./line-options.js";

/** What each level becomes. */
export async function checkLine(
  options: LineOptions,
  unit?: EnergyUnit,
): Promise<Line & Required<Pick<LineOptions, "lineShape">>> {
  const broadening = await checkEnergy("broadening", options.broadening, unit);
  if (!(broadening > 0)) {
    throw new InputError(`the broadening must be above zero, got ${options.broadening}`);
  }
  const lineShape = options.lineShape ?? LINE_OPTIONS.lineShape.default;
  checkChoice("the line shape", lineShape, LINE_OPTIONS.lineShape.kind);
  return { broadening, lineShape, gaussian: lineShape === "gaussian" };
}
