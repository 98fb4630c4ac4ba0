/** What --conservation-law takes for a lead that has none. */
export const NO_LAW = "none";
