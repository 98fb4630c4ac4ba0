import ndarray, { type NdArray } from "ndarray";
import type { Plane } from "../../linalg/berry/tasks.js";
import { joined } from "../../linalg/complex.js";
import { ComputationError, InputError } from "../../support/errors.js";
import { shown } from "../../support/quote.js";
import { asSample } from "../bands/calculation.js";
import { cellOfSample, describeCell, slotsIn } from "../bands/cell.js";
import { pencilOf } from "../bands/problem.js";
import { surveyOf } from "../bands/survey.js";
import type { Calculation } from "../run/calculation.js";
import { calculate } from "../run/calculator.js";
import { summarize, type Context } from "../run/context.js";
import type { EngineOptions } from "../run/options.js";
import { checkWholeNumber } from "../run/values.js";
import type { Crystal } from "../system/crystal.js";
import type { System } from "../system/hamiltonian.js";
import { meshSides } from "../system/k-mesh.js";
import { leastSides, placesOf, reciprocalOf, signedArea } from "./geometry.js";
import { TOPOLOGY_OPTIONS, type TopologyOptions } from "./options.js";
import { fluxesOf, loopsOf, z2Of } from "./planes.js";
import { TOPOLOGY_RESULT, type TopologyResult } from "./result.js";
import { noTimeReversal, requireTimeReversal } from "./time-reversal.js";
import { valleysOf, zoneOn } from "./zone.js";

export const topologyCalculation: Calculation<TopologyOptions, TopologyResult> = {
  name: "topology",
  options: TOPOLOGY_OPTIONS,
  result: TOPOLOGY_RESULT,
  solve: solveTopology,
  takesUnitCell: true,
  dependsOn: () => ["crystal"],
  alsoDependsOn: ({ overlapPotential }) => ({ overlapPotential }),
  keepsResult: true,
};

/** The Berry curvature, Wilson loops, Chern numbers and Z₂ of the lowest bands of a sheet or a solid. */
export async function topology(
  system: System | Crystal,
  options: TopologyOptions & EngineOptions,
): Promise<TopologyResult> {
  return calculate(topologyCalculation, asSample(system), options);
}

async function solveTopology(context: Context, options: TopologyOptions): Promise<TopologyResult> {
  const { controls, engines } = context;
  const survey = surveyOf(context.hamiltonian);
  const { crystal } = survey;
  const cell = cellOfSample(survey);
  const axes = [0, 1, 2].filter((axis) => cell.periodic[axis]);
  const normal = normalOf(axes, options);
  const isSheet = axes.length === 2;
  const slots = slotsIn(survey, cell);
  const bands = checkBands(options, slots.length);
  const given = options.kMesh ? meshSides(options.kMesh, cell.periodic) : undefined;

  const periodic = { cell: pencilOf(survey, cell, slots) };
  // The mesh holds the one that was asked for, and the points where −k is k.
  const sides = leastSides(periodic.cell, cell.periodic).map((least, axis) => {
    const even = given ? given[axis] * (1 + (given[axis] % 2)) : 2;
    return cell.periodic[axis] ? even * Math.ceil(least / even) : 1;
  });
  const zone = await zoneOn({ ...engines.alone(periodic), ...controls }, sides, bands);
  const reciprocal = reciprocalOf(crystal, cell);
  const places = placesOf(crystal, survey.supercell, slots, reciprocal);
  const lowest = { bands, places, closed: zone.closed };
  const engine = { ...engines.alone({ ...periodic, lowest }), ...controls };
  const valleys = await valleysOf(engine, zone, axes);
  const [{ gap, k: gapAt }] = valleys;
  if (options.z2) requireTimeReversal(zone, gap, controls.onWarning);

  const [cherns, indices]: number[][][] = [[], []];
  let shownPlane: Pick<TopologyResult, "plane" | "curvature" | "loopsAt" | "centres"> | undefined;
  for (const across of isSheet ? [normal] : axes) {
    const within = [(across + 1) % 3, (across + 2) % 3];
    const area = signedArea(reciprocal, within, isSheet);
    const [own, parities]: number[][] = [[], []];
    for (const height of isSheet ? [0] : [0, 0.5]) {
      const origin = [0, 0, 0].with(across, height);
      const near = isSheet ? valleys : await valleysOf(engine, zone, within, origin);
      const plane: Plane = {
        origin,
        axes: within,
        sides: within.map((axis) => sides[axis]),
        valleys: near,
      };
      const fluxes = await fluxesOf(engine, plane);
      const chern =
        Math.round((Math.sign(area) * fluxes.reduce((sum, flux) => sum + flux)) / (2 * Math.PI)) +
        0;
      own.push(chern);
      if (options.z2 && chern !== 0) throw noTimeReversal(`the Chern number is ${chern}`);
      const isShown = across === normal && height === 0;
      if (!isShown && !options.z2) continue;
      const loops = await loopsOf(engine, plane, isShown ? 1 : 0.5);
      if (options.z2) parities.push(z2Of(plane, loops));
      if (!isShown) continue;
      const mesh = within.map((axis) => (given ?? sides)[axis]);
      shownPlane = {
        plane: within.map((axis) => axis + 1),
        ...(!crystal.unplaced && { curvature: curvatureOn(mesh, plane.sides, fluxes, area) }),
        loopsAt: Float64Array.from(loops, ({ y }) => y),
        centres: ndarray(joined(loops.map(({ centres }) => centres)), [loops.length, bands]),
      };
    }
    if (own[0] !== own[own.length - 1]) {
      throw new InputError(
        `the gap above band ${bands} closes between the planes k${across + 1} = 0 and 1/2, whose Chern numbers are ${own.join(" and ")}`,
      );
    }
    cherns.push(own);
    indices.push(parities);
  }
  return {
    cell: describeCell(crystal, cell),
    bands,
    chern: isSheet ? cherns[0][0] : cherns.map(([chern]) => chern),
    ...(options.z2 && { z2: isSheet ? indices[0] : strongAndWeak(indices) }),
    gap,
    gapAt: gapAt.map((x) => x - Math.floor(x + 1e-4)),
    indirectGap: Math.min(zone.indirectGap, gap),
    ...(shownPlane as NonNullable<typeof shownPlane>),
    ...summarize(context, engine),
    sites: slots.length,
  };
}

