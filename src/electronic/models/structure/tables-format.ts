import * as z from "zod/mini";
import { ENERGY_UNITS } from "../../../support/units/energy.js";
import { ORBITALS, SHELLS, type Shell } from "../shells.js";
import { integralNames } from "./two-centre.js";

const shells = Object.keys(SHELLS) as Shell[];
const each = <T extends z.ZodMiniType>(
  names: string[],
  item: T,
): Record<string, z.ZodMiniOptional<T>> =>
  Object.fromEntries(names.map((name) => [name, z.optional(item)]));

const integrals = each(
  shells.flatMap((first) => shells.flatMap((second) => integralNames(first, second))),
  z.union([z.number(), z.string()], { error: "a number or an expression in r" }),
);
const name = z.string({ error: "a species" });

const bond = z.strictObject(
  {
    between: z.tuple([name, name], { error: 'two species, as in ["Ga", "As"]' }),
    cutoff: z.optional(z.number({ error: "a length above 0" }).check(z.gt(0))),
    overlap: z.optional(z.strictObject(integrals, { error: 'integrals, as in {"sss": 0.1}' })),
    ...integrals,
  },
  { error: '{"between": …, "cutoff": …, "sss": …}' },
);

/** The format of Slater-Koster tables. */
export const TABLES_FORMAT = z.strictObject(
  {
    description: z.optional(z.string({ error: "text" })),
    unit: z.optional(z.enum(ENERGY_UNITS, { error: '"hartree", "ev" or "rydberg"' })),
    species: z.record(
      z.string(),
      z.strictObject(
        each(
          [...shells, ...ORBITALS.map((orbital) => orbital.name)],
          z.number({ error: "a number" }),
        ),
        { error: 'on-site energies, as in {"s": -4.2, "p": 1.7}' },
      ),
      { error: 'each species with its on-site energies, as in {"Si": {"s": -4.2, "p": 1.7}}' },
    ),
    bonds: z.array(bond, { error: "a list" }),
  },
  { error: '{"species": …, "bonds": …}' },
);
