import { termsOf, type Couplings } from "../../electronic/system/crystal.js";

const WIDTHS = { s: 1, p: 3, d: 5 };
type Shell = keyof typeof WIDTHS;

/** The orders that an atom's shells may have, by its number of orbitals. */
const ORDERS: Partial<Record<number, readonly string[]>> = {
  1: ["s"],
  4: ["sp", "ps"],
  9: ["spd", "dsp", "sdp", "psd", "pds", "dps"],
};
const P_NAMES = ["py", "pz", "px"];
/** That of Slater-Koster tables, and that of xTB through tblite 0.3. */
const D_ORDERS = [
  ["dxy", "dyz", "dz2", "dxz", "dx2-y2"],
  ["dz2", "dxz", "dyz", "dx2-y2", "dxy"],
];

/**
 * The name of each row, as far as H itself shows it. The file states none, and the order of the
 * shells and of the d orbitals depends on the method.
 */
export function orbitalNames(shares: readonly number[], h: Couplings): (string | undefined)[] {
  const energies = new Float64Array(shares.reduce((sum, share) => sum + share));
  const { places, values } = h;
  for (let p = 0, v = 0; p < places.length; p += 5, v += 2) {
    const isOnSite =
      places[p + 3] === places[p + 4] && !(places[p] | places[p + 1] | places[p + 2]);
    if (isOnSite) energies[places[p + 3]] += values[v];
  }
  let start = 0;
  const found = shares.map((share) => shellsOf(energies.subarray(start, (start += share))));
  // A sum by name must not miss an atom.
  const undecided = new Set(shares.filter((_, atom) => !found[atom]));
  const shells = shares.flatMap(
    (share, atom) =>
      (!undecided.has(share) && found[atom]) || Array<undefined>(share).fill(undefined),
  );
  const atomOf = shares.flatMap((share, atom) => Array<number>(share).fill(atom));
  const ranks: number[] = [];
  shells.forEach((shell, row) => {
    ranks[row] =
      shell === shells[row - 1] && atomOf[row] === atomOf[row - 1] ? ranks[row - 1] + 1 : 0;
  });
  const d = shells.includes("d") ? dOrder(h, shells, ranks, atomOf) : undefined;
  const names = { s: ["s"], p: P_NAMES, d };
  return shells.map((shell, row) => shell && (names[shell]?.[ranks[row]] ?? shell));
}

/** The orbitals of a shell have one on-site energy, but for the small splitting by multipoles. */
function shellsOf(energies: Float64Array): Shell[] | undefined {
  const rows = (ORDERS[energies.length] ?? []).map((order) =>
    ([...order] as Shell[]).flatMap((shell) => Array<Shell>(WIDTHS[shell]).fill(shell)),
  );
  return clearlyBest(rows, (shells) =>
    energies.reduce((sum, energy, row) => {
      const own = energies.filter((_, other) => shells[other] === shells[row]);
      return sum + (energy - own.reduce((a, b) => a + b) / own.length) ** 2 + 1e-20;
    }, 0),
  );
}

/**
 * An s orbital couples to another atom's p orbitals as the direction (x, y, z) between them, and to
 * its d orbitals as the harmonics of that direction.
 */
function dOrder(
  h: Couplings,
  shells: readonly (Shell | undefined)[],
  ranks: readonly number[],
  atomOf: readonly number[],
): readonly string[] | undefined {
  const bonds = new Map<string, { p: number[]; d: number[] }>();
  for (const { dx, dy, dz, from, to, re } of termsOf(h)) {
    const shell = shells[from];
    if (shells[to] !== "s" || (shell !== "p" && shell !== "d")) continue;
    if (atomOf[from] === atomOf[to] && !(dx | dy | dz)) continue;
    const key = `${atomOf[from]} ${to} ${dx} ${dy} ${dz}`;
    const bond = bonds.get(key) ?? { p: [0, 0, 0], d: [0, 0, 0, 0, 0] };
    bond[shell][ranks[from]] = re;
    bonds.set(key, bond);
  }
  return clearlyBest(D_ORDERS, (order) => {
    let misfit = 1e-20;
    for (const { p, d } of bonds.values()) {
      const length = Math.hypot(...p);
      if (length === 0) continue;
      const [y, z, x] = p.map((part) => part / length);
      const harmonics = [x * y, y * z, (3 * z * z - 1) / Math.sqrt(12), x * z, (x * x - y * y) / 2];
      const along = order.reduce(
        (sum, name, k) => sum + d[k] * harmonics[D_ORDERS[0].indexOf(name)],
        0,
      );
      misfit += (1 + 1e-9) * Math.hypot(...d) ** 2 - 3 * along ** 2;
    }
    return misfit;
  });
}

/** The choice whose misfit is under a tenth of every other's. */
function clearlyBest<T>(choices: readonly T[], misfitOf: (choice: T) => number): T | undefined {
  const misfits = choices.map(misfitOf);
  return choices.find((_, k) => misfits.every((other, j) => j === k || 10 * misfits[k] < other));
}
