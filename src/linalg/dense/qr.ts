import { dot } from "../sum.js";

/**
 * A Householder factorisation A = QR of a small tall matrix, given by columns, which it
 * overwrites: R above the diagonal, the reflectors from the diagonal down.
 */
export class QR {
  private readonly diagonal: Float64Array;

  constructor(private readonly columns: readonly Float64Array[]) {
    this.diagonal = new Float64Array(columns.length);
    columns.forEach((column, k) => {
      this.reflect(column, k);
      // A column that depends exactly on the earlier ones must not divide by zero.
      const norm = Math.sqrt(dot(column, column, k)) || 1e-100;
      const pivot = column[k] > 0 ? -norm : norm;
      column[k] -= pivot;
      const scale = 1 / Math.sqrt(norm * Math.abs(column[k]));
      for (let i = k; i < column.length; i++) column[i] *= scale;
      this.diagonal[k] = pivot;
    });
  }

  /** The x that minimises |Ax − b|. Overwrites b. */
  solve(b: Float64Array): Float64Array {
    this.reflect(b, this.columns.length);
    return this.backSubstitute(b.slice(0, this.columns.length));
  }

  /** The part of b that no Ax reaches, in an orthonormal basis. Overwrites b. */
  remainder(b: Float64Array): Float64Array {
    this.reflect(b, this.columns.length);
    return b.subarray(this.columns.length);
  }

  /** (AᵀA)⁻¹c: up to scale, the x that minimises |Ax| under c·x = 1. */
  solveNormal(c: Float64Array): Float64Array {
    const y = new Float64Array(c.length);
    this.columns.forEach((column, k) => (y[k] = (c[k] - dot(y, column)) / this.diagonal[k]));
    return this.backSubstitute(y);
  }

  /** Applies the first `count` reflectors I − vvᵀ. */
  private reflect(b: Float64Array, count: number): void {
    for (let k = 0; k < count; k++) {
      const v = this.columns[k];
      const along = dot(v, b, k);
      for (let i = k; i < v.length; i++) b[i] -= along * v[i];
    }
  }

  private backSubstitute(y: Float64Array): Float64Array {
    for (let k = y.length - 1; k >= 0; k--) {
      y[k] /= this.diagonal[k];
      for (let i = 0; i < k; i++) y[i] -= y[k] * this.columns[k][i];
    }
    return y;
  }
}

/**
 * Factorises once, and returns the map from b to the x that minimises |Ax − b|² + ridge²|x|².
 * The ridge keeps x small where the columns are nearly dependent.
 */
export function ridgeSolver(
  columns: readonly Float64Array[],
  ridge: number,
): (b: Float64Array) => Float64Array {
  const extend = (column: Float64Array): Float64Array => {
    const longer = new Float64Array(column.length + columns.length);
    longer.set(column);
    return longer;
  };
  const stacked = columns.map(extend);
  stacked.forEach((column, k) => (column[columns[k].length + k] = ridge));
  const factor = new QR(stacked);
  return (b) => factor.solve(extend(b));
}
