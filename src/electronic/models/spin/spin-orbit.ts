import { InputError } from "../../../support/errors.js";
import { quote } from "../../../support/quote.js";
import { parsePlainEnergy } from "../../../support/units/energy.js";
import { couplingsFrom, joinedCouplings, type Crystal, type Term } from "../../system/crystal.js";
import { cross, dot, type Vector } from "../../system/frame.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { spinorRows } from "../../system/spin.js";
import { UNIT_VECTORS } from "../positions.js";
import { layoutOf, matrixOn } from "../repeat.js";
import type { SpinOrbit } from "../spec.js";
import { ORBITALS, type AtomicOrbital } from "../shells.js";
import { plus } from "../sum.js";

/** The λ of a shell, on the atoms of one species or on all. */
interface Coupling {
  readonly species?: string;
  readonly shell: string;
  readonly strength: number | string;
}

/** An orbital of a shell, with its two rows in the cell. */
interface Member {
  readonly orbital: AtomicOrbital;
  readonly rows: readonly number[];
}

const SPELLINGS: Record<string, string> = {
  dzx: "dxz",
  dzy: "dyz",
  "d3z2-r2": "dz2",
  dx2y2: "dx2-y2",
};

/** H + λ L·S with S = σ/2, for spinors: j = l + ½ moves by λl/2, and j = l − ½ by −λ(l + 1)/2. */
export function addSpinOrbit(system: Hamiltonian, given: SpinOrbit): Hamiltonian {
  const couplings = couplingsOf(given);
  const { crystal, matrix, unit } = system;
  if (!crystal) {
    throw new InputError(
      "spin-orbit coupling needs orbitals with names such as px or dxy, and a finished matrix has none",
    );
  }
  const terms = couplings.flatMap((coupling) => {
    const strength = parsePlainEnergy(coupling.strength, unit);
    return shellsOf(crystal, coupling).flatMap((shell) => [...shellTerms(shell, strength)]);
  });
  const own = { ...crystal, hamiltonian: couplingsFrom(terms) };
  return {
    ...system,
    matrix: plus(matrix, matrixOn(own, "hamiltonian", layoutOf(system, crystal))),
    crystal: {
      ...crystal,
      hamiltonian: joinedCouplings(crystal.hamiltonian, couplingsFrom(terms)),
    },
  };
}

function couplingsOf(given: SpinOrbit): Coupling[] {
  const fromText = (text: unknown): Coupling => {
    const [, species, shell, strength] =
      /^\s*(?:(.+?)\s*:)?\s*(\w+)\s*=(.+)$/.exec(`${text}`) ?? [];
    if (shell) return { species, shell, strength };
    throw new InputError(`spin-orbit coupling is written as in Se:p=0.2, got ${quote(`${text}`)}`);
  };
  const couplings =
    typeof given !== "object" || given === null || Array.isArray(given)
      ? [given].flat().map(fromText)
      : Object.entries(given).flatMap(([species, shells]) =>
          typeof shells === "object" && shells !== null
            ? Object.entries(shells).map(([shell, λ]) => fromText(`${species}:${shell}=${λ}`))
            : fromText(`${species}=${shells}`),
        );
  couplings.forEach(({ species, shell }, k) => {
    if (shell !== "p" && shell !== "d") {
      throw new InputError(`spin-orbit coupling acts in a p or a d shell, got ${quote(shell)}`);
    }
    const isSame = (other: Coupling): boolean =>
      other.shell === shell && (!other.species || !species || other.species === species);
    if (couplings.slice(0, k).some(isSame)) {
      throw new InputError(
        `the spin-orbit coupling of ${species ?? "the shell "}:${shell} is given twice`,
      );
    }
  });
  return couplings;
}

/** The shell on each atom that has it. Where atoms are not numbered, orbitals at one place are one. */
function shellsOf(crystal: Crystal, { species, shell }: Coupling): Member[][] {
  const { orbitals } = crystal;
  const { up, down } = spinorRows({ crystal, matrix: { size: orbitals.length } });
  const strangers = new Map<number | string, string>();
  const shells = new Map<number | string, Member[]>();
  up.forEach((row, k) => {
    const { name = "", atom, position, offset, species: own } = orbitals[row];
    const plain = name.toLowerCase().replace(/^\d|[_^{} ]|(?<=..)z1$/g, "");
    const orbital = ORBITALS.find((known) => known.name === (SPELLINGS[plain] ?? plain));
    if (!plain.startsWith(shell) || (species !== undefined && own !== species)) return;
    const key = atom ?? `${own} ${position} ${offset}`;
    if (!orbital) return void strangers.set(key, name);
    const members = shells.get(key) ?? [];
    if (members.some((member) => member.orbital === orbital)) {
      throw new InputError(
        `spin-orbit coupling cannot tell two orbitals ${orbital.name} at one place apart: give each atom its position`,
      );
    }
    shells.set(key, [...members, { orbital, rows: [row, down[k]] }]);
  });
  const found = [...shells.values()];
  const stranger = [...strangers].find(([key]) => shells.has(key));
  if (!stranger && found.some((members) => members.length > 1)) return found;
  const kinds = [...new Set(orbitals.map((orbital) => orbital.species).filter(Boolean))];
  const names = ORBITALS.filter((known) => known.shell === shell).map(({ name }) => name);
  if (stranger) {
    throw new InputError(
      `spin-orbit coupling does not know the orbital ${quote(stranger[1])}: a ${shell} shell has ${names.join(", ")}`,
    );
  }
  throw new InputError(
    species !== undefined && !kinds.includes(species)
      ? `spin-orbit coupling names the species ${quote(species)}, and the system has ${kinds.join(", ") || "no species"}`
      : `spin-orbit coupling needs a ${shell} shell, and no atom${species ? ` of ${species}` : ""} ` +
          `has two orbitals with names among ${names.join(", ")}`,
  );
}

function* shellTerms(shell: readonly Member[], strength: number): Generator<Term> {
  for (const a of shell) {
    for (const b of shell) {
      // L = −i(x, y, z) between real orbitals.
      const [x, y, z] = UNIT_VECTORS.map((n) => (strength / 2) * turned(a.orbital, b.orbital, n));
      // prettier-ignore
      const block = [[0, -z], [-y, -x], [y, -x], [0, z]];
      for (const [k, [re, im]] of block.entries()) {
        if (re || im)
          yield { dx: 0, dy: 0, dz: 0, from: a.rows[k >> 1], to: b.rows[k & 1], re, im };
      }
    }
  }
}

/** ⟨a|n·(r × ∇)|b⟩. It takes v·r to (v × n)·r, and so acts on each index of the Q of r·Qr. */
function turned(a: AtomicOrbital, b: AtomicOrbital, n: Vector): number {
  const [p, q] = [a, b].map(({ name, form }) => form ?? [UNIT_VECTORS["xyz".indexOf(name[1])]]);
  return (a.form ? 2 : 1) * p.reduce((sum, row, k) => sum + dot(row, cross(q[k], n)), 0);
}
