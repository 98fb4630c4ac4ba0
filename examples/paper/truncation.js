// Tables 4.2 and 4.3: what cutting the Matsubara tail costs in accuracy.
import { density } from "resolvent";
import { scientific, table } from "./markdown.js";
import { paperSystem } from "./model.js";
import { TABLES_4_2_AND_4_3 } from "./printed.js";

/** The paper's (4.4) and (4.3): the density's L¹ error and the energy's error, per electron. */
export function errorsPerElectron(result, exact) {
  const errors = result.density.data.map((value, i) => Math.abs(value - exact.density.data[i]));
  return {
    density: errors.reduce((sum, error) => sum + error) / exact.electrons,
    energy: Math.abs(result.energy - exact.energy) / exact.electrons,
  };
}

/** The errors of the paper's six cuts at the exact μ. The reference has optimal poles, and no tail. */
export async function measureTruncation(side) {
  const { model, conditions } = paperSystem(side);
  const exact = await density(model, { ...conditions, tol: 1e-12 });
  const rows = [];
  for (const printed of TABLES_4_2_AND_4_3) {
    const { poles, chebyshev, rCut } = printed;
    const cut = { method: "matsubara", poles, chebyshev, rCut };
    const result = await density(model, { mu: exact.mu, kT: exact.kT, ...cut });
    rows.push({ printed, ...errorsPerElectron(result, exact) });
  }
  return rows;
}

const CUT = {
  poles: (row) => row.printed.poles,
  terms: (row) => row.printed.chebyshev,
  radius: (row) => row.printed.rCut,
};

export function errorTable(at32) {
  return table("Table 4.2: errors per electron at 32 × 32", at32, {
    ...CUT,
    density: (row) => scientific(row.density),
    "density, paper": (row) => scientific(row.printed.density),
    energy: (row) => scientific(row.energy),
    "energy, paper": (row) => scientific(row.printed.energy),
  });
}

export function growthTable(at32, at64) {
  const changes = at64.map(({ printed, density, energy }, k) => ({
    printed,
    density: density - at32[k].density,
    energy: energy - at32[k].energy,
  }));
  return table("Table 4.3: the errors at 64 × 64 less those at 32 × 32", changes, {
    ...CUT,
    density: (row) => scientific(row.density),
    "density, paper": (row) => scientific(row.printed.change.density),
    energy: (row) => scientific(row.energy),
    "energy, paper": (row) => scientific(row.printed.change.energy),
  });
}
