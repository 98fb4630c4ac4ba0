import FFT from "fft.js";
import { AXES, type Mesh } from "./mesh.js";
import { tableShape } from "./table.js";

/** Convolves fields on a mesh with tables, by Fourier transforms padded to powers of two. */
export class Convolution {
  readonly padded: number[];
  private readonly length: number;
  private readonly plans: (FFT | undefined)[];

  constructor(private readonly mesh: Mesh) {
    const powerOfTwo = (least: number): number => 2 ** Math.ceil(Math.log2(least));
    this.padded = mesh.size.map((n, axis) =>
      mesh.periodic[axis] && powerOfTwo(n) === n ? n : powerOfTwo(2 * n - 1),
    );
    this.length = this.padded.reduce((a, b) => a * b);
    this.plans = this.padded.map((n) => (n > 1 ? new FFT(n) : undefined));
  }

  /** The spectrum of a table that is laid out as `tableShape` says. */
  ofTable(table: Float64Array): Float64Array {
    const { size, periodic } = this.mesh;
    const [xs, ys, zs] = this.padded.map((length, axis) =>
      Int32Array.from({ length }, (_, j) => {
        const n = size[axis];
        const displacement = j < n ? j : j - length;
        if (displacement <= -n) return -1;
        return periodic[axis] ? (displacement + n) % n : displacement + n - 1;
      }),
    );
    const [, ny, nz] = tableShape(this.mesh);
    const data = new Float64Array(2 * this.length);
    let next = 0;
    for (const x of xs) {
      for (const y of ys) {
        for (const z of zs) {
          if (x >= 0 && y >= 0 && z >= 0) data[next] = table[(x * ny + y) * nz + z] / this.length;
          next += 2;
        }
      }
    }
    for (const axis of AXES) this.transform(data, axis, this.padded);
    return data;
  }

  /** The spectrum of a value at each point. */
  ofField(field: Float64Array): Float64Array {
    const data = new Float64Array(2 * this.length);
    this.forEachPoint((point, place) => (data[place] = field[point]));
    for (const axis of [2, 1, 0]) this.transform(data, axis, this.mesh.size);
    return data;
  }

  /** Σ_k table_k ∗ field_k, from their spectra. */
  sum(tables: readonly Float64Array[], fields: readonly Float64Array[]): Float64Array {
    // The conjugate of the product, whose forward transform has the real part of the inverse.
    const data = new Float64Array(2 * this.length);
    tables.forEach((table, k) => {
      const field = fields[k];
      for (let i = 0; i < data.length; i += 2) {
        data[i] += table[i] * field[i] - table[i + 1] * field[i + 1];
        data[i + 1] -= table[i] * field[i + 1] + table[i + 1] * field[i];
      }
    });
    for (const axis of AXES) this.transform(data, axis, this.mesh.size);
    const result = new Float64Array(this.mesh.size.reduce((a, b) => a * b));
    this.forEachPoint((point, place) => (result[point] = data[place]));
    return result;
  }

  private forEachPoint(visit: (point: number, place: number) => void): void {
    const [nx, ny, nz] = this.mesh.size;
    const [, py, pz] = this.padded;
    for (let x = 0, point = 0; x < nx; x++) {
      for (let y = 0; y < ny; y++) {
        for (let z = 0; z < nz; z++) visit(point++, 2 * ((x * py + y) * pz + z));
      }
    }
  }

  /** Along one axis, in place. On the axes before it, only the first `used` points matter. */
  private transform(data: Float64Array, axis: number, used: readonly number[]): void {
    const { padded } = this;
    const plan = this.plans[axis];
    if (!plan) return;
    const strides = [2 * padded[1] * padded[2], 2 * padded[2], 2];
    const [p, q] = AXES.filter((other) => other !== axis);
    const [pCount, qCount] = [p, q].map((other) => (other < axis ? used : padded)[other]);
    const [line, spectrum] = [0, 1].map(() => new Float64Array(2 * padded[axis]));
    const stride = strides[axis];
    for (let i = 0; i < pCount; i++) {
      for (let j = 0; j < qCount; j++) {
        const first = i * strides[p] + j * strides[q];
        for (let k = 0, at = first; k < line.length; k += 2, at += stride) {
          line[k] = data[at];
          line[k + 1] = data[at + 1];
        }
        plan.transform(spectrum, line);
        for (let k = 0, at = first; k < line.length; k += 2, at += stride) {
          data[at] = spectrum[k];
          data[at + 1] = spectrum[k + 1];
        }
      }
    }
  }
}
