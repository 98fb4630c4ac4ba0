/** The files that a --lead names; none for a face. */
export function filesOfLead(lead: string): string[] {
  return lead.includes(",") ? lead.split(",") : [];
}

/** What --conservation-law takes for a lead that has none. */
export const NO_LAW = "none";
