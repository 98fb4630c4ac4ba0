/** The eigenproblems of many small Hermitian matrices of one size, in arrays that are made once. */
import { ComputationError } from "../../support/errors.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { viewAt, type Core, type View } from "../kernels/core.js";
import { LOWER, OVERWRITE, TRANSPOSE_B } from "../kernels/kernels.js";
import { columnsIn, diagonalizeTridiagonal, type Rotated } from "./tridiagonal.js";

/**
 * A = Q·T·Q† by one reflection 1 − v·v† at a time, and T's vectors by QR steps. At these sizes the
 * panels and the halving of eigen.ts cost more than they save. All matrices are complex.
 */
export class SmallEigensolver {
  private readonly core: Core;
  /** The columns v, w, −w̄ and −v̄ of a step. */
  private readonly step: View;
  /** Row j is vector j, so that a reflection works on whole columns. */
  private readonly transposed: View;
  private readonly diagonal: Float64Array;
  private readonly couplings: Float64Array;
  /** T = U·|T|·U†: re and im of U's diagonal. */
  private readonly phases: Float64Array;
  /** The vectors of |T|. Its padding is turned too, so that the kernel takes whole lines. */
  private readonly real: View;
  private readonly rotated: Rotated;
  private readonly order: Int32Array;

  /** Pushes its room. */
  constructor(
    workspace: Workspace,
    private readonly size: number,
  ) {
    this.core = workspace.core;
    this.step = workspace.push(size, 4);
    this.transposed = workspace.push(size, size);
    this.diagonal = new Float64Array(size);
    this.couplings = new Float64Array(size);
    this.phases = new Float64Array(2 * size);
    const { at, imag } = workspace.push(size, size);
    this.real = viewAt(at, imag, 0);
    this.rotated = columnsIn(this.core, this.real, imag);
    this.order = new Int32Array(size);
  }

