// K and E are hypergeometric: m(1 − m)y″ + (1 − (a + b + 1)m)y′ = ab·y, with b = ½ and a = ±½.
// So a value and a slope give all of a Taylor series.

/** Up to here, eight terms about the nearest of `DENSITY` points to the unit leave under 2e-17. */
export const TABULATED = 0.95;
const DENSITY = 1024;
const TERMS = 8;

/** y(m) for 0 ≤ m < TABULATED. `exact` gives y and y′, and is asked once for each point that is used. */
export class TaylorTable {
  private readonly table = new Float64Array(TERMS * DENSITY);

  constructor(
    private readonly a: number,
    private readonly exact: (m: number) => readonly [number, number],
  ) {}

  at(m: number): number {
    const { table: c } = this;
    const point = (m * DENSITY) | 0;
    const k = TERMS * point;
    if (c[k] === 0) this.tabulate(point);
    const r = m - (point + 0.5) / DENSITY;
    const r2 = r * r;
    const high = c[k + 4] + r * c[k + 5] + r2 * (c[k + 6] + r * c[k + 7]);
    return c[k] + r * (c[k + 1] + r * c[k + 2] + r2 * (c[k + 3] + r * high));
  }

  /** The recurrence magnifies errors by 1/m a term, and |r| ≤ m takes that back. */
  private tabulate(point: number): void {
    const [{ a }, m] = [this, (point + 0.5) / DENSITY];
    const c = this.table.subarray(TERMS * point, TERMS * (point + 1));
    c.set(this.exact(m));
    for (let n = 0; n + 2 < TERMS; n++) {
      const slope = (n + 1) * (n * (1 - 2 * m) + 1 - (a + 1.5) * m);
      c[n + 2] =
        ((n + a) * (n + 0.5) * c[n] - slope * c[n + 1]) / (m * (1 - m) * (n + 1) * (n + 2));
    }
  }
}
