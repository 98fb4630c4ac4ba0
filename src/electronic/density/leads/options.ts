import { InputError } from "../../../support/errors.js";
import type { OptionTable } from "../../run/option-table.js";
import { TRANSMISSION_OPTIONS } from "../../transport/options.js";

const { leads, bias } = TRANSMISSION_OPTIONS;

export const LEAD_OPTIONS = {
  leads: { kind: "data", holds: leads.holds, help: "Leads that open the system. They need `mu`" },
  bias: {
    ...bias,
    group: "Leads",
    help: "Added to μ: once for each lead, or once for ±half on two leads",
  },
} as const satisfies OptionTable;

const OF_EVERY_RUN = ["leads", "bias", "mu", "temperature", "kT", "spin", "tol"];
/** The values that ask for nothing that leads lack. */
const HARMLESS: Record<string, unknown[]> = {
  method: ["auto", "poles"],
  compression: ["auto", "off"],
};

/** Whether there are leads. With them, every option of the table that is not `taken` is refused. */
export function isOpen(table: OptionTable, options: object, taken: readonly string[]): boolean {
  const given = options as Record<string, unknown>;
  if (given.leads === undefined) {
    if (given.bias !== undefined) throw new InputError("a bias needs leads");
    return false;
  }
  for (const name of Object.keys(table)) {
    const value = given[name];
    if (value === undefined || value === false || HARMLESS[name]?.includes(value)) continue;
    if (OF_EVERY_RUN.includes(name) || taken.includes(name)) continue;
    const what = name in HARMLESS ? `${name} ${String(value)}` : name;
    const reason = name.startsWith("electrons") ? ": they set the filling, so give mu" : "";
    throw new InputError(`leads cannot go with ${what}${reason}`);
  }
  if (given.mu === undefined) throw new InputError("leads set the filling: give mu");
  return true;
}
