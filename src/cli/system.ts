import { ANDERSON_DISORDER, andersonModel } from "../electronic/models/anderson.js";
import { onceOf } from "../electronic/models/cell-matrix.js";
import { shapeFrom } from "../electronic/models/compile.js";
import { continuumModel } from "../electronic/models/continuum.js";
import { checkDisorder, energiesOf, type PlainDisorder } from "../electronic/models/disorder.js";
import { grapheneModel } from "../electronic/models/graphene.js";
import { withPotential } from "../electronic/models/potential.js";
import { DEFAULT_SEED } from "../electronic/models/random.js";
import type { JsonModel } from "../electronic/models/schema.js";
import type { LatticeOptions, SpinOptions } from "../electronic/models/spec.js";
import { spinAdded } from "../electronic/models/spin/add.js";
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import type { Format } from "../io/formats/names.js";
import { mapParts } from "../linalg/complex.js";
import type { Warn } from "../support/errors.js";
import { requireMemory, unchangingCopy } from "../support/platform/memory.js";
import { parseEnergy } from "../support/units/energy.js";
import { refuseAny } from "./flags.js";
import type { SystemFlags } from "./system-flags.js";

/** A system, with what a report says of its origin. */
export interface Subject {
  readonly system: Hamiltonian;
  readonly format: Format | null;
  readonly files: readonly string[];
  readonly notes: readonly string[];
  readonly disorder: PlainDisorder;
  readonly seed: number;
}

/** Below what the analysis of even a diagonal matrix takes. */
const ANALYSIS_SITE_BYTES = 120;
/** Below the share of the factor that a run in parts still holds. */
const HELD_SHARE = 1 / 4;

const MODELS = { anderson: andersonModel, graphene: grapheneModel, continuum: continuumModel };

/** The system that checked flags describe, with its potential and its disorder. Null: no factor is made. */
export async function subjectOf(
  flags: SystemFlags,
  onWarning: Warn,
  entryBytes: number | null = 0,
): Promise<Subject> {
  const factorEntryBytes = entryBytes ?? 0;
  if (flags.model) requireRoomToEliminate(flags, entryBytes);
  // --disorder may carry a unit, so it is added once the system's own unit is known.
  const disorder = flags.disorder === undefined ? undefined : 0;
  const clean = flags.model
    ? await fromModel(flags, flags.model, disorder)
    : await fromFile(flags, { disorder, onWarning, factorEntryBytes });
  const { system, seed } = clean;

  const [first, second] = await Promise.all(
    energiesOf(flags.disorder ?? 0).map((end) => parseEnergy(end, system.unit)),
  );
  const added = checkDisorder(second === undefined ? first : [first, second]);
  const notes = [...clean.notes];
  let potential: Float64Array | undefined;
  if (flags.potential !== undefined) {
    const { loadPotential } = await import("../io/potential/load.node.js");
    potential = await loadPotential(flags.potential, system, {
      onWarning,
      onNote: (note) => notes.push(note),
    });
  }
  const potentialOn = flags["potential-on"];
  const whole = withPotential(system, { potential, potentialOn, disorder: added, seed, onWarning });
  return {
    ...clean,
    notes,
    system: handedOver(whole),
    disorder: flags.disorder === undefined ? clean.disorder : added,
  };
}

/** Nothing else holds the command's matrix, so the solver may use it in place of a copy. */
function handedOver(system: Hamiltonian): Hamiltonian {
  const { matrix } = system;
  const [rowStart, columns] = [matrix.rowStart, matrix.columns].map(unchangingCopy);
  return {
    ...system,
    matrix: { ...matrix, rowStart, columns, ...mapParts(matrix, unchangingCopy) },
  };
}

async function fromModel(
  flags: SystemFlags,
  model: keyof typeof MODELS,
  override?: number,
): Promise<Subject> {
  const supercell = flags.supercell as string | undefined;
  const { size = onceOf(supercell) ?? [], unit, stencil, seed = DEFAULT_SEED } = flags;
  const disorder = override ?? (model === "anderson" ? ANDERSON_DISORDER : 0);
  const [boundary, spacing] = [oneOrEach(flags.boundary), oneOrEach(flags.spacing)];
  const region = { ...regionOf(flags), shape: await shapeFrom(flags.shape) };
  const settings = { size, supercell, unit, boundary, spacing, stencil, disorder, seed };
  const plain = MODELS[model]({ ...settings, ...region });
  const system = await spinAdded(plain, spinOf(flags));
  return { system, format: null, files: [], notes: [], disorder, seed };
}

