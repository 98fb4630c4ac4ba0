/** How far a run has come. Each stage counts its own steps from 0. */
export interface Progress {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}
