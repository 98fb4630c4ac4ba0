import type { OptionTable, OptionsIn } from "../run/option-table.js";

const group = "Energies";

export const LINE_OPTIONS = {
  broadening: {
    kind: "energy",
    required: true,
    group,
    help: "η, the half width of the Lorentzian that each level becomes, or a Gaussian's standard deviation",
  },
  lineShape: {
    kind: ["lorentzian", "gaussian"],
    default: "lorentzian",
    group,
    help: "lorentzian, or gaussian, which leaves gaps empty",
  },
} as const satisfies OptionTable;

export interface LineOptions extends OptionsIn<typeof LINE_OPTIONS> {}

export const LINE_FIELDS = {
  broadening: {
    kind: "number",
    help: "The Lorentzian's half width, or the Gaussian's standard deviation",
  },
  lineShape: { kind: ["lorentzian", "gaussian"], isLater: true, help: "What each level became" },
} as const;
