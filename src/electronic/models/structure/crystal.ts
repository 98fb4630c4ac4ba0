import { InputError, type Warn } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import {
  TermList,
  type Couplings,
  type Crystal,
  type CrystalOrbital,
} from "../../system/crystal.js";
import { MAX_INDEX } from "../supercell.js";
import { COMPUTED_TERMS, type TermSource } from "../term-source.js";
import type { CheckedAtoms } from "./atoms.js";
import { NeighbourSearch, type Neighbour } from "./neighbours.js";
import { isWithin, type BlockRule, type BondRule } from "./rule.js";

/** Atoms nearer than this, in ångström, are in one place. */
const SAME_PLACE = 0.01;
/** Pairs this near to a cutoff, in ångström, fall on either side by a file's rounding. */
const AT_CUTOFF = 1e-5;
/** Atoms whose neighbours are counted to foresee the size of H. */
const SAMPLE = 32;
const ORIGIN = [0, 0, 0];

/** The atoms' orbitals, and where they are coupled. */
interface Layout {
  readonly search: NeighbourSearch;
  readonly orbitals: readonly CrystalOrbital[];
  /** Atom a has the orbitals from `start[a]` up to `start[a + 1]`. */
  readonly start: Int32Array;
}

/** What made each structure's crystal, for its forces. */
export const BOND_RULES = new WeakMap<Crystal, BondRule>();

/** The crystal of a structure. Its lists of terms are made only when they are first read. */
export function structureCrystal(atoms: CheckedAtoms, rule: BondRule, onWarning: Warn): Crystal {
  const { positions, species, vectors, periodic } = atoms;
  const orbitals: CrystalOrbital[] = [];
  const energies: number[] = [];
  const start = new Int32Array(species.length + 1);
  species.forEach((kind, atom) => {
    const offset = [positions[3 * atom], positions[3 * atom + 1], positions[3 * atom + 2]];
    for (const { name, energy } of rule.orbitalsOf(kind)) {
      orbitals.push({ position: ORIGIN, offset, name, species: kind, atom });
      energies.push(energy + (rule.shifts?.[atom] ?? 0));
    }
    start[atom + 1] = orbitals.length;
  });
  const reach = Math.max(...rule.cutoffs, SAME_PLACE) + AT_CUTOFF;
  const layout = { search: new NeighbourSearch(atoms, reach), orbitals, start };
  const room = survey(layout, rule, periodic.includes(true), onWarning);

  const hamiltonian = {
    ...sourceOf(layout, room, rule.hamiltonian, (orbital) => energies[orbital]),
    isExact: rule.isExact,
  };
  const overlap = rule.overlap && {
    ...sourceOf(layout, room, rule.overlap, () => 1),
    isExact: rule.isExact,
  };
  const listed: { hamiltonian?: Couplings; overlap?: Couplings } = {};
  const crystal: Crystal = {
    dimension: 3,
    vectors,
    periodic,
    orbitals,
    unit: rule.unit,
    get hamiltonian() {
      return (listed.hamiltonian ??= listOf(hamiltonian));
    },
    get overlap() {
      return (listed.overlap ??= overlap && listOf(overlap));
    },
  };
  COMPUTED_TERMS.set(crystal, { hamiltonian, overlap });
  BOND_RULES.set(crystal, rule);
  return crystal;
}

/** Counts each orbital's terms, and refuses atoms in one place and a matrix that cannot be held. */
function survey(
  { search, orbitals, start }: Layout,
  { cutoffs, isSmooth }: BondRule,
  isPeriodic: boolean,
  onWarning: Warn,
): Int32Array {
  const atoms = start.length - 1;
  const longest = Math.max(...cutoffs);
  // Of the pairs at a cutoff, those that rounding has put inside it, and the rest.
  let [pairs, inside, outside, border] = [0, 0, 0, 0];
  const termsOfOrbital = (atom: number): number => {
    let terms = 1;
    const count = search.near(atom);
    const { squares } = search;
    for (let hit = 0; hit < count; hit++) {
      const r = Math.sqrt(squares[hit]);
      if (r < SAME_PLACE) {
        const twin = search.neighbour(atom, hit);
        if (twin) refuseTwins(atom, twin);
        continue;
      }
      const other = search.atomOf(hit);
      terms += start[other + 1] - start[other];
      for (let c = 0; c < cutoffs.length; c++) {
        if (Math.abs(r - cutoffs[c]) >= AT_CUTOFF) continue;
        if (isWithin(r, cutoffs[c])) inside++;
        else outside++;
        border = c;
      }
      if (isWithin(r, longest)) pairs++;
    }
    return terms;
  };

  const counts = Array.from({ length: Math.min(SAMPLE, atoms) }, (_, k) =>
    termsOfOrbital(Math.floor((k * atoms) / Math.min(SAMPLE, atoms))),
  );
  const entries = (orbitals.length * counts.reduce((a, b) => a + b)) / counts.length;
  const what = `a cutoff of ${longest} Å, which gives about ${entries.toPrecision(2)} matrix entries,`;
  requireMemory(12 * entries, what);
  if (entries > MAX_INDEX) throw new InputError(`${what} is past the limit of ${MAX_INDEX}`);

  const room = new Int32Array(orbitals.length);
  for (let atom = 0; atom < atoms; atom++) {
    room.fill(termsOfOrbital(atom), start[atom], start[atom + 1]);
  }
  if (isSmooth) return room;
  const shell = `a shell of neighbours lies at the cutoff of ${cutoffs[border]} Å`;
  const isOnShell = inside + outside > pairs / 1000;
  if (isOnShell && (inside > 0 || pairs === 0)) {
    throw new InputError(
      `${shell}, where rounding decides which are bonded; put the cutoff between two shells`,
    );
  }
  if (isOnShell) onWarning(`${shell}, and is left out as a whole: only closer pairs are within it`);
  // A dimer that is pulled apart, or one atom in a box, is unbonded by design.
  const bodies = atoms + Number(isPeriodic);
  if (pairs === 0 && bodies > 1) {
    const fault = `no two atoms are within the cutoff of ${longest} Å, so nothing is bonded`;
    if (bodies > 2) throw new InputError(`${fault}: both must be in ångström`);
    onWarning(fault);
  }
  return room;
}

