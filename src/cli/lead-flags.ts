// The flag that attaches leads, for every command that takes them.
import { InputError } from "../support/errors.js";
import type { RunFlags } from "./definition.js";
import { onlyWith, refuseAny, repeatable } from "./flags.js";
import { text } from "./values.js";

export const leadFlag = {
  lead: repeatable(
    text("a face such as -x, or CELL.mtx,HOPPING.mtx,COUPLING.mtx"),
    "Once for each lead: a face, as in --lead=-x or --lead=+y:10..19, or the files " +
      "CELL,HOPPING,COUPLING, followed by the overlap's three if there is one",
  ),
};

/** The files that a --lead names; none for a face. */
export function filesOfLead(lead: string): string[] {
  return lead.includes(",") ? lead.split(",") : [];
}

export function leadInputs(flags: RunFlags): string[] {
  return ((flags.lead ?? []) as string[]).flatMap(filesOfLead);
}

export function checkLeadForms(flags: RunFlags): void {
  (flags.lead as string[]).forEach((lead, index) => {
    if (/^[-+]?[xyz](:|$)/.test(lead) || [3, 6].includes(filesOfLead(lead).length)) return;
    throw new InputError(
      `lead ${index}: expected a face such as -x, or CELL.mtx,HOPPING.mtx,COUPLING.mtx; got "${lead}"`,
    );
  });
}

/** For a command whose leads are optional. `closed` are its flags that need a closed system. */
export function checkLeadFlags(flags: RunFlags, closed: readonly string[] = []): void {
  if (!flags.lead) return onlyWith(flags, ["bias"], "--lead");
  checkLeadForms(flags);
  const counts = ["electrons", "electrons-per-cell", "electrons-per-site"];
  refuseAny(flags, counts, "cannot go with --lead: leads set the filling, so give --mu");
  refuseAny(flags, ["k-mesh", ...closed], "cannot go with --lead");
  if (flags.mu === undefined) throw new InputError("leads set the filling: give --mu");
}
