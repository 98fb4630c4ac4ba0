/** The formats that a system can be read from. */
export const FORMATS = [
  "matrix-market",
  "wannier90-hr",
  "wannier90-tb",
  "elsi",
  "pexsi-text",
  "pexsi-binary",
  "dftb",
  "dftb-sparse",
  "abacus",
  "abacus-dense",
  "npz",
  "npy",
  "dense-text",
  "model-json",
  "xyz",
  "poscar",
  "gen",
] as const;

/** One of `FORMATS`. */
export type Format = (typeof FORMATS)[number];

/** Whether a format holds one finished matrix, and no crystal, model or atoms. */
export function isMatrixFormat(format: Format): boolean {
  return !/^(wannier90-.*|dftb-sparse|abacus|model-json|xyz|poscar|gen)$/.test(format);
}
