// The figures printed in L. Lin, J. Lu, L. Ying, R. Car and W. E, "Fast algorithm for extracting the
// diagonal of the inverse matrix with application to the electronic structure analysis of metallic
// systems" (2009). Entries that are illegible in our copy are left out.

const DAY = 86400;

/** By the lattice's side. Times are of MATLAB on a 3 GHz Xeon; `direct` is estimated from 256 on. */
export const TABLE_4_1 = {
  32: { seconds: 0.03, direct: 1.07, error: 4.87e-14 },
  64: { seconds: 0.16, direct: 60.01, error: 1.18e-14 },
  128: { seconds: 0.86, direct: 3672.53, error: 5.16e-14 },
  256: { seconds: 4.68, direct: 2.72 * DAY },
  512: { seconds: 28.61, direct: 174.11 * DAY },
  1024: { seconds: 190.44, direct: 30.53 * 365 * DAY },
};

/** For each cut of the tail: the errors at 32 × 32 (Table 4.2), and their change at 64 × 64 (4.3). */
// prettier-ignore
export const TABLES_4_2_AND_4_3 = [
  { poles: 20, chebyshev: 354, rCut: 4, density: 7.47e-2, energy: 2.79e-2, change: { density: -1.42e-5, energy: 5.08e-6 } },
  { poles: 20, chebyshev: 354, rCut: 8, density: 5.74e-3, energy: 8.62e-4, change: { density: 1.47e-5, energy: -5.2e-6 } },
  { poles: 40, chebyshev: 178, rCut: 4, change: { density: 1.94e-7, energy: -1.31e-7 } },
  { poles: 40, chebyshev: 178, rCut: 8, density: 2.71e-4, change: { density: -1.17e-7, energy: -4.29e-8 } },
  { poles: 80, chebyshev: 90, rCut: 4, density: 5.3e-3, energy: 2.86e-3, change: { density: -2.22e-9, energy: 1.62e-8 } },
  { poles: 80, chebyshev: 90, rCut: 8, density: 2.35e-5, energy: 5.29e-6, change: { density: 2.43e-10, energy: -1.28e-10 } },
];
