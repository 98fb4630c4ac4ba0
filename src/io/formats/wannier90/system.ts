import type { Hamiltonian } from "../../../electronic/hamiltonian.js";
import { InputError } from "../../../linalg/errors.js";
import type { Source } from "../../bytes/source.js";
import type { Input } from "../../input.js";
import type { SystemOptions } from "../../system.js";
import type { Report } from "../report.js";
import type { Cell, WannierModel } from "./blocks.js";
import { readCentres, readWin } from "./cell.js";
import { buildSupercell } from "./supercell.js";
import { applyWsvec } from "./wsvec.js";

type Companion = (suffix: string) => Promise<Source | undefined>;

/** The supercell of a model, with what the other files of its Wannier90 run add to it. */
export async function wannierSystem(
  model: WannierModel,
  input: Input,
  { supercell, boundary, wsvec = true }: SystemOptions,
  report: Report,
): Promise<Hamiltonian> {
  const seed = /^(.*)_(?:hr|tb)\b[^/\\]*$/i.exec(input.path)?.[1];
  const companion: Companion = async (suffix) =>
    seed === undefined ? undefined : input.beside(seed + suffix);

  const shifts = wsvec ? await companion("_wsvec.dat") : undefined;
  if (shifts) {
    model = applyWsvec(model, shifts, report);
    report.note(`applied the Wigner-Seitz shifts of ${shifts.name}`);
  } else {
    const reason = wsvec ? "no _wsvec.dat lies beside the file" : "any _wsvec.dat was ignored";
    report.note(`no Wigner-Seitz shifts were applied: ${reason}`);
  }
  if (!supercell) {
    report.warn(`${input.source.name}: no supercell (--supercell) was given, so this is one cell`);
  }
  const cell = await readCell(model, companion, report);
  return buildSupercell({ ...model, ...cell }, supercell ?? [1, 1, 1], boundary);
}

/** The lattice and the centres. H does not depend on them, so a faulty file is passed over. */
async function readCell(model: WannierModel, companion: Companion, report: Report): Promise<Cell> {
  let { vectors, centres } = model;
  try {
    const win = await companion(".win");
    if (win) {
      const settings = readWin(win);
      if (!vectors) report.note(`lattice vectors from ${win.name}`);
      vectors ??= settings.vectors;
      if (settings.spinors)
        report.note(`${win.name} says spinors, so each orbital holds one electron: use --spin 1`);
    }
    const xyz = vectors && !centres ? await companion("_centres.xyz") : undefined;
    if (xyz) {
      centres = readCentres(xyz, model.orbitals);
      report.note(`orbital centres from ${xyz.name}`);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report.warn(`${error.message}; the file was ignored`);
  }
  return { vectors, centres };
}