function refuseTwins(atom: number, { atom: other, r, i, j, k }: Neighbour): never {
  const where = i || j || k ? `, by the lattice translation (${i}, ${j}, ${k})` : "";
  throw new InputError(
    `atoms ${Math.min(atom, other)} and ${Math.max(atom, other)}, counting from 0, are in one ` +
      `place${where}: they are ${Number(r.toPrecision(2))} Å apart`,
  );
}

function sourceOf(
  { search, orbitals, start }: Layout,
  room: Int32Array,
  rule: BlockRule,
  onSite: (orbital: number) => number,
): TermSource {
  const widest = start.reduce((most, end, atom) => Math.max(most, end - (start[atom - 1] ?? 0)));
  const block = new Float64Array(widest ** 2);
  const term = { dx: 0, dy: 0, dz: 0, from: 0, to: 0, re: 0, im: 0 };
  // The bonds of the last atom asked for: each one's atom and cell, and its block.
  let [bonds, values] = [new Int32Array(0), new Float64Array(0)];
  let [current, bondsEnd] = [-1, 0];

  const gather = (atom: number): void => {
    const rows = start[atom + 1] - start[atom];
    const hits = search.near(atom);
    if (4 * hits > bonds.length) {
      [bonds, values] = [new Int32Array(8 * hits), new Float64Array(2 * hits * widest ** 2)];
    }
    let [end, valuesEnd] = [0, 0];
    for (let hit = 0; hit < hits; hit++) {
      const neighbour = search.neighbour(atom, hit);
      if (!neighbour || !rule(atom, neighbour, block)) continue;
      const count = rows * (start[neighbour.atom + 1] - start[neighbour.atom]);
      bonds[end++] = neighbour.atom;
      bonds[end++] = neighbour.i;
      bonds[end++] = neighbour.j;
      bonds[end++] = neighbour.k;
      for (let k = 0; k < count; k++) values[valuesEnd++] = block[k];
    }
    bondsEnd = end;
    current = atom;
  };

  return {
    room,
    complex: false,
    forEachInto(orbital, visit) {
      const atom = orbitals[orbital].atom as number;
      if (atom !== current) gather(atom);
      term.dx = term.dy = term.dz = 0;
      term.from = term.to = orbital;
      term.re = onSite(orbital);
      visit(term);
      // ⟨other, 0|X|orbital, −R⟩ = ⟨orbital, 0|X|other, R⟩
      const [row, rows] = [orbital - start[atom], start[atom + 1] - start[atom]];
      for (let b = 0, at = 0; b < bondsEnd; b += 4) {
        const first = start[bonds[b]];
        const columns = start[bonds[b] + 1] - first;
        term.dx = 0 - bonds[b + 1];
        term.dy = 0 - bonds[b + 2];
        term.dz = 0 - bonds[b + 3];
        for (let column = 0; column < columns; column++) {
          term.from = first + column;
          term.re = values[at + row * columns + column];
          visit(term);
        }
        at += rows * columns;
      }
    },
  };
}

function listOf(source: TermSource): Couplings {
  const most = source.room.reduce((sum, terms) => sum + terms, 0);
  requireMemory(36 * most, `a unit cell of ${most} terms`);
  const list = new TermList(most);
  for (let orbital = 0; orbital < source.room.length; orbital++)
    source.forEachInto(orbital, (term) => list.add(term));
  return list.couplings;
}
