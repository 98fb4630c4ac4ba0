import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { InputError } from "../../../support/errors.js";
import { parsePlainEnergy, type EnergyUnit } from "../../../support/units/energy.js";
import {
  entriesAsTerms,
  joinedCouplings,
  termsOf,
  type Couplings,
  type Term,
} from "../../system/crystal.js";
import { FORMULAS, type Formula } from "../../system/formulas.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { spinorRows } from "../../system/spin.js";
import { compileExpression } from "../compile.js";
import { diagonal } from "../potential-matrix.js";
import { valuesAs } from "../potential.js";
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
  const field = parts.map((potential) => valuesAs("$1 Zeeman component", system, potential));
  const metric = overlap ?? diagonal(new Float64Array(matrix.size).fill(1));
  const term = matrixOf(
    matrix.size,
    fieldTerms(entriesAsTerms(metric), metric.re.length, field, spinorRows(system)),
  );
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

  // What was trimmed off may come back below a surface, and its field is not kept.
  const { trimmed } = system;
  const cuts = trimmed &&
    parts.some((part) => !IN_EVERY_CELL.has(part)) && {
      trimmed: { ...trimmed, onSite: trimmed.onSite.map(() => NaN) },
    };
  const size = crystal.orbitals.length;
  const inCell = parts.map((part) =>
    new Float64Array(size).map((_, k) =>
      IN_EVERY_CELL.has(part) ? (part as Formula)(0, 0, 0, k) : 0,
    ),
  );
  const ones = diagonal(new Float64Array(size).fill(1));
  const overlaps = crystal.overlap ? termsOf(crystal.overlap) : entriesAsTerms(ones);
  const count = crystal.overlap ? crystal.overlap.values.length / 2 : size;
  const terms = fieldTerms(overlaps, count, inCell, spinorRows({ crystal, matrix: ones }));
  return {
    ...added,
    ...formulas,
    ...cuts,
    crystal: { ...crystal, hamiltonian: joinedCouplings(crystal.hamiltonian, terms) },
  };
}

/** (SZ + ZS)/2 for Z = b·σ, from `count` terms of S. A spinor has the field of its up row. */
function fieldTerms(
  overlaps: Iterable<Term>,
  count: number,
  [bx, by, bz]: readonly Float64Array[],
  { up, down }: Rows,
): Couplings {
  // Row r of Z/2 has `along` on the diagonal, and x + iy in the column of its partner.
  const partner = new Int32Array(bx.length);
  const [along, x, y] = [0, 1, 2].map(() => new Float64Array(bx.length));
  for (let k = 0; k < up.length; k++) {
    const [u, d] = [up[k], down[k]];
    partner[u] = d;
    partner[d] = u;
    along[d] = -(along[u] = bz[u] / 2);
    x[u] = x[d] = bx[u] / 2;
    y[u] = -(y[d] = by[u] / 2);
  }
  const [places, values] = [new Int32Array(15 * count), new Float64Array(6 * count)];
  let [p, v] = [0, 0];
  const add = (s: Term, row: number, column: number, re: number, im: number): void => {
    if (re === 0 && im === 0) return;
    places[p++] = s.dx;
    places[p++] = s.dy;
    places[p++] = s.dz;
    places[p++] = row;
    places[p++] = column;
    values[v++] = s.re * re - s.im * im;
    values[v++] = s.re * im + s.im * re;
  };
  for (const s of overlaps) {
    const { from, to } = s;
    add(s, from, to, along[from] + along[to], 0);
    add(s, from, partner[to], x[to], y[to]);
    add(s, partner[from], to, x[from], -y[from]);
  }
  return { places: places.subarray(0, p), values: values.subarray(0, v) };
}

function matrixOf(size: number, { places, values }: Couplings): SparseMatrix {
  const count = values.length / 2;
  const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
  const [re, im] = [new Float64Array(count), new Float64Array(count)];
  for (let k = 0; k < count; k++) {
    rows[k] = places[5 * k + 3];
    columns[k] = places[5 * k + 4];
    re[k] = values[2 * k];
    im[k] = values[2 * k + 1];
  }
  return fromTriplets({ size, rows, columns, re, im });
}
