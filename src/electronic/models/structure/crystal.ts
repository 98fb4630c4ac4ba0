import { span } from "../../../linalg/dense/matrix.js";
import { InputError, type Warn } from "../../../support/errors.js";
import { requireMemory } from "../../../support/platform/memory.js";
import {
  TermList,
  type Couplings,
  type Crystal,
  type CrystalOrbital,
} from "../../system/crystal.js";
import { MAX_INDEX } from "../supercell.js";
import { COMPUTED_TERMS, forEachInto, type TermRun, type TermSource } from "../term-source.js";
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
  const widthOf = (atom: number): number => start[atom + 1] - start[atom];
  const sampled = Math.min(SAMPLE, atoms);
  let [terms, points] = [0, 0];
  for (let k = 0; k < sampled; k++) {
    const hits = search.near(Math.floor((k * atoms) / sampled));
    points += hits;
    for (let hit = 0; hit < hits; hit++) terms += widthOf(search.atomOf(hit));
  }
  const entries = (orbitals.length * terms) / sampled;
  const what = `a cutoff of ${longest} Å, which gives about ${entries.toPrecision(2)} matrix entries,`;
  requireMemory(12 * entries, what);
  if (entries > MAX_INDEX) throw new InputError(`${what} is past the limit of ${MAX_INDEX}`);

  const room = new Int32Array(orbitals.length);
  const ofAtom = new Int32Array(atoms).fill(1);
  // Of the pairs at a cutoff, those that rounding has put inside it, and the rest.
  let [pairs, inside, outside, border] = [0, 0, 0, 0];
  for (let atom = 0; atom < atoms; atom++) {
    const hits = search.near(atom, atom);
    search.keep(atom, hits, (0.6 * atoms * points) / sampled);
    for (let hit = 0; hit < hits; hit++) {
      const r = Math.sqrt(search.squares[hit]);
      if (r < SAME_PLACE) {
        const twin = search.neighbour(atom, hit);
        if (twin) refuseTwins(atom, twin);
        continue;
      }
      // An atom meets its own images from both ends, and any other from one.
      const other = search.atomOf(hit);
      const ends = other === atom ? 1 : 2;
      ofAtom[atom] += widthOf(other);
      if (other !== atom) ofAtom[other] += widthOf(atom);
      for (let c = 0; c < cutoffs.length; c++) {
        if (Math.abs(r - cutoffs[c]) >= AT_CUTOFF) continue;
        if (isWithin(r, cutoffs[c])) inside += ends;
        else outside += ends;
        border = c;
      }
      if (isWithin(r, longest)) pairs += ends;
    }
    for (let orbital = start[atom]; orbital < start[atom + 1]; orbital++)
      room[orbital] = ofAtom[atom];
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
  const most = widest * room.reduce((a, b) => Math.max(a, b), 0);
  const [places, values] = [new Int32Array(5 * most), new Float64Array(2 * most)];
  const run = { places, values, order: span(0, most), first: 0, end: 0 };
  // The terms of the last atom asked for: `count` for each of its orbitals, `room` apart.
  let [current, wasHalf, count] = [-1, false, 0];

  const gather = (atom: number, isHalf: boolean): void => {
    const home = start[atom];
    const rows = start[atom + 1] - home;
    const stride = room[home];
    let next = 1;
    for (let row = 0, t = 0; row < rows; row++, t += stride) {
      places[5 * t] = places[5 * t + 1] = places[5 * t + 2] = 0;
      places[5 * t + 3] = places[5 * t + 4] = home + row;
      values[2 * t] = onSite(home + row);
    }
    const hits = isHalf ? search.recall(atom) : search.near(atom);
    for (let hit = 0; hit < hits; hit++) {
      const neighbour = search.neighbour(atom, hit);
      if (!neighbour || !rule(atom, neighbour, block)) continue;
      const first = start[neighbour.atom];
      const columns = start[neighbour.atom + 1] - first;
      // ⟨other, 0|X|orbital, −R⟩ = ⟨orbital, 0|X|other, R⟩
      for (let row = 0, e = 0; row < rows; row++) {
        for (let column = 0, t = row * stride + next; column < columns; column++, t++) {
          places[5 * t] = -neighbour.i | 0;
          places[5 * t + 1] = -neighbour.j | 0;
          places[5 * t + 2] = -neighbour.k | 0;
          places[5 * t + 3] = first + column;
          places[5 * t + 4] = home + row;
          values[2 * t] = block[e++];
        }
      }
      next += columns;
    }
    current = atom;
    wasHalf = isHalf;
    count = next;
  };

  const into = (orbital: number, isHalf = false): TermRun => {
    const atom = orbitals[orbital].atom as number;
    if (atom !== current || isHalf !== wasHalf) gather(atom, isHalf);
    run.first = (orbital - start[atom]) * room[orbital];
    run.end = run.first + count;
    return run;
  };
  return { room, complex: false, halves: true, into };
}

function listOf(source: TermSource): Couplings {
  const most = source.room.reduce((sum, terms) => sum + terms, 0);
  requireMemory(36 * most, `a unit cell of ${most} terms`);
  const list = new TermList(most);
  for (let orbital = 0; orbital < source.room.length; orbital++)
    forEachInto(source, orbital, (term) => list.add(term));
  return list.couplings;
}
