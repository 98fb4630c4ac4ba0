import type { EnergyUnit } from "../../electronic/hamiltonian.js";
import { parseEnergy } from "../../electronic/units.js";
import { within } from "../formats/report.js";

/** A heading's last word, if it is a unit of energy: "V (meV)", "V/eV", "v_Ry". */
const UNIT = /(?:^|[^\p{L}])([kmuµμn]?(?:ev|ha|ry)|hartree|rydberg|k?(?:j|cal)\/mol)[)\]\s]*$/iu;

/** The factor that takes a column's values to the system's unit: 1 unless its heading names one. */
export async function scaleOfHeading(
  heading: string | undefined,
  file: string,
  systemUnit: EnergyUnit | undefined,
): Promise<number> {
  const unit = UNIT.exec(heading ?? "")?.[1];
  if (!unit) return 1;
  const spelling = unit.toLowerCase().replace("j/", "J/");
  return parseEnergy(`1 ${spelling}`, systemUnit).catch((error) => {
    throw within(file, error);
  });
}
