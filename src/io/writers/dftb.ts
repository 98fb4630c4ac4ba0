import type { DftbResult } from "../../electronic/dftb/result.js";
import { fractionalPlaces } from "../../electronic/models/magnetic.js";
import {
  termsOf,
  type Couplings,
  type Crystal,
  type Term,
} from "../../electronic/system/crystal.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { exactDecimal, inChunks } from "./lines.js";

const listed = (numbers: ArrayLike<number>): string => Array.from(numbers, exactDecimal).join(" ");

/** Extended XYZ, with the names under which ASE reads a calculator's results. */
export function encodeAtoms(
  { positions, species, vectors, periodic }: NonNullable<Hamiltonian["structure"]>,
  { converged, energy, freeEnergy, charges, forces, stress, dipole }: DftbResult,
): Iterable<Uint8Array> {
  const fields = [
    periodic.includes(true) && `Lattice="${listed(vectors.flat())}"`,
    "Properties=species:S:1:pos:R:3:charges:R:1:forces:R:3",
    `energy=${exactDecimal(energy)} free_energy=${exactDecimal(freeEnergy)}`,
    stress && `stress="${listed(stress.data)}"`,
    dipole && `dipole="${listed(dipole)}"`,
    `converged=${converged ? "T" : "F"} pbc="${periodic.map((repeats) => (repeats ? "T" : "F")).join(" ")}"`,
  ];
  function* lines(): Generator<string> {
    yield `${species.length}\n${fields.filter(Boolean).join(" ")}\n`;
    for (const [a, name] of species.entries()) {
      const [place, force] = [positions, forces.data].map((list) =>
        listed(list.subarray(3 * a, 3 * a + 3)),
      );
      yield `${name} ${place} ${exactDecimal(charges[a])} ${force}\n`;
    }
  }
  return inChunks(lines());
}

/** A real crystal of three axes whose overlap has a unit diagonal, as a JSON model. */
export function encodeModel(crystal: Crystal): Iterable<Uint8Array> {
  const { vectors, periodic = [], unit, hamiltonian, overlap } = crystal;
  const places = fractionalPlaces(crystal);
  const direction = ({ dx, dy, dz, from, to }: Term): number => to - from || dx || dy || dz;
  const orbitals = crystal.orbitals.map(({ name, species }, k) => ({
    name,
    species,
    position: places[k],
    energy: 0,
  }));
  for (const term of termsOf(hamiltonian))
    if (direction(term) === 0) orbitals[term.from].energy += term.re;
  function* bonds(name: string, couplings?: Couplings): Generator<string> {
    let separator = "";
    yield `,\n"${name}": [`;
    for (const term of couplings ? termsOf(couplings) : []) {
      if (direction(term) <= 0) continue;
      yield `${separator}\n${JSON.stringify({ cell: [term.dx, term.dy, term.dz], from: term.from, to: term.to, value: term.re })}`;
      separator = ",";
    }
    yield "]";
  }
  function* lines(): Generator<string> {
    const boundary = periodic.map((repeats) => (repeats ? "periodic" : "open"));
    const size = periodic.includes(true) ? undefined : [1, 1, 1];
    yield JSON.stringify({
      formatVersion: 1,
      unit,
      latticeVectors: vectors,
      size,
      boundary,
      orbitals,
    }).slice(0, -1);
    yield* bonds("hoppings", hamiltonian);
    yield* bonds("overlaps", overlap);
    yield "}\n";
  }
  return inChunks(lines());
}
