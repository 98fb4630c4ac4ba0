import { InputError } from "../../../support/errors.js";
import { FORMULAS } from "../../system/formulas.js";
import type { Hamiltonian, ListedPoint } from "../../system/hamiltonian.js";
import { spinRowsOf } from "../../system/spin.js";
import { interleaved, inTurn } from "./spinors.js";

/** Two files of one run print the lattice alike, to about this. */
const SAME_LENGTH = 1e-5;

/** H↑ ⊕ H↓ as spinors, up then down within each orbital, so that the two share one μ. */
export function joinChannels(up: Hamiltonian, down: Hamiltonian): Hamiltonian {
  requireAlike(up, down);
  return {
    ...interleaved(up, down),
    listedPoints: up.listedPoints?.map(({ weight, matrix, overlap }, point) => {
      const other = down.listedPoints?.[point] as ListedPoint;
      return {
        weight,
        matrix: inTurn(matrix, other.matrix),
        overlap: overlap && other.overlap && inTurn(overlap, other.overlap),
      };
    }),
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
