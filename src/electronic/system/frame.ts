export type Vector = readonly number[];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export const scaled = (a: Vector, factor: number): number[] => a.map((x) => x * factor);

export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Σ weights_axis · vectors_axis. */
export function combination(weights: Vector, vectors: readonly Vector[]): number[] {
  return [0, 1, 2].map((k) => vectors.reduce((sum, v, axis) => sum + weights[axis] * v[k], 0));
}

/** Three vectors: those given, and in place of each absent one a unit normal to the others. */
export function completed(given: readonly (Vector | undefined)[]): Vector[] {
  const frame = [given[0], given[1], given[2]];
  for (let axis = 0; axis < 3; axis++) {
    if (frame[axis]) continue;
    const [a, b] = [frame[(axis + 1) % 3], frame[(axis + 2) % 3]];
    const other = a ?? b;
    const units = [0, 1, 2].map((step) => [0, 1, 2].map((k) => Number(k === (axis + step) % 3)));
    let normal = units[0];
    if (a && b) normal = cross(a, b);
    else if (other) {
      const unit = units.find((u) => Math.abs(dot(u, other)) < 0.9 * norm(other)) ?? normal;
      normal = cross(cross(other, unit), other);
    }
    frame[axis] = scaled(normal, 1 / norm(normal));
  }
  return frame as Vector[];
}

/** The vectors b_i with b_i · a_j = δ_ij, so that b_i · r is r's coordinate along a_i. */
export function duals([a, b, c]: readonly Vector[]): Vector[] {
  const volume = dot(a, cross(b, c));
  return [cross(b, c), cross(c, a), cross(a, b)].map((normal) => scaled(normal, 1 / volume));
}

export function volumeOf([a, b, c]: readonly Vector[]): number {
  return Math.abs(dot(a, cross(b, c)));
}

/** Of vectors that lie one after another. */
export function lengthsOf(vectors: Float64Array): Float64Array {
  return new Float64Array(vectors.length / 3).map((_, i) =>
    Math.hypot(vectors[3 * i], vectors[3 * i + 1], vectors[3 * i + 2]),
  );
}
