import { realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { coordinatesOf } from "../electronic/models/positions.js";
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import { discardDrafts } from "../io/draft.node.js";
import {
  checkWritable,
  saveMatrix,
  saveSites,
  writeWhole,
  savePicture,
} from "../io/output.node.js";
import type { MapControls } from "../io/pictures/controls.js";
import type { Columns, encodeRows } from "../io/writers/csv.js";
import type { SparseMatrix } from "../linalg/sparse/matrix.js";
import { ComputationError, InputError } from "../support/errors.js";
import { controlsOfFlags } from "./plot-flags.js";
import { VERSION } from "./version.js";

/** A kind of file that a command can write. */
export interface Output<Result> {
  /** .npy and .csv, unless given. */
  readonly extensions?: readonly string[];
  /** The calculation's switch that makes it return what this file holds. */
  readonly needs?: string;
  write(path: string, result: Result, system: Hamiltonian, flags: object): Promise<void>;
  /** Its values as columns with a row for each site. It then takes --coordinates, .xyz and .cube. */
  sites?(result: Result, system: Hamiltonian): Columns;
  /** The system whose sites those rows are, if not the run's. */
  rowsOf?(result: Result, system: Hamiltonian): Hamiltonian;
}

/** A file that a flag asks for. */
export interface Target<Result> extends Output<Result> {
  readonly extensions: readonly string[];
  readonly flag: string;
  readonly path: string;
  /** Whether the file holds the sites' positions. */
  readonly isPlaced?: boolean;
}

const PLACED_EXTENSIONS = [".xyz", ".extxyz", ".cube"];

export function targetsOf<Result>(
  outputs: Readonly<Record<string, Output<Result>>>,
  flags: object,
): Target<Result>[] {
  const { coordinates, ...paths } = flags as Record<string, unknown>;
  const targets = Object.entries(outputs).flatMap(([flag, output]): Target<Result> | [] => {
    const [path, { sites, rowsOf, extensions = [".npy", ".csv"] }] = [paths[flag], output];
    if (typeof path !== "string") return [];
    if (!sites) return { flag, path, ...output, extensions };
    const target = { flag, path, ...output, extensions: [...extensions, ...PLACED_EXTENSIONS] };
    const isPlaced = isCsv(path)
      ? coordinates
      : PLACED_EXTENSIONS.includes(extname(path).toLowerCase());
    if (!isPlaced) return target;
    return {
      ...target,
      isPlaced: true,
      write: (to, result, system) =>
        saveSites(to, rowsOf?.(result, system) ?? system, sites(result, system)),
    };
  });
  if (coordinates && !targets.some(({ isPlaced }) => isPlaced)) {
    throw new InputError("--coordinates needs a .csv of values for each site, as in --out n.csv");
  }
  return targets;
}

/** Refuses, before the work, a file that needs positions or a grid which the system lacks. */
export async function checkPlaces<Result>(
  targets: readonly Target<Result>[],
  system: Hamiltonian,
): Promise<void> {
  for (const { path } of targets.filter(({ isPlaced }) => isPlaced)) {
    const { gridOf } = await import("../io/writers/sites.js");
    (/\.cube$/i.test(path) ? gridOf : coordinatesOf)(system);
  }
}

/** The rows of a row-major array as columns, named `name` if there is one, or `name_0` and so on. */
export function rowsAsColumns(name: string, data: Float64Array, sites: number): Columns {
  const rows = data.length / sites;
  return Object.fromEntries(
    Array.from({ length: rows }, (_, k) => [
      rows === 1 ? name : `${name}_${k}`,
      data.subarray(k * sites, (k + 1) * sites),
    ]),
  );
}

/** Each switch that some output needs, on if that output is among the targets. */
export function switchesFor<Result>(
  outputs: Readonly<Record<string, Output<Result>>>,
  targets: readonly Target<Result>[],
): Record<string, boolean> {
  const names = Object.values(outputs).flatMap(({ needs }) => needs ?? []);
  return Object.fromEntries(
    names.map((name) => [name, targets.some(({ needs }) => needs === name)]),
  );
}

/** Refuses a target that cannot be written, or that is an input or another target. */
export function checkTargets<Result>(
  targets: readonly Target<Result>[],
  inputs: readonly string[],
): void {
  const taken = new Map(inputs.map((input) => [identityOf(input), `the input ${input}`]));
  for (const { flag, path, extensions } of targets) {
    checkWritable(path, extensions);
    const other = taken.get(identityOf(path));
    if (other) throw new InputError(`--${flag} ${path} would overwrite ${other}`);
    taken.set(identityOf(path), `the output of --${flag}`);
  }
}

/** The same for every name of one file, links included, whether it exists yet or not. */
function identityOf(path: string): string {
  try {
    const existing = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (existing) return `${existing.dev}:${existing.ino}`;
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return path;
  }
}

/** Writes every file that it can: one that fails must not cost the others, or the printed result. */
export async function writeTargets<Result>(
  targets: readonly Target<Result>[],
  result: Result,
  system: Hamiltonian,
  flags: object,
): Promise<{ written: string[]; failures?: ComputationError }> {
  const [written, faults]: string[][] = [[], []];
  for (const { path, write } of targets) {
    try {
      await leavingNoDraft(() => write(path, result, system, flags));
      written.push(path);
    } catch (error) {
      const { message } = error as Error;
      faults.push(message.includes(path) ? message : `cannot write ${path}: ${message}`);
    }
  }
  return {
    written,
    failures: faults.length > 0 ? new ComputationError(faults.join("; ")) : undefined,
  };
}

/**
 * Ctrl-C during `write` removes the file's draft before it ends the process. At all other times
 * the signal has no handler, so that it acts at once, even inside a long kernel.
 */
async function leavingNoDraft(write: () => Promise<void>): Promise<void> {
  const signals = ["SIGINT", "SIGTERM"] as const;
  const end = (signal: NodeJS.Signals): void => {
    discardDrafts();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.once(signal, end);
  try {
    await write();
  } finally {
    for (const signal of signals) process.off(signal, end);
  }
}

/** A Matrix Market file, which says what it holds and what wrote it. */
export function matrixOutput<Result>(
  name: string,
  matrixOf: (result: Result, system: Hamiltonian) => SparseMatrix | undefined,
  needs?: string,
): Output<Result> {
  return {
    needs,
    extensions: [".mtx"],
    write: async (path, result, system) => {
      const matrix = matrixOf(result, system);
      if (!matrix) throw new ComputationError(`the run did not give ${name}`);
      const unit = system.unit ? `; energies in ${system.unit}` : "";
      await saveMatrix(path, matrix, { comment: `${name}, by resolvent ${VERSION}${unit}` });
    },
  };
}

/** A picture. `draw` gets the controls that the flags give, and loads the code that it needs. */
export function pictureOutput<Result, Flags>(
  draw: (
    result: Result,
    system: Hamiltonian,
    controls: MapControls,
    flags: Flags,
  ) => Promise<string>,
  needs?: string,
): Output<Result> {
  return {
    needs,
    extensions: [".png", ".svg"],
    write: async (path, result, system, flags) =>
      savePicture(path, await draw(result, system, controlsOfFlags(flags), flags as Flags)),
  };
}

export function isCsv(path: string): boolean {
  return path.toLowerCase().endsWith(".csv");
}

/** The CSV headings of the axes of a per-site array. */
export function siteAxes({ geometry }: Hamiltonian): string[] {
  const lattice = geometry?.lattice;
  if (!lattice || lattice.slots) return ["site"];
  return [...["i", "j", "k"].slice(0, lattice.size.length), "orbital"];
}

/** Writes CSV one row at a time, for tables with a column for every site. */
export async function saveRows(
  path: string,
  ...rows: Parameters<typeof encodeRows>
): Promise<void> {
  await writeWhole(path, (await import("../io/writers/csv.js")).encodeRows(...rows));
}