function spinOf({ spinors, zeeman, "spin-orbit": spinOrbit }: SystemFlags): SpinOptions {
  return { spinors, zeeman, spinOrbit };
}

type Region = "trim" | "field" | "flux" | "vacancies" | "twist" | "termination";

function regionOf(flags: SystemFlags): Pick<LatticeOptions, Region> {
  const { trim, field, flux, vacancies, twist, termination } = flags;
  return {
    twist: oneOrEach(twist),
    termination: oneOrEach(termination),
    trim,
    field,
    flux,
    vacancies: vacancies === undefined ? undefined : { fraction: vacancies },
  };
}

interface FileSettings {
  readonly disorder?: number;
  readonly onWarning: Warn;
  readonly factorEntryBytes: number;
}

async function fromFile(
  flags: SystemFlags,
  { disorder, onWarning, factorEntryBytes }: FileSettings,
): Promise<Subject> {
  const { file = "", imaginary, supercell, unit, seed } = flags;
  const overlap = flags["no-overlap"] ? false : flags.overlap;
  const { loadSystem } = await import("../io/load.node.js");
  const { source, ...system } = await loadSystem(file, {
    ...regionOf(flags),
    ...spinOf(flags),
    size: flags.size,
    shape: flags.shape,
    positions: flags.positions,
    spinDown: flags["spin-down"],
    hopping: flags.hopping,
    cutoff: flags.cutoff,
    slaterKoster: flags["slater-koster"],
    format: flags.format,
    boundary: oneOrEach(flags.boundary),
    potentialOn: flags["potential-on"],
    oneCell: flags.oneCell,
    bareAtoms: flags.bareAtoms,
    wsvec: !flags["no-wsvec"],
    omittedZeros: flags["omitted-zeros"],
    onSize: ({ place, rows, entries }) => {
      // The factor has at least the diagonal and one triangle of the matrix.
      const bytes =
        ANALYSIS_SITE_BYTES * rows + HELD_SHARE * factorEntryBytes * Math.max(rows, entries / 2);
      requireMemory(bytes, `${place}: even the least work on ${rows} sites`);
    },
    ...{ overlap, imaginary, supercell, unit, disorder, seed, onWarning },
  });
  if (!source.format.startsWith("wannier90")) {
    refuseAny(flags, ["no-wsvec"], `applies only to a Wannier90 file, and ${file} is not one`);
  }
  if (source.format !== "wannier90-hr") {
    refuseAny(flags, ["omitted-zeros"], `applies only to a _hr.dat file, and ${file} is not one`);
  }
  const { settings } = system as Partial<JsonModel>;
  if (
    !settings &&
    seed !== undefined &&
    flags.moments !== "random" &&
    (disorder ?? flags.vacancies) === undefined
  ) {
    onWarning("--seed has no effect without --disorder or --vacancies");
  }
  return { system, ...source, ...(settings ?? { disorder: 0, seed: seed ?? DEFAULT_SEED }) };
}

function oneOrEach<T>(perAxis: T[] | undefined): T | T[] | undefined {
  return perAxis?.length === 1 ? perAxis[0] : perAxis;
}

/**
 * Refuses a hopeless size before the long work of building and analysing it. The bounds, for sides
 * a ≤ b ≤ c, lie below what the analysis finds for the cheapest model, on cubes, slabs and bars.
 * With null nothing is eliminated, and building takes about as much as an analysis.
 */
function requireRoomToEliminate(
  { size = [], boundary }: SystemFlags,
  entryBytes: number | null,
): void {
  const [c, b = 1, a = 1] = size.toSorted((p, q) => q - p);
  const entriesPerSite = 3 * Math.log2(b) + (boundary?.includes("open") ? 5 : 9) * (a - 1);
  const [analysis, topFront] = [250 * a * b * c, 4 * (a * b) ** 2];
  const bytes =
    analysis +
    (entryBytes === null
      ? 0
      : Math.max(topFront, HELD_SHARE * entryBytes * entriesPerSite * a * b * c));
  requireMemory(bytes, `even the least work on a ${size.join(" × ")} lattice`);
}