  /** Reads A's lower triangle, and spoils it. The levels ascend, and each column is a unit vector. */
  solve(a: View, levels: Float64Array, vectors?: View): void {
    const { size, diagonal, real, order } = this;
    const unit = this.scale(a);
    this.reduce(a);
    if (vectors) {
      const { heap } = this.core;
      const { at, stride } = real;
      for (let k = at; k < at + size * stride; k++) heap[k] = 0;
      for (let j = 0; j < size; j++) heap[at + j + j * stride] = 1;
    }
    diagonalizeTridiagonal(diagonal, this.couplings, vectors && this.rotated);
    for (let j = 0; j < size; j++) {
      let place = j;
      for (; place > 0 && diagonal[order[place - 1]] > diagonal[j]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = j;
    }
    for (let j = 0; j < size; j++) levels[j] = unit * diagonal[order[j]];
    if (vectors) this.reflectBack(a, vectors);
  }

  /** Divides A by a power of two, if its squares could overflow or be flushed to zero. */
  private scale(a: View): number {
    const { size, core } = this;
    let norm = 0;
    for (let j = 0, { heap } = core; j < size; j++) {
      for (let at = a.at + j * a.stride + j, end = at + size - j; at < end; at++) {
        const sum = Math.abs(heap[at]) + Math.abs(heap[at + a.imag]);
        if (sum > norm) norm = sum;
      }
    }
    if (norm < 1e-300 || (norm > 1e-30 && norm < 1e30)) return 1;
    const unit = 2 ** Math.floor(Math.log2(norm));
    for (let at = a.at; at < a.at + size * a.stride; at++) core.heap[at] /= unit;
    return unit;
  }

  /** A −= v·w† + w·v†, with w = Av − (v†Av/2) v. Leaves each v below the diagonal. */
  private reduce({ at, stride, imag }: View): void {
    const { size, diagonal, couplings, phases } = this;
    const { heap, kernels } = this.core;
    const left = this.step.at;
    const w = left + stride;
    const right = w + stride;
    let sum = (diagonal[0] = heap[at]);
    phases[0] = 1;
    for (let k = 1; k < size; k++) {
      const rest = size - k;
      const v = at + k + (k - 1) * stride;
      let tail = 0;
      for (let i = v + 1; i < v + rest; i++) tail += heap[i] ** 2 + heap[i + imag] ** 2;
      const first = heap[v] ** 2 + heap[v + imag] ** 2;
      const head = first > 1e-280 ? Math.sqrt(first) : 0;
      const length = Math.sqrt(first + tail);
      let cos = head > 0 ? heap[v] / head : 1;
      let sin = head > 0 ? heap[v + imag] / head : 0;
      if (tail > 1e-200) {
        const scale = 1 / Math.sqrt(length * (length + head));
        heap[v] += cos * length;
        heap[v + imag] += sin * length;
        cos = -cos;
        sin = -sin;
        for (let i = v; i < v + rest; i++) {
          heap[i] *= scale;
          heap[i + imag] *= scale;
        }
        // prettier-ignore
        kernels.hermitianTimes(rest, rest, v + stride, stride, imag, v, stride, imag, w, stride, imag);
        let dot = 0;
        for (let i = 0; i < rest; i++) {
          dot += heap[v + i] * heap[w + i] + heap[v + imag + i] * heap[w + imag + i];
        }
        for (let i = 0; i < rest; i++) {
          const re = (heap[left + i] = heap[v + i]);
          const im = (heap[left + imag + i] = heap[v + imag + i]);
          heap[right + i] = -(heap[w + i] -= (dot / 2) * re);
          heap[right + imag + i] = heap[w + imag + i] -= (dot / 2) * im;
          heap[right + stride + i] = -re;
          heap[right + stride + imag + i] = im;
        }
        // prettier-ignore
        kernels.multiply(rest, rest, 2, TRANSPOSE_B | LOWER,
          left, stride, imag, right, stride, imag, v + stride, stride, imag);
      } else for (let i = v; i < v + rest; i++) heap[i] = heap[i + imag] = 0;
      phases[2 * k] = phases[2 * k - 2] * cos - phases[2 * k - 1] * sin;
      phases[2 * k + 1] = phases[2 * k - 2] * sin + phases[2 * k - 1] * cos;
      sum += (couplings[k] = length) + (diagonal[k] = heap[v + stride]);
    }
    if (!Number.isFinite(sum)) {
      throw new ComputationError(
        "a dense eigenproblem overflows, or has an entry that is no number",
      );
    }
  }

  /** Zᵀ −= (Zᵀ·v̄)·vᵀ, from the last reflection to the first. */
  private reflectBack(a: View, vectors: View): void {
    const { size, phases, real, order, transposed } = this;
    const { heap, kernels } = this.core;
    const { stride, imag } = a;
    for (let j = 0; j < size; j++) {
      const from = real.at + order[j] * real.stride;
      for (let i = 0, at = transposed.at + j; i < size; i++, at += stride) {
        heap[at] = phases[2 * i] * heap[from + i];
        heap[at + imag] = phases[2 * i + 1] * heap[from + i];
      }
    }
    const conjugate = this.step.at;
    const along = conjugate + stride;
    // prettier-ignore
    for (let k = size - 2; k > 0; k--) {
      const rest = size - k;
      const v = a.at + k + (k - 1) * stride;
      const z = transposed.at + k * stride;
      for (let i = 0; i < rest; i++) {
        heap[conjugate + i] = -heap[v + i];
        heap[conjugate + imag + i] = heap[v + imag + i];
      }
      kernels.multiply(size, 1, rest, OVERWRITE,
        z, stride, imag, conjugate, stride, imag, along, stride, imag);
      kernels.multiply(size, rest, 1, TRANSPOSE_B,
        along, stride, imag, v, stride, imag, z, stride, imag);
    }
    for (let j = 0; j < size; j++) {
      const end = vectors.at + j * stride + size;
      for (let to = end - size, from = transposed.at + j; to < end; to++, from += stride) {
        heap[to] = heap[from];
        heap[to + imag] = heap[from + imag];
      }
    }
  }
}
