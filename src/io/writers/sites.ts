import { coordinatesOf, UNIT_VECTORS } from "../../electronic/models/positions.js";
import { fieldShape } from "../../electronic/system/field.js";
import { completed, scaled, type Vector } from "../../electronic/system/frame.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { siteLabel } from "../../electronic/system/site-labels.js";
import { InputError } from "../../support/errors.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import { elementOf } from "../elements.js";
import { columnLists, indexedColumns, type Columns } from "./csv.js";
import { exactDecimal, inChunks } from "./lines.js";

function indexColumns(system: Hamiltonian): Columns {
  const lattice = system.geometry?.lattice;
  const axes =
    !lattice || lattice.slots ? ["site"] : [..."ijk".slice(0, lattice.size.length), "orbital"];
  const re = new Float64Array(system.matrix.size);
  const columns = Object.entries(indexedColumns({ re }, fieldShape(system), { axes }));
  return Object.fromEntries(columns.slice(0, -1));
}

/** A table with a row for each site: its indices, its x, y and z, and the values. */
export function withCoordinates(system: Hamiltonian, values: Columns): Columns {
  siteLists(system, values);
  const coordinates = coordinatesOf(system);
  const [x, y, z] = [0, 1, 2].map((axis) => coordinates.filter((_, k) => k % 3 === axis));
  return { ...indexColumns(system), x, y, z, ...values };
}

function siteLists({ matrix }: Hamiltonian, values: Columns): ArrayLike<number>[] {
  const lists = columnLists(values);
  if (lists[0].length === matrix.size) return lists;
  throw new InputError(`expected a value for each of ${matrix.size} sites, got ${lists[0].length}`);
}

const angstromsPerUnit = ({ geometry }: Hamiltonian): number =>
  geometry?.lengthUnit === "bohr" ? ANGSTROMS_PER_BOHR : 1;

/** The cell's three vectors in ångström, if the system has a cell. */
function cellVectors(system: Hamiltonian): Vector[] | undefined {
  const { crystal, outline, geometry } = system;
  const vectors =
    crystal?.vectors ?? outline?.vectors ?? (geometry?.positions ? undefined : UNIT_VECTORS);
  if (!vectors || !geometry?.lattice) return undefined;
  return completed(vectors).map((vector) => scaled(vector, angstromsPerUnit(system)));
}

