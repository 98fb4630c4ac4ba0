import { ticks, tickStep } from "d3-array";
import { scaleLog } from "d3-scale";
import { InputError } from "../../support/errors.js";
import { placeOn, type Scale } from "./scale.js";
import { element, pixels, type Markup } from "./svg.js";

export interface Axis extends Scale {
  readonly label: string;
  /** Ticks at these values, with these words, in place of round numbers. */
  readonly marks?: readonly (readonly [value: number, text: string])[];
  /** Ticks fall on whole numbers only. */
  readonly whole?: boolean;
}

export interface Heading {
  readonly title: string;
  readonly subtitle?: string;
}

const INK = "#1f2430";
const FAINT_INK = "#5d6575";
const FONT_SIZE = 13;
/** A little more than the mean width of a character, as a part of the font size. */
const CHARACTER_WIDTH = 0.62;
const TICK = 5;
/** A page grows to hold a heading up to this wide. A longer one is cut. */
const WIDEST_HEADING = 760;

export function requireFinite(values: ArrayLike<number>, what: string): void {
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) {
      throw new InputError(`cannot draw ${what}: value ${k} is ${values[k]}`);
    }
  }
}

/** Round values about `spacing` pixels apart, labelled with just the digits in which they differ. */
function ticksOf(axis: Axis, length: number, spacing: number): [number, string][] {
  const { range, whole } = axis;
  const count = Math.max(2, Math.round(length / spacing));
  const marks = axis.marks ?? (axis.log ? decadeMarks(axis, count) : undefined);
  if (marks) return marks.map(([value, text]) => [placeOn(axis, value), text]);
  const stepPower = Math.floor(Math.log10(tickStep(...range, count)) + 1e-9);
  const topPower = Math.floor(Math.log10(Math.max(-range[0], range[1])));
  const label = (value: number): string => {
    if (whole) return String(value);
    if (topPower >= -4 && topPower < 7) return value.toFixed(Math.max(0, -stepPower));
    const digits = Math.max(0, topPower - stepPower);
    return value === 0 ? "0" : value.toExponential(digits).replace("e+", "e");
  };
  return ticks(...range, count)
    .filter((value) => !whole || Number.isInteger(value))
    .map((value) => [placeOn(axis, value), label(value).replaceAll("-", "−")]);
}

/** Powers of ten, with their first multiples if they are few. A range within a factor of 5 has none. */
function decadeMarks({ range }: Scale, count: number): Axis["marks"] {
  if (range[1] < 5 * range[0]) return undefined;
  const scale = scaleLog().domain(range);
  const label = scale.tickFormat(count, "~g");
  const written = (value: number): string =>
    value >= 1e-3 && value < 1e4
      ? label(value)
      : value.toExponential(0).replace("+", "").replace("-", "−");
  return scale
    .ticks(count)
    .filter(label)
    .map((value) => [value, written(value)]);
}

/** The scale beside a vertical edge: to its left if `side` is −1, to its right if 1. */
export function verticalScale(
  axis: Axis,
  { x, height, side }: { x: number; height: number; side: -1 | 1 },
): { markup: Markup; width: number; levels: number[] } {
  const marks = ticksOf(axis, height, 70);
  const levels = marks.map(([at]) => height * (1 - at));
  const longest = Math.max(1, ...marks.map(([, label]) => label.length));
  const width = TICK + 30 + longest * CHARACTER_WIDTH * FONT_SIZE;
  const turn = `translate(${pixels(x + side * (width - 5) + 5)} ${pixels(height / 2)}) rotate(-90)`;
  const markup = element(
    "g",
    { "text-anchor": side < 0 ? "end" : "start" },
    element("path", {
      d: levels.map((y) => `M${pixels(x)} ${pixels(y)}h${side * TICK}`).join(""),
      stroke: INK,
    }),
    marks.map(([, label], k) =>
      element("text", { x: x + side * (TICK + 4), y: levels[k] + 4.5 }, label),
    ),
    element("text", { transform: turn, "text-anchor": "middle", "font-size": 14 }, axis.label),
  );
  return { markup, width, levels };
}

function horizontalScale(axis: Axis, width: number, y: number): Markup {
  const marks = ticksOf(axis, width, 95);
  return element(
    "g",
    { "text-anchor": "middle" },
    element("path", {
      d: marks.map(([at]) => `M${pixels(at * width)} ${pixels(y)}v${TICK}`).join(""),
      stroke: INK,
    }),
    marks.map(([at, label]) => element("text", { x: at * width, y: y + TICK + 16 }, label)),
    element("text", { x: width / 2, y: y + TICK + 40, "font-size": 14 }, axis.label),
  );
}

export interface Figure extends Heading {
  /** The size of the area inside the axes. Its top left corner is the origin of all markup. */
  readonly width: number;
  readonly height: number;
  readonly x: Axis;
  readonly y: Axis;
  readonly content: readonly Markup[];
  readonly gridLines?: boolean;
  /** What stands to the right of the axes, and how wide it is. */
  readonly aside?: { readonly markup: Markup; readonly width: number };
}

/** Content of which only what lies inside the axes shows. */
export function clipped(content: readonly Markup[], width: number, height: number): Markup[] {
  return [
    element("clipPath", { id: "inside" }, element("rect", { width, height })),
    element("g", { "clip-path": "url(#inside)" }, content),
  ];
}

/** A whole SVG document: the content between axes, under its heading. */
export function drawFigure(figure: Figure): string {
  const { width, height, title, subtitle, aside } = figure;
  const scale = verticalScale(figure.y, { x: 0, height, side: -1 });
  const [left, top] = [Math.ceil(scale.width) + 20, subtitle ? 72 : 56];
  const headingWidth = 0.55 * Math.max(18 * title.length, FONT_SIZE * (subtitle?.length ?? 0)) + 10;
  const bodyWidth = width + (aside ? aside.width + 20 : 40);
  const pageWidth = Math.ceil(left + Math.max(bodyWidth, Math.min(headingWidth, WIDEST_HEADING)));
  const pageHeight = Math.ceil(top + height + 64);
  const headline = (text: string, y: number, size: number, fill: string): Markup => {
    const room = Math.floor((pageWidth - left) / (0.55 * size));
    const letters = [...text];
    const shown = letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : text;
    return element("text", { y: y - top, "font-size": size, fill }, shown);
  };
  const gridLines = scale.levels.map((y) => `M0 ${pixels(y)}h${width}`).join("");

  const page = element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width: pageWidth,
      height: pageHeight,
      viewBox: `${-left} ${-top} ${pageWidth} ${pageHeight}`,
      "font-family": "Inter, Helvetica, Arial, sans-serif",
      "font-size": FONT_SIZE,
      fill: INK,
    },
    element("title", {}, title),
    element("rect", { x: -left, y: -top, width: pageWidth, height: pageHeight, fill: "white" }),
    headline(title, 36, 18, INK),
    subtitle ? headline(subtitle, 57, FONT_SIZE, FAINT_INK) : [],
    figure.gridLines ? element("path", { d: gridLines, stroke: "#e6e8ee" }) : [],
    figure.content,
    element("rect", { width, height, fill: "none", stroke: INK }),
    scale.markup,
    horizontalScale(figure.x, width, height),
    aside?.markup ?? [],
  );
  return `${page.text}\n`;
}
