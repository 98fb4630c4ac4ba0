/** Where a reader says what it did. */
export interface Report {
  /** A choice that the format prescribes. */
  readonly note: (message: string) => void;
  /** Something that the user should check. */
  readonly warn: (message: string) => void;
}