/** The axis across the plane of the curvature and the loops. */
function normalOf(periodic: readonly number[], { axis }: TopologyOptions): number {
  if (periodic.length < 2) {
    throw new InputError(
      `invariants need a sheet or a solid, with two or three periodic axes, and the sample has ${periodic.length}`,
    );
  }
  const own = periodic.length === 2 ? 3 - periodic[0] - periodic[1] : undefined;
  if ((axis ?? undefined) === undefined) return own ?? 2;
  if (own !== undefined)
    throw new InputError("a sheet has one plane, so it takes no axis (--axis)");
  if (axis === 1 || axis === 2 || axis === 3) return axis - 1;
  throw new InputError(`the axis must be 1, 2 or 3, got ${shown(axis)}`);
}

function checkBands({ bands, z2 }: TopologyOptions, orbitals: number): number {
  checkWholeNumber("the number of bands", bands, 1);
  if (bands >= orbitals) {
    throw new InputError(
      `the occupied bands must be fewer than the cell's ${orbitals}, so that there is a gap above them; got ${bands}`,
    );
  }
  if (z2 && bands % 2) throw noTimeReversal(`the number of bands, ${bands}, is odd`);
  return bands;
}

/** Flux over area on a mesh, each of whose plaquettes is several of the fluxes' own. */
function curvatureOn(
  [rows, columns]: readonly number[],
  [across, along]: readonly number[],
  fluxes: Float64Array,
  area: number,
): NdArray<Float64Array> {
  const means = new Float64Array(rows * columns);
  fluxes.forEach((flux, at) => {
    const row = Math.floor((Math.floor(at / along) * rows) / across);
    means[row * columns + Math.floor(((at % along) * columns) / along)] +=
      (flux * means.length) / area;
  });
  return ndarray(means, [rows, columns]);
}

/** (ν₀; ν₁ν₂ν₃) from the Z₂ of the planes k = 0 and 1/2 across each axis. */
function strongAndWeak(planes: readonly number[][]): number[] {
  const strong = planes.map(([zero, half]) => zero ^ half);
  if (strong.includes(1 - strong[0])) {
    throw new ComputationError(
      `the three axes give different strong indices (${strong.join(", ")}), so the gap closes between the planes`,
    );
  }
  return [strong[0], ...planes.map(([, half]) => half)];
}
