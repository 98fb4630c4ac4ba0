/** A potential as a function of position and orbital. */
export interface Formula {
  (x: number, y: number, z: number, orbital: number): number;
  /** The same for many sites at once, where each call is dear. */
  readonly atEach?: (...columns: Float64Array[]) => ArrayLike<number>;
}

/** The functions that a sample was made with. They hold beyond it too, as below a surface. */
export interface Formulas {
  readonly potentials: readonly { readonly formula: Formula; readonly isOnOverlap: boolean }[];
  /** The components of a Zeeman field that vary from cell to cell. */
  readonly fields?: readonly Formula[];
  readonly shape?: (x: number, y: number, z: number) => boolean | number;
}

/** Their key in a system. As a symbol, it lets the system be cloned and sent as plain data. */
export const FORMULAS = Symbol("formulas");

/** The function behind a list of values, as an expression is behind those of `loadPotential`. */
export const FORMULA_OF = new WeakMap<object, Formula>();

/** The values of formulas on the cells below a face, one after another. NaN is outside the shape. */
export interface DepthProfile {
  /** The last so many cells repeat for ever; 0 if the formulas do not settle. */
  readonly period: number;
  readonly onSite: Float64Array;
  readonly onOverlap: Float64Array;
}
