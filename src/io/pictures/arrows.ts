import type { BondCurrents } from "../../electronic/currents.js";
import { coordinatesOf, UNIT_VECTORS } from "../../electronic/models/positions.js";
import { toHamiltonian } from "../../electronic/system/forms.js";
import { dot, scaled } from "../../electronic/system/frame.js";
import type { Hamiltonian, System } from "../../electronic/system/hamiltonian.js";
import { InputError } from "../../support/errors.js";
import { type Warns } from "../../support/option-names.js";
import { colourBar, colourOf, shadingOf } from "./colour.js";
import {
  checkOptions,
  HEADING,
  MAP_CONTROL_NAMES,
  parseSlice,
  type MapControls,
} from "./controls.js";
import { drawFigure, requireFinite, type Heading } from "./frame.js";
import { fraction, placeOn, rangeOf, type Range } from "./scale.js";
import { slabOf, type Slab } from "./slab.js";
import { element, pixels } from "./svg.js";
import { lengthUnitOf, viewOf } from "./view.js";

/** The words on a picture of currents, and how it shows their sizes. */
export interface CurrentsPlotOptions extends Partial<Heading>, MapControls, Warns {}

/** Centred on (x, y), along (dx, dy) at its longest. */
interface Arrow {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly size: number;
}

/** More bonds than this are merged, into so many squares along the longer side. */
const [MOST_ARROWS, SQUARES] = [4000, 40];

/** Draws bond currents as SVG arrows, which point the way that the particles flow. */
export function plotCurrents(
  given: System,
  currents: BondCurrents,
  options: CurrentsPlotOptions = {},
): string {
  checkOptions("plotCurrents", options, { ...HEADING, ...MAP_CONTROL_NAMES });
  requireFinite(currents.current, "the currents");
  const system = toHamiltonian(given);
  const positions = coordinatesOf(system);
  const plane = parseSlice(options.slice);
  if (plane?.isLayer)
    throw new InputError('the slice of a picture of currents is a plane, as in "z=4.5"');
  const slab = slabOf(positions, plane);
  while (slab.axes.length < 2)
    slab.axes.push({ label: "across", at: new Float64Array(system.matrix.size) });

  const bonds = arrowsOf(currents, slab, crossesFace(system, positions));
  const longest = bonds.reduce((most, { dx, dy }) => Math.max(most, Math.hypot(dx, dy)), 0) || 1;
  const spans = slab.axes.map(({ at }) => rangeOf(at));
  const square = Math.max(longest, ...spans.map(([low, high]) => (high - low) / SQUARES));
  const isMerged = bonds.length > MOST_ARROWS;
  const arrows = (isMerged ? merged(bonds, square) : bonds).sort((a, b) => a.size - b.size);
  const margin = 0.6 * (isMerged ? square : longest);
  const view = viewOf(
    spans.map(([low, high]): Range => [low - margin, high + margin]),
    options,
  );
  const { width, height } = view;
  const sizes = Float64Array.from([0, ...arrows.map(({ size }) => size), arrows.at(-1)?.size || 1]);
  const shading = shadingOf(sizes, options);

  const place = (x: number, y: number): number[] => [
    width * fraction(view.x, x),
    height * (1 - fraction(view.y, y)),
  ];
  const content = arrows.flatMap(({ x, y, dx, dy, size }) => {
    const strength = Math.min(1, placeOn(shading, size));
    if (size === 0 || strength < 0.01) return [];
    const reach = 0.22 + 0.24 * strength;
    const [tail, tip] = [-reach, reach].map((t) => place(x + t * dx, y + t * dy));
    return element("path", {
      d: outline(tail, tip, 0.6 + 0.4 * strength),
      fill: colourOf(shading, size),
    });
  });
  const [x, y] = slab.axes.map(({ label }, k) => ({
    label: `${label} (${lengthUnitOf(system)})`,
    range: [view.x, view.y][k],
  }));
  const unit = system.unit === "ev" ? "eV" : (system.unit ?? "energy");
  return drawFigure({
    title: options.title ?? "Particle currents",
    subtitle: [options.subtitle ?? [], slab.remarks, isMerged ? "net flow through each square" : []]
      .flat()
      .join(", "),
    width,
    height,
    x,
    y,
    content: [element("rect", { width, height, fill: "#14161d" }), ...content],
    aside: colourBar({ label: `current (${unit}/ħ)`, ...shading }, width, height),
  });
}

