import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { sumOf, tripletsOf, type Triplets } from "../../../linalg/sparse/triplets.js";
import { joined } from "../../../linalg/complex.js";
import { InputError } from "../../../support/errors.js";
import type { Couplings, Crystal } from "../../system/crystal.js";
import { FORMULAS } from "../../system/formulas.js";
import type { Hamiltonian, ListedPoint } from "../../system/hamiltonian.js";
import { spinRowsOf } from "../../system/spin.js";
import { asSpinors } from "./spinors.js";

/** Two files of one run print the lattice alike, to about this. */
const SAME_LENGTH = 1e-5;

/** H↑ ⊕ H↓ as spinors, up then down within each orbital, so that the two share one μ. */
export function joinChannels(up: Hamiltonian, down: Hamiltonian): Hamiltonian {
  requireAlike(up, down);
  const plain = {
    ...up,
    spin: undefined,
    crystal: up.crystal && { ...up.crystal, spin: undefined },
  };
  const both = asSpinors(plain);
  const { geometry, phases, trimmed } = both;
  const [positions, potentials] = [
    [up, down].map((each) => each.geometry?.positions),
    [up, down].map((each) => each.overlapPotential),
  ];
  return {
    ...both,
    matrix: inTurn(up.matrix, down.matrix),
    overlap: up.overlap && down.overlap && inTurn(up.overlap, down.overlap),
    crystal: both.crystal &&
      up.crystal &&
      down.crystal && { ...both.crystal, ...cellInTurn(up.crystal, down.crystal) },
    listedPoints: up.listedPoints?.map(({ weight, matrix, overlap }, point) => {
      const other = down.listedPoints?.[point] as ListedPoint;
      return {
        weight,
        matrix: inTurn(matrix, other.matrix),
        overlap: overlap && other.overlap && inTurn(overlap, other.overlap),
      };
    }),
    // Each channel's Wannier functions have their own centres.
    geometry: geometry && { ...geometry, positions: valuesInTurn(positions, 3) },
    phases: phases &&
      down.phases && {
        ...phases,
        places: phases.places.map((place, row) =>
          row % 2 ? (down.phases?.places[row >> 1] ?? place) : place,
        ),
      },
    overlapPotential: valuesInTurn(potentials, 1),
    trimmed: trimmed && {
      ...trimmed,
      onSite: valuesInTurn([up.trimmed?.onSite, down.trimmed?.onSite], 1) ?? trimmed.onSite,
      onOverlap:
        valuesInTurn([up.trimmed?.onOverlap, down.trimmed?.onOverlap], 1) ?? trimmed.onOverlap,
    },
    // Each file states the electrons of both spins.
    electrons: up.electrons === down.electrons ? up.electrons : undefined,
  };
}

function requireAlike(up: Hamiltonian, down: Hamiltonian): void {
  if ([up, down].some((each) => spinRowsOf(each)?.startsWith("spinors")))
    throw new InputError("spinors hold both spins already, and are no spin channel");
  if ([up, down].some((each) => each[FORMULAS]?.potentials.length))
    throw new InputError(
      "a spin channel's model can hold no potential as a formula: give it to the two together (--potential)",
    );
  const [own, other] = [up, down].map(({ crystal }) => crystal?.vectors?.flat() ?? []);
  const facts: Record<string, (system: Hamiltonian) => unknown> = {
    "number of rows": ({ matrix }) => matrix.size,
    unit: ({ unit }) => unit,
    "k-points": ({ listedPoints }) => listedPoints?.map(({ weight }) => weight),
    basis: ({ overlap }) => Boolean(overlap),
    positions: ({ geometry }) => Boolean(geometry?.positions),
    "cells, boundaries or missing sites": ({ geometry, phases, trimmed }) => [
      geometry?.lattice,
      phases?.twist,
      trimmed?.slots,
    ],
    field: ({ phases }) => phases?.faces.map(({ flux }) => flux.toPrecision(9)),
    "lattice vectors": (system) =>
      system === up || own.every((x, k) => Math.abs(x - other[k]) < SAME_LENGTH),
  };
  for (const [name, of] of Object.entries(facts)) {
    if (JSON.stringify(of(up)) !== JSON.stringify(of(down)))
      throw new InputError(`the two spin channels differ in their ${name}`);
  }
}

function inTurn(up: SparseMatrix, down: SparseMatrix): SparseMatrix {
  const [ups, downs] = [up, down].map((matrix, spin): Triplets => {
    const [{ rows }, rowOf] = [tripletsOf(matrix), (site: number): number => 2 * site + spin];
    return {
      ...matrix,
      size: 2 * matrix.size,
      rows: rows.map(rowOf),
      columns: matrix.columns.map(rowOf),
    };
  });
  return sumOf(ups, downs);
}

function cellInTurn(
  up: Crystal,
  down: Crystal,
): Pick<Crystal, "orbitals" | "hamiltonian" | "overlap"> {
  const termsInTurn = (a: Couplings, b: Couplings): Couplings => ({
    places: new Int32Array(a.places.length + b.places.length).map((_, p) => {
      const spin = Number(p >= a.places.length);
      const given = spin ? b.places[p - a.places.length] : a.places[p];
      return p % 5 < 3 ? given : 2 * given + spin;
    }),
    values: joined([a.values, b.values]),
  });
  return {
    orbitals: up.orbitals.flatMap((orbital, k) => [orbital, down.orbitals[k]]),
    hamiltonian: termsInTurn(up.hamiltonian, down.hamiltonian),
    overlap: up.overlap && down.overlap && termsInTurn(up.overlap, down.overlap),
  };
}

/** Runs of `width` values from each in turn. One that is absent is all zeros. */
function valuesInTurn(
  each: readonly (Float64Array | undefined)[],
  width: number,
): Float64Array | undefined {
  const length = (each[0] ?? each[1])?.length;
  if (length === undefined) return undefined;
  return new Float64Array(2 * length).map((_, k) => {
    const run = Math.floor(k / width);
    return each[run % 2]?.[(run >> 1) * width + (k % width)] ?? 0;
  });
}
