/** What a result gains with leads. */
export const LEAD_FIELDS = {
  leadCurrents: {
    kind: "numbers",
    asked: true,
    help: "With leads: the particles that each sends into the device, in H's unit over h",
  },
  conservation: {
    kind: "number",
    asked: true,
    help: "With leads: the most of a mode's current that went missing at any energy",
  },
} as const;