/** Whether an image of one site, across a periodic face, is nearer to the other than itself. */
function crossesFace(system: Hamiltonian, places: Float64Array): (i: number, j: number) => boolean {
  const { lattice, periods: given = [] } = system.geometry ?? {};
  const vectors = system.crystal?.vectors ?? system.outline?.vectors ?? UNIT_VECTORS;
  const sides = lattice?.size.map((cells, k) => lattice.periodic[k] && scaled(vectors[k], cells));
  const periods = [...(sides ?? []), ...given].flatMap((period) => (period ? [period] : []));
  return (i, j) => {
    const step = [0, 1, 2].map((k) => places[3 * j + k] - places[3 * i + k]);
    return periods.some((period) => Math.abs(dot(period, step)) > 0.5001 * dot(period, period));
  };
}

function arrowsOf(
  { from, to, current }: BondCurrents,
  slab: Slab,
  isHidden: (i: number, j: number) => boolean,
): Arrow[] {
  const [{ at: x }, { at: y }] = slab.axes;
  const arrows: Arrow[] = [];
  current.forEach((flow, bond) => {
    const [i, j] = flow < 0 ? [to[bond], from[bond]] : [from[bond], to[bond]];
    if (!(i < x.length && j < x.length))
      throw new InputError(`bond ${bond} joins sites that the system lacks`);
    if (!slab.holds(i) || !slab.holds(j) || isHidden(i, j)) return;
    const [dx, dy] = [x[j] - x[i], y[j] - y[i]];
    if (dx || dy) arrows.push({ x: x[i] + dx / 2, y: y[i] + dy / 2, dx, dy, size: Math.abs(flow) });
  });
  return arrows;
}

/** Σ J·d over the bonds in a square, over its side, is the current through it. */
function merged(bonds: readonly Arrow[], side: number): Arrow[] {
  const [left, bottom] = [rangeOf(bonds.map(({ x }) => x))[0], rangeOf(bonds.map(({ y }) => y))[0]];
  const squares = new Map<number, { x: number; y: number; dx: number; dy: number }>();
  for (const { x, y, dx, dy, size } of bonds) {
    const [i, j] = [Math.floor((x - left) / side), Math.floor((y - bottom) / side)];
    const key = i * 2 * SQUARES + j;
    const sum = squares.get(key) ?? {
      x: left + (i + 0.5) * side,
      y: bottom + (j + 0.5) * side,
      dx: 0,
      dy: 0,
    };
    sum.dx += size * dx;
    sum.dy += size * dy;
    squares.set(key, sum);
  }
  return [...squares.values()].map(({ x, y, dx, dy }) => {
    const size = Math.hypot(dx, dy) / side;
    return { x, y, dx: dx / size, dy: dy / size, size };
  });
}

/** A shaft and a head, as one closed path. */
export function outline([x, y]: number[], [tipX, tipY]: number[], boldness: number): string {
  const length = Math.hypot(tipX - x, tipY - y);
  const [cos, sin] = [(tipX - x) / length, (tipY - y) / length];
  const head = boldness * Math.min(0.5 * length, 13);
  const side = [
    [0, 0.16 * head],
    [length - head, 0.16 * head],
    [length - head, 0.55 * head],
  ];
  const corners = [...side, [length, 0], ...side.map(([u, v]) => [u, -v]).reverse()];
  return `M${corners.map(([u, v]) => `${pixels(x + u * cos - v * sin)} ${pixels(y + u * sin + v * cos)}`).join("L")}z`;
}
