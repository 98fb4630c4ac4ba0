/** A complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Real or complex numbers with their parts in separate arrays. No `im` means real. */
export interface Values {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}
