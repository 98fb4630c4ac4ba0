import { InputError } from "../../../support/errors.js";
import type { Input } from "../../input.js";
import type { CrystalFile } from "../crystal-file.js";
import { type SystemOptions } from "../options.js";
import type { Report } from "../report.js";
import type { WannierModel } from "./blocks.js";
import { readWin } from "./cell.js";
import { crystalOfModel } from "./crystal.js";
import { placementOf, type Companion } from "./placement.js";
import { spinOf } from "./spin.js";
import { applyWsvec, isAlreadyApplied } from "./wsvec.js";

/** The unit cell of a model, with what the other files of its Wannier90 run add to it. */
export async function wannierCrystal(
  model: WannierModel,
  input: Input,
  options: SystemOptions,
  report: Report,
): Promise<CrystalFile> {
  const { oneCell, positions, wsvec = true } = options;
  const seed = /^(.*)_(?:hr|tb)\b[^/\\]*$/i.exec(input.path)?.[1];
  const companion: Companion = async (suffix) =>
    seed === undefined ? undefined : input.beside(seed + suffix);

  const shifts = wsvec ? await companion("_wsvec.dat") : undefined;
  if (shifts && isAlreadyApplied(shifts)) {
    report.note(`${shifts.name} says that H already has its Wigner-Seitz shifts`);
  } else if (shifts) {
    model = applyWsvec(model, shifts, report);
    report.note(`applied the Wigner-Seitz shifts of ${shifts.name}`);
  } else {
    const reason = wsvec ? "no _wsvec.dat lies beside the file" : "any _wsvec.dat was ignored";
    report.note(`no Wigner-Seitz shifts were applied: ${reason}`);
  }
  const { name } = input.source;
  const settings = await companion(".win");
  const win = settings && readWin(settings);
  const cell = await placementOf(
    model,
    { name, win, companion, hasPositions: positions !== undefined },
    report,
  );
  const placed = { ...model, ...cell };
  const spin = spinOf(placed, input, win, report);
  const crystal = { ...crystalOfModel(placed), ...(spin && { spin }) };
  try {
    const suggestedPath = win?.path();
    if (suggestedPath) return { crystal: { ...crystal, suggestedPath } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    (oneCell ? report.warn : report.note)(`${error.message}; its path is passed over`);
  }
  return { crystal };
}
