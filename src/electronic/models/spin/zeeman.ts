import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { InputError } from "../../../support/errors.js";
import { parsePlainEnergy, type EnergyUnit } from "../../../support/units/energy.js";
import { entriesAsTerms, termsOf, withTerms, type Term } from "../../system/crystal.js";
import { FORMULAS, type Formula } from "../../system/formulas.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { spinorRows } from "../../system/spin.js";
import { compileExpression } from "../compile.js";
import { diagonal } from "../potential-matrix.js";
import { siteEnergies } from "../potential.js";
import type { Potential, Zeeman } from "../spec.js";
import { plus } from "../sum.js";

type Rows = ReturnType<typeof spinorRows>;

/** Components that are the same in every cell, and so belong to the crystal. */
const IN_EVERY_CELL = new WeakSet<object>();

const PLAIN_ENERGY = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

/** The three components of a field that is a list, or text with commas outside its brackets. */
function componentsOf(zeeman: Zeeman): readonly (Potential | number | string)[] {
  let depth = 0;
  const mark = (sign: string): string => {
    depth += Number(sign === "(") - Number(sign === ")");
    return sign === "," && depth === 0 ? "\0" : sign;
  };
  const parts = typeof zeeman === "string" ? zeeman.replace(/[(),]/g, mark).split("\0") : zeeman;
  const isGiven = (part: unknown): boolean =>
    typeof part === "string" ? part.trim() !== "" : part !== undefined && part !== null;
  if (Array.isArray(parts) && parts.length === 3 && parts.every(isGiven)) return parts;
  throw new InputError(
    `a Zeeman field has three components, as in "0,0,0.1", got ${JSON.stringify(zeeman)}`,
  );
}

/** The field with its expressions as functions. */
export function compiledZeeman(zeeman: Zeeman, unit?: EnergyUnit): Promise<Zeeman> {
  const formula = { noun: "the Zeeman field", variables: ["x", "y", "z", "orbital"], unit };
  return Promise.all(
    componentsOf(zeeman).map(async (part) => {
      if (typeof part !== "string" || PLAIN_ENERGY.test(part)) return part;
      if (/\d\s*(m?T|tesla)\s*$/.test(part)) {
        throw new InputError(
          `a Zeeman field is an energy, g μ_B B/2, and "${part}" is in tesla: μ_B is 0.05788 meV/T`,
        );
      }
      const at = await compileExpression(part, formula);
      if (!/(?<![a-z])[xyz](?![a-z])/i.test(part)) IN_EVERY_CELL.add(at);
      return at;
    }),
  );
}

/**
 * H + b·σ, for spinors. With an overlap the term is (S b·σ + b·σ S)/2, so that a uniform field
 * moves every level by ±|b|. A field that varies from cell to cell is the sample's alone.
 */
export function addZeeman(system: Hamiltonian, zeeman: Zeeman): Hamiltonian {
  const { matrix, overlap, crystal, unit } = system;
  const parts = componentsOf(zeeman).map((part): Potential => {
    if (typeof part !== "number" && typeof part !== "string") return part;
    const energy = parsePlainEnergy(part, unit);
    const uniform = (): number => energy;
    IN_EVERY_CELL.add(uniform);
    return uniform;
  });
  const field = parts.map((potential) => {
    try {
      return siteEnergies(system, { potential }) as Float64Array;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message.replace(/^(the|a) potential/, "$1 Zeeman component"));
    }
  });
  const metric = overlap ?? diagonal(new Float64Array(matrix.size).fill(1));
  const term = matrixOf(matrix.size, fieldTerms(entriesAsTerms(metric), field, spinorRows(system)));
  const added = {
    ...system,
    matrix: plus(matrix, term),
    ...(!overlap && { assumesOrthogonal: true }),
  };
  if (!crystal) return added;
  const { potentials = [], fields = [], shape } = system[FORMULAS] ?? {};
  const varying = parts.filter((part) => typeof part === "function" && !IN_EVERY_CELL.has(part));
  const formulas = varying.length > 0 && {
    [FORMULAS]: { potentials, shape, fields: [...fields, ...(varying as Formula[])] },
  };

  const size = crystal.orbitals.length;
  const inCell = parts.map((part) =>
    new Float64Array(size).map((_, k) =>
      IN_EVERY_CELL.has(part) ? (part as Formula)(0, 0, 0, k) : 0,
    ),
  );
  const ones = diagonal(new Float64Array(size).fill(1));
  const overlaps = crystal.overlap ? termsOf(crystal.overlap) : entriesAsTerms(ones);
  const terms = fieldTerms(overlaps, inCell, spinorRows({ crystal, matrix: ones }));
  return {
    ...added,
    ...formulas,
    crystal: { ...crystal, hamiltonian: withTerms(crystal.hamiltonian, terms) },
  };
}

/** (SZ + ZS)/2 for Z = b·σ. A spinor has the field of its up row. */
function* fieldTerms(
  overlaps: Iterable<Term>,
  [bx, by, bz]: readonly Float64Array[],
  { up, down }: Rows,
): Generator<Term> {
  // Row r of Z/2 has `along` on the diagonal, and x + iy in the column of its partner.
  const partner = new Int32Array(bx.length);
  const [along, x, y] = [0, 1, 2].map(() => new Float64Array(bx.length));
  up.forEach((u, k) => {
    const d = down[k];
    [partner[u], along[u], x[u], y[u]] = [d, bz[u] / 2, bx[u] / 2, -by[u] / 2];
    [partner[d], along[d], x[d], y[d]] = [u, -bz[u] / 2, bx[u] / 2, by[u] / 2];
  });
  for (const { dx, dy, dz, from, to, re, im } of overlaps) {
    const times = (row: number, column: number, a: number, b: number): Term => {
      return { dx, dy, dz, from: row, to: column, re: re * a - im * b, im: re * b + im * a };
    };
    if (along[from] + along[to]) yield times(from, to, along[from] + along[to], 0);
    if (x[to] || y[to]) yield times(from, partner[to], x[to], y[to]);
    if (x[from] || y[from]) yield times(partner[from], to, x[from], -y[from]);
  }
}

function matrixOf(size: number, terms: Iterable<Term>): SparseMatrix {
  const [rows, columns, re, im]: number[][] = [[], [], [], []];
  for (const term of terms) {
    rows.push(term.from);
    columns.push(term.to);
    re.push(term.re);
    im.push(term.im);
  }
  return fromTriplets({ size, rows, columns, re, im: im.some(Boolean) ? im : undefined });
}
