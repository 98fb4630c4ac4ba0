/** Two exponential clouds of charge repel as γ = 1/r − s(r). This is the short-ranged s, in atomic units. */
import { gaussLegendre } from "../../specialfns/quadrature/gauss-legendre.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import { RadialTable } from "./radial.js";

/** In ångström. */
export const TABLE_STEP = 0.04;
/** s is left out below this, in hartree. */
const NEGLIGIBLE = 2e-9;
const POINTS = 48;

export interface Cloud {
  readonly hubbard: number;
  /** ∂U/∂n, for the third order. */
  readonly derivative?: number;
  /** Hydrogen's ζ there. */
  readonly damping?: number;
}

/** r·s against r in ångström; for the third order also r·∂s/∂n of the first cloud, and of the second. */
export interface Screening {
  readonly table: RadialTable;
  readonly reach: number;
}

export function screeningTable(first: Cloud, second: Cloud): Screening {
  const { nodes, weights } = gaussLegendre(POINTS);
  const damping = first.damping ?? second.damping;
  const ofEqual = (tau: number, r: number): number => {
    const x = tau * r;
    return Math.exp(-x) * (1 + x * (11 / 16 + x * (3 / 16 + x / 48)));
  };
  /**
   * With τ = 16U/5, s is a divided difference in τ², whose closed form cancels as the two approach.
   * As Hermite and Genocchi's integral it is a mean of the form for equal clouds, which does not.
   */
  const timesR = (u: number, v: number, r: number): number => {
    const [a, b] = [(3.2 * u) ** 2, (3.2 * v) ** 2];
    let sum = 0;
    for (let k = 0; k < POINTS; k++) {
      const x = (a + b + nodes[k] * (b - a)) / 2;
      sum += weights[k] * (1 - nodes[k] ** 2) * ((a * b) / x ** 2) ** 2 * ofEqual(Math.sqrt(x), r);
    }
    return 0.75 * sum;
  };
  const damped = (u: number, v: number, r: number): number =>
    damping ? Math.exp(-(((u + v) / 2) ** damping) * r * r) : 1;
  const slope = (
    { hubbard: u, derivative = 0 }: Cloud,
    { hubbard: v }: Cloud,
    r: number,
  ): number => {
    const h = 1e-5;
    // Gaus, Cui and Elstner differentiate the form for equal clouds as a whole, and so does DFTB+.
    const both = Number(Math.abs(u - v) < 3e-6);
    const at = (d: number): number => timesR(u + d, v + both * d, r) * damped(u + d, v, r);
    return (derivative * (at(h) - at(-h))) / (2 * h);
  };
  const columns = [
    (r: number): number =>
      timesR(first.hubbard, second.hubbard, r) * damped(first.hubbard, second.hubbard, r),
  ];
  if (first.derivative !== undefined)
    columns.push(
      (r) => slope(first, second, r),
      (r) => slope(second, first, r),
    );

  let reach = 1;
  while (columns.some((column) => Math.abs(column(reach)) > NEGLIGIBLE * reach)) reach += 0.25;
  reach *= ANGSTROMS_PER_BOHR;
  return {
    reach,
    table: RadialTable.of(
      TABLE_STEP,
      reach,
      columns.map((column) => (r) => column(r / ANGSTROMS_PER_BOHR)),
    ),
  };
}
