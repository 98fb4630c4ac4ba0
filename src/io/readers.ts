import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import { readAbacusDense } from "./formats/abacus-dense.js";
import type { AtomFormat } from "./formats/atoms/detect.js";
import type { CrystalFile } from "./formats/crystal-file.js";
import { readDenseText } from "./formats/dense-text.js";
import { readDftb } from "./formats/dftb.js";
import { readElsi } from "./formats/elsi.js";
import { readMatrixMarket } from "./formats/matrix-market.js";
import type { Format } from "./formats/names.js";
import { readNpyMatrix } from "./formats/npy.js";
import type { SystemOptions } from "./formats/options.js";
import { readPexsiBinary, readPexsiText } from "./formats/pexsi.js";
import type { Report } from "./formats/report.js";
import { readHr, readTb } from "./formats/wannier90/hamiltonian.js";
import { wannierCrystal } from "./formats/wannier90/system.js";
import type { Folder, Input } from "./input.js";

/** What a reader works with besides its file. */
export interface Reading {
  readonly options: SystemOptions;
  readonly report: Report;
  readonly folder: Folder;
  /** Whether the file is the Hamiltonian's. */
  readonly isMain: boolean;
}

/** A finished system, or a unit cell of which one is still to be cut. */
export type Content = { readonly system: Hamiltonian } | CrystalFile;

type Reader = (input: Input, reading: Reading) => Content | Promise<Content>;

const matrixReader =
  (
    read: (source: Input["source"], report: Report) => Hamiltonian["matrix"],
    marks: Pick<Hamiltonian, "dense"> = {},
  ): Reader =>
  ({ source }, { report }) => ({ system: { matrix: read(source, report), ...marks } });

const structureReader =
  (format: AtomFormat): Reader =>
  async (input, { options, report, folder }) => {
    const { readStructure } = await import("./formats/models.js");
    return { system: await readStructure(input, format, { options, report, folder }) };
  };

export const READERS: Record<Format, Reader> = {
  "matrix-market": ({ source }, { report }) => ({ system: readMatrixMarket(source, report) }),
  "wannier90-hr": (input, { options, report }) =>
    wannierCrystal(readHr(input.source, report, options.omittedZeros), input, options, report),
  "wannier90-tb": (input, { options, report }) =>
    wannierCrystal(readTb(input.source, report), input, options, report),
  elsi: ({ source }, { report }) => ({ system: readElsi(source, report) }),
  "pexsi-text": matrixReader(readPexsiText),
  "pexsi-binary": matrixReader(readPexsiBinary),
  dftb: async (input, { report }) => ({ system: await readDftb(input, report) }),
  "dftb-sparse": async (input, { report }) =>
    (await import("./formats/dftb-sparse.js")).readDftbSparse(input, report),
  abacus: async (input, { report, isMain }) =>
    (await import("./formats/abacus.js")).readAbacus(input, report, isMain),
  "abacus-dense": async (input, { report, isMain }) => ({
    system: await readAbacusDense(input, report, isMain),
  }),
  npz: async ({ source }, { report }) => ({
    system: await (await import("./formats/npz.js")).readNpz(source, report),
  }),
  npy: matrixReader(readNpyMatrix, { dense: true }),
  "dense-text": matrixReader(readDenseText, { dense: true }),
  "model-json": async (input, { options, report }) => ({
    system: await (await import("./formats/models.js")).readModel(input, options, report),
  }),
  xyz: structureReader("xyz"),
  poscar: structureReader("poscar"),
  gen: structureReader("gen"),
};
