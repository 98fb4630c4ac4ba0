// How the fast path divides the η axis, shared with scripts/fit-fermi-dirac.js. Each order has one
// polynomial to a piece, for F_k/Γ(k + 1):
//   below the first breakpoint   e^η · P(e^η)
//   between two                  P(η − their midpoint)
//   from the last on             η^(k+1) · P(1/η²)
// Pieces widen with their distance from the singularities at η = ±iπ.

export const ORDERS = [-0.5, 0.5, 1.5, 2.5, 3.5];
export const BREAKPOINTS = [-2, -1, 0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 19, 24, 31, 40];
export const TERMS = 16;