/** A name as one word, without what any reader takes for a blank, a line end, a quote or a comment. */
const word = (text = "-"): string => text.replace(/[\p{C}\p{Z}":=#!]/gu, "_") || "-";

/** In a file, a number is no element: it may be a type. */
const symbolOf = (species: string): string =>
  (/^\d/.test(species) ? undefined : elementOf(species)) ?? "X";

/** The columns' names in Properties, where quotes and brackets have a meaning, and no two may be one. */
function propertyNames(names: readonly string[]): string[] {
  const taken = new Set([
    "species",
    "pos",
    "positions",
    "symbols",
    "numbers",
    "Z",
    "label",
    "orbital",
  ]);
  return names.map((name) => {
    let plain = word(name).replace(/['\\,()[\]{}]/g, "_");
    while (taken.has(plain)) plain += "_";
    taken.add(plain);
    return plain;
  });
}

/**
 * Per-site values as extended XYZ, in chunks: a row for each site, in ångström. A species that is no
 * element is written as X, and kept in the column `label`.
 */
export function encodeXyz(system: Hamiltonian, values: Columns): Iterable<Uint8Array> {
  const lists = siteLists(system, values);
  const [coordinates, scale] = [coordinatesOf(system), angstromsPerUnit(system)];
  const labels = Array.from({ length: system.matrix.size }, (_, site) => siteLabel(system, site));
  const hasOthers = labels.some(({ species = "X" }) => symbolOf(species) !== species);
  const hasNames = labels.some(({ name }) => name !== undefined);

  const { size = [], periodic = [] } = system.geometry?.lattice ?? {};
  const repeats = [0, 1, 2].map((axis) => (periodic[axis] ? "T" : "F"));
  const cell = cellVectors(system)?.flatMap((vector, axis) => scaled(vector, size[axis] ?? 1));
  const properties = [
    "species:S:1:pos:R:3",
    ...(hasOthers ? ["label:S:1"] : []),
    ...(hasNames ? ["orbital:S:1"] : []),
    ...propertyNames(Object.keys(values)).map((name) => `${name}:R:1`),
  ];
  // A cluster's vectors are made up.
  const isCluster = !repeats.includes("T") && size.every((cells) => cells === 1);
  const lattice = cell && !isCluster ? `Lattice="${cell.map(exactDecimal).join(" ")}" ` : "";
  function* lines(): Generator<string> {
    yield `${labels.length}\n${lattice}Properties=${properties.join(":")} pbc="${repeats.join(" ")}"\n`;
    for (const [site, { species = "X", name }] of labels.entries()) {
      const place = [0, 1, 2].map((k) => exactDecimal(scale * coordinates[3 * site + k]));
      const words = [...(hasOthers ? [word(species)] : []), ...(hasNames ? [word(name)] : [])];
      const numbers = lists.map((list) => exactDecimal(list[site]));
      yield `${[symbolOf(species), ...place, ...words, ...numbers].join(" ")}\n`;
    }
  }
  return inChunks(lines());
}

/** The grid of a system's cells, with its steps in bohr. */
export function gridOf(system: Hamiltonian): { size: number[]; steps: Vector[] } {
  const vectors = cellVectors(system);
  const size = [0, 1, 2].map((axis) => system.geometry?.lattice?.size[axis] ?? 1);
  if (!vectors || size.every((cells) => cells === 1)) {
    throw new InputError("a cube file needs a grid of cells, and this system is none: write .xyz");
  }
  return { size, steps: vectors.map((vector) => scaled(vector, 1 / ANGSTROMS_PER_BOHR)) };
}

/**
 * Per-site values as a Gaussian cube file, in chunks. A point is a cell, and holds the sum over its
 * sites. Several columns are written as the format's list of orbitals.
 */
export function encodeCube(system: Hamiltonian, values: Columns): Iterable<Uint8Array> {
  const lists = siteLists(system, values);
  const { size, steps } = gridOf(system);
  const { orbitals = 1, slots } = system.geometry?.lattice ?? {};
  const width = lists.length;
  const sums = new Float64Array(size[0] * size[1] * size[2] * width);
  for (let site = 0; site < system.matrix.size; site++) {
    const cell = Math.floor((slots ? slots[site] : site) / orbitals);
    lists.forEach((list, k) => (sums[cell * width + k] += list[site]));
  }
  const row = (count: number, numbers: Vector): string =>
    `${String(count).padStart(5)} ${numbers.map((x) => x.toFixed(12).padStart(17)).join(" ")}\n`;
  function* lines(): Generator<string> {
    yield `${Object.keys(values).map(word).join(" ").slice(0, 60)}, for each cell\n`;
    yield "OUTER LOOP: X, MIDDLE LOOP: Y, INNER LOOP: Z\n";
    // Some readers take the number of columns from here, and some from the list below.
    yield width > 1 ? row(-1, [0, 0, 0]).replace("\n", ` ${width}\n`) : row(1, [0, 0, 0]);
    yield* steps.map((step, axis) => row(size[axis], step));
    // Readers expect an atom, so there is one of no element.
    yield row(0, [0, 0, 0, 0]);
    if (width > 1) yield `${[width, ...lists.map((_, k) => k + 1)].join(" ")}\n`;
    const run = size[2] * width;
    for (let k = 0; k < sums.length; k++) {
      const endsLine = (k % run) % 6 === 5 || k % run === run - 1;
      yield ` ${sums[k].toExponential()}${endsLine ? "\n" : ""}`;
    }
  }
  return inChunks(lines());
}
