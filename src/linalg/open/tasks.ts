import type { Complex, Values } from "../complex.js";
import type { PeriodicTerms } from "../dense/periodic-terms.js";
import type { Entries } from "../dense/matrix.js";
import type { Pencil } from "../hierarchy/pencil.js";

/** A block of H, and of S if there is one. */
export interface Blocks {
  readonly h: Entries;
  readonly s?: Entries;
}

/** A periodic chain of cells of `size` rows: the blocks (m, m) and (m, m + 1). */
export interface Chain {
  readonly size: number;
  readonly cell: Blocks;
  readonly forward: Blocks;
}

/** Half a chain, joined to the finite matrix at its cell 0. */
export interface Port {
  /** Its place in `Exterior.chains`. */
  readonly chain: number;
  /** Its cells are 0, 1, 2, … or 0, −1, −2, … */
  readonly side: 1 | -1;
  /** The rows that it touches, as places in the tree's root block. */
  readonly places: Int32Array;
  /** From those rows, in that order, to cell 0. */
  readonly coupling: Blocks;
}

/** What lies outside a finite pencil. The tree's last block holds every row that a port touches. */
export interface Exterior {
  readonly chains: readonly Chain[];
  readonly ports: readonly Port[];
}

export interface OpenPencil extends Pencil {
  readonly exterior: Exterior;
}

/** The scattering between a pencil's ports at a real shift. */
export interface ScatteringTask {
  readonly kind: "scattering";
  readonly shift: number;
  /** Whether to return no densities, their sum over the ports, or each port's. */
  readonly densities: "none" | "total" | "each";
  /** Whether to return each port's flows too. */
  readonly flows: boolean;
  /** Whether to move a shift that fails as little as can be, and without densities to return `counters`. */
  readonly counts?: true;
  /** Whether a shift that fails is moved down, and not up. */
  readonly descends?: boolean;
}

/** One selected inversion above the real axis, with each port's self-energy. */
export interface OpenInversionTask {
  readonly kind: "open-inversion";
  readonly shift: Complex;
}

export interface OpenInversionResult {
  /** Of (GS + SG)/2, with the overlap between the finite part and the ports. */
  readonly diagonal: Required<Values>;
  readonly residual: number;
}

/** The shifts within some ranges at which a band of a chain has an extremum, or is flat. */
export interface BandEdgeTask {
  readonly kind: "band-edges";
  /** Its place in `Exterior.chains`. */
  readonly chain: number;
  readonly ranges: readonly (readonly number[])[];
}

export interface BandEdgeResult {
  readonly edges: Float64Array;
}

/** Why a shift has no answer that can be trusted. */
export type Fault = "band edge" | "end state" | "bound state" | "not conserved";

export interface Scattering {
  /** The number of waves that come in through each port. */
  readonly modes: readonly number[];
  /** At a·ports + b, Σ |S_ab|² over the waves: from b to a. */
  readonly probabilities: Float64Array;
  /** max_b |Σ_a probabilities − modes of b|. */
  readonly conservation: number;
  /**
   * Two numbers that change by 1 or more across a resonance, however narrow. The first is the count
   * of states below the shift, −arg det(M + Σ)/π. The second has the poles of the ports' own g.
   */
  readonly counters?: readonly number[];
  /** Re diag(ΨΨ†S) of the waves Ψ that come in with unit current. */
  readonly densities?: readonly Float64Array[];
  /** For each entry (i, j) of the pattern, the current from i to j in those waves. */
  readonly flows?: readonly Float64Array[];
}

export interface ScatteringResult {
  /** At the task's shift plus `offset`. Missing if no offset helped. */
  readonly scattering?: Scattering;
  readonly offset: number;
  /** What was wrong at the shift itself, and in which port. */
  readonly fault?: { readonly kind: Fault; readonly port?: number };
}

/** A periodic pencil, to be cut across `axis`. `depth` cells make a layer that only meets the next. */
export interface Layers {
  readonly orbitals: number;
  readonly axis: number;
  readonly depth: number;
  readonly h: PeriodicTerms;
  readonly s?: PeriodicTerms;
  /** What ends the half that runs along +axis, and the other. */
  readonly caps?: readonly (Cap | undefined)[];
}

/** Its tasks read the layers alone. */
export interface LayeredPencil extends Pencil {
  readonly layers: Layers;
}

/** Layers of their own at the end of a half, from the outermost inwards. The last is a periodic one. */
export interface Cap {
  /** The first row of each layer, and the number of all. */
  readonly starts: readonly number[];
  /** The first row of the outermost cell, and the one after its last. */
  readonly outer: readonly number[];
  /** Their index along the axis is 0. */
  readonly h: PeriodicTerms;
  readonly s?: PeriodicTerms;
}

/** Im Tr GS over one cell of the pencil's `layers`, at one wave vector and at shifts x + i·damping. */
export interface HalfSpaceTask {
  readonly kind: "half-space";
  /** In turns for each cell. */
  readonly wave: readonly number[];
  readonly shifts: readonly number[];
  readonly damping: number;
}

export interface HalfSpaceResult {
  /** For the end of the half that runs along +axis, for the other's, and for the whole: [3, shifts]. */
  readonly traces: Float64Array;
  readonly residual: number;
}
