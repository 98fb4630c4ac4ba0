import type { Hopping } from "./spec.js";

/** The weights of f(x), f(x ± h), f(x ± 2h), … in h²·f″(x). */
export const SECOND_DIFFERENCES = {
  "second-order": [-2, 1],
  "fourth-order": [-5 / 2, 4 / 3, -1 / 12],
  "sixth-order": [-49 / 18, 3 / 2, -3 / 20, 1 / 90],
  "eighth-order": [-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560],
} as const;

/** A finite-difference Laplacian. "compact" is of fourth order, and reaches one point only. */
export type Stencil = keyof typeof SECOND_DIFFERENCES | "compact";

export const STENCILS = [...Object.keys(SECOND_DIFFERENCES), "compact"] as readonly Stencil[];

/** Symmetric weights along one axis, from the centre outwards. */
type Weights = readonly number[];

const IDENTITY: Weights = [1];
const DELTA: Weights = SECOND_DIFFERENCES["second-order"];
/** 1 + δ/12, for which δ/(1 + δ/12) = h²·d²/dx² + O(h⁶). */
const NUMEROV: Weights = [10 / 12, 1 / 12];

/** Σ_a scale_a · D_a, with the difference D along each axis a. */
export function wideLaplacian(difference: Weights, scales: readonly number[]): Hopping[] {
  return sumOverAxes(difference, IDENTITY, scales);
}

/** Σ_a scale_a · δ_a Π_(b≠a) (1 + δ_b/12). In the plane, L₉ = δx + δy + δxδy/6. */
export function compactLaplacian(scales: readonly number[]): Hopping[] {
  return sumOverAxes(DELTA, NUMEROV, scales);
}

/**
 * B = 1 + Σ δ_a/12. In three dimensions that sum vanishes on the chequerboard, so B is the product
 * Π (1 + δ_a/12) there: the same to fourth order, and positive definite.
 */
export function compactMass(dimension: number): Hopping[] {
  const perAxis = <T>(item: T): T[] => Array(dimension).fill(item);
  if (dimension === 3) return tensorProduct(perAxis(NUMEROV), 1);
  return [{ cell: perAxis(0), value: 1 }, ...wideLaplacian(DELTA, perAxis(1 / 12))];
}

function sumOverAxes(along: Weights, across: Weights, scales: readonly number[]): Hopping[] {
  return scales.flatMap((scale, axis) => {
    const factors = scales.map((_, other) => (other === axis ? along : across));
    return tensorProduct(factors, scale);
  });
}

function tensorProduct(factors: readonly Weights[], scale: number): Hopping[] {
  let points = [{ cell: [] as number[], value: scale }];
  for (const weights of factors) {
    points = points.flatMap(({ cell, value }) =>
      weights.flatMap((weight, reach) =>
        (reach === 0 ? [0] : [-reach, reach]).map((step) => ({
          cell: [...cell, step],
          value: value * weight,
        })),
      ),
    );
  }
  return points;
}
