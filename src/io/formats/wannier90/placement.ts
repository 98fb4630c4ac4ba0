import { InputError, reworded, unlessRefused } from "../../../support/errors.js";
import type { Source } from "../../bytes/source.js";
import { imagesOf } from "../images.js";
import type { Report } from "../report.js";
import type { Cell, WannierModel } from "./blocks.js";
import { readCentres, type Win } from "./cell.js";
import { crystalOfModel } from "./crystal.js";

/** The run's file whose name ends in `suffix`, if there is one. */
export type Companion = (suffix: string) => Promise<Source | undefined>;

interface Run {
  readonly name: string;
  readonly win?: Win;
  readonly companion: Companion;
  /** Whether a file of atoms will place the orbitals, so that the run's own need not. */
  readonly hasPositions: boolean;
}

/** The lattice and the centres, from the files of the run that agree best with H. */
export async function placementOf(model: WannierModel, run: Run, report: Report): Promise<Cell> {
  const { name, win, companion, hasPositions } = run;
  const unlessFaulty = <T>(read: () => T): T | undefined =>
    hasPositions
      ? unlessRefused(read)
      : reworded((reason) => `${reason}; mend this file, or move it away from ${name}`, read);
  const vectors = model.vectors ?? (win && unlessFaulty(win.vectors));
  if (!vectors) return {};
  if (!model.vectors) report.note(`lattice vectors from ${win?.name}`);

  // The position operator that a Γ-only run writes does not have the centres on its diagonal.
  const own = (win?.gammaOnly ?? model.gammaOnly) ? undefined : model.centres;
  const xyz = own && win?.wrapsCentres ? undefined : await companion("_centres.xyz");
  const listed = xyz && unlessFaulty(() => readCentres(xyz, model.orbitals));
  if (listed) report.note(`orbital centres from ${xyz.name}`);
  let centres = listed ?? own;
  if (model.vectors && !centres && !hasPositions) {
    const cause = model.centres
      ? "is of a Γ-only run, whose position block does not give the orbitals' centres"
      : "ends before the positions of its orbitals";
    throw new InputError(
      `${name} ${cause}: put the run's _centres.xyz (write_xyz = true) beside it, or give --positions`,
    );
  }

  if (centres && (win?.movesOrbitals || (listed && win?.wrapsCentres))) {
    const crystal = crystalOfModel({ ...model, centres });
    centres = imagesOf(crystal, vectors, (square) => square).offsets;
    report.note(
      `${win?.name} moves H's orbitals or their centres, so each centre was put in the cell that its hoppings show`,
    );
  }
  return { vectors, centres };
}
