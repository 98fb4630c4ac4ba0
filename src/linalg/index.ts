export type { Complex, Values } from "./complex.js";
export type { DissectionTree } from "./dissection/tree.js";
export { ComputationError, InputError } from "../support/errors.js";
export {
  factorize,
  type Factorization,
  type FactorizeOptions,
  type RightHandSides,
} from "./factorization.js";
export type { Geometry, Lattice } from "./geometry.js";
export {
  selectedInverse,
  type SelectedInverseOptions,
  type SelectedInverseResult,
  type ShiftResult,
} from "./greens-function.js";
export type { CompressionSummary } from "./hierarchy/tiles/request.js";
export type { Compression } from "./hierarchy/tiles/layout.js";
export type { Backend, BackendChoice } from "./kernels/kernels.js";
export type { Progress } from "../support/progress.js";
export type { Shift } from "./pencil.js";
export { toSparse, type CsrArrays, type MatrixLike } from "./sparse/convert.js";
export { findEntry, type SparseMatrix, type SparsePattern } from "./sparse/matrix.js";
export type { Triplets } from "./sparse/triplets.js";
export type { Pairs } from "./sparse/pairs.js";
