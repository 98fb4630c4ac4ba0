import { sizeOf, type PlotControls } from "./controls.js";
import { clipped, drawFigure, type Axis, type Figure, type Heading } from "./frame.js";
import { placeOn } from "./scale.js";
import { element, pixels, type Markup } from "./svg.js";

/** One of several lines over the same x. It passes over values that are not finite. */
export interface Line {
  readonly values: ArrayLike<number>;
  /** For the legend. */
  readonly name?: string;
  /** Attributes in place of its usual pen's. */
  readonly pen?: Record<string, string | number>;
  /** Shades the area under it. */
  readonly isFilled?: boolean;
  /** Shades a band so far to either side of it. */
  readonly errors?: ArrayLike<number>;
}

interface Lines extends Heading, Pick<PlotControls, "size"> {
  readonly at: ArrayLike<number>;
  readonly x: Axis;
  readonly y: Axis;
}

export const COLOURS = [
  "#2a5caa",
  "#d9601a",
  "#1d9164",
  "#b2317f",
  "#8a6d00",
  "#2aa5c9",
  "#6b4fbb",
  "#5d6575",
];
const DASHES = ["none", "7 4", "2 3"];
const LINE_HEIGHT = 20;
/** Up to this many points are marked. */
const FEW_POINTS = 64;

/** Draws lines as SVG, with a legend if they have names. */
export function plotLines(lines: readonly Line[], { at, size, ...figure }: Lines): string {
  const [width, height] = sizeOf({ size }, [680, 380]);
  const pens = lines.map(({ pen }, k) => ({
    stroke: COLOURS[k % COLOURS.length],
    "stroke-width": at.length > width ? 1.1 : 1.7,
    "stroke-dasharray": DASHES[Math.floor(k / COLOURS.length) % DASHES.length],
    ...pen,
  }));
  const content = lines.flatMap(({ values, isFilled, errors }, k): Markup[] => {
    const finite = Array.from(values, (_, i) => i).filter((i) => Number.isFinite(values[i]));
    const across = Float64Array.from(finite, (i) => width * placeOn(figure.x, at[i]));
    const down = Float64Array.from(finite, (i) => height * (1 - placeOn(figure.y, values[i])));
    const kept = visiblePoints(across, down);
    const line = kept.map((i) => `${pixels(across[i])} ${pixels(down[i])}`).join("L");
    const [area, fill] = [`M${pixels(across[0])} ${height}L${line}V${height}z`, pens[k].stroke];
    const edge = (sign: number): string[] =>
      kept.map((i) => {
        const y = values[finite[i]] + sign * (errors?.[finite[i]] || 0);
        return `${pixels(across[i])} ${pixels(height * (1 - placeOn(figure.y, y)))}`;
      });
    const band = errors && `M${[...edge(1), ...edge(-1).reverse()].join("L")}z`;
    return [
      ...(band ? [element("path", { d: band, fill, opacity: 0.2 })] : []),
      ...(isFilled ? [element("path", { d: area, fill, opacity: 0.12 })] : []),
      element("path", {
        d: line && `M${line}`,
        fill: "none",
        "stroke-linejoin": "round",
        ...pens[k],
      }),
      ...(at.length > FEW_POINTS ? [] : kept).map((i) =>
        element("circle", { cx: across[i], cy: down[i], r: 2.8, fill }),
      ),
    ];
  });
  const [low, high] = figure.y.range;
  const isInside = lines.every(
    ({ values }) => !Array.from(values).some((y) => y < low || y > high),
  );
  return drawFigure({
    ...figure,
    width,
    height,
    gridLines: true,
    content: isInside ? content : clipped(content, width, height),
    aside: legendOf(
      lines.flatMap(({ name }) => name ?? []),
      pens,
      width,
      height,
    ),
  });
}

/** As many names as fit beside the axes, each with a stroke of its pen. */
export function legendOf(
  all: readonly string[],
  pens: readonly Line["pen"][],
  width: number,
  height: number,
): Figure["aside"] {
  const names = all.slice(0, Math.floor(height / LINE_HEIGHT));
  if (names.length === 0) return undefined;
  const legend = names.flatMap((name, k) => [
    element("path", { d: `M${width + 14} ${LINE_HEIGHT * (k + 0.5)}h24`, ...pens[k] }),
    element("text", { x: width + 44, y: LINE_HEIGHT * (k + 0.5) + 4.5 }, name),
  ]);
  const room = 44 + 8 * Math.max(...names.map(({ length }) => length));
  return { markup: element("g", {}, legend), width: room };
}

/** Of each run of points in one pixel column: the first, the last, the highest and the lowest. */
function visiblePoints(across: Float64Array, down: Float64Array): number[] {
  const kept = [];
  for (let first = 0, end = 0; first < across.length; first = end) {
    let [top, bottom] = [first, first];
    for (; end < across.length && Math.floor(across[end]) === Math.floor(across[first]); end++) {
      if (down[end] < down[top]) top = end;
      if (down[end] > down[bottom]) bottom = end;
    }
    kept.push(...[...new Set([first, top, bottom, end - 1])].sort((a, b) => a - b));
  }
  return kept;
}
