// Times against system size, on logarithmic axes.
import { drawFigure } from "../dist/io/pictures/frame.js";
import { fraction, rangeOf } from "../dist/io/pictures/scale.js";
import { element } from "../dist/io/pictures/svg.js";

const [WIDTH, HEIGHT] = [560, 360];
const COLOURS = ["#7a9cc6", "#c4572b", "#1d4489"];

/** The least-squares p in y = c·x^p. */
export function fittedExponent(xs, ys) {
  const centred = (values) => {
    const mean = values.reduce((sum, value) => sum + Math.log(value), 0) / values.length;
    return values.map((value) => Math.log(value) - mean);
  };
  const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
  return dot(centred(xs), centred(ys)) / dot(centred(xs), centred(xs));
}

/** `series` maps a name to its pairs of sites and seconds. After so many `colours` the lines are dashed. Returns SVG. */
export function plotScaling(title, series, colours = COLOURS.length) {
  const measured = Object.entries(series)
    .map(([name, pairs]) => [name, pairs.filter(([, seconds]) => Number.isFinite(seconds))])
    .filter(([, pairs]) => pairs.length > 0);
  const [x, y] = ["log10 sites", "log10 seconds"].map((label, k) => {
    const [low, high] = rangeOf(
      measured.flatMap(([, pairs]) => pairs.map((pair) => Math.log10(pair[k]))),
    );
    return { label, range: [low - 0.15, high + 0.15] };
  });

  const content = measured.flatMap(([name, pairs], s) => {
    const fill = COLOURS[s % colours];
    const style = {
      fill: "none",
      stroke: fill,
      "stroke-width": 2,
      "stroke-dasharray": s < colours ? "none" : "5 4",
    };
    const points = pairs.map(([sites, seconds]) => [
      Math.round(WIDTH * fraction(x.range, Math.log10(sites))),
      Math.round(HEIGHT * (1 - fraction(y.range, Math.log10(seconds)))),
    ]);
    const top = 22 + 20 * s;
    return [
      element("polyline", { points: points.join(" "), ...style }),
      ...points.map(([cx, cy]) => element("circle", { cx, cy, r: 3.5, fill })),
      element("polyline", { points: `16,${top} 40,${top}`, ...style }),
      element("text", { x: 48, y: top + 4, fill }, name),
    ];
  });
  return drawFigure({ title, width: WIDTH, height: HEIGHT, x, y, gridLines: true, content });
}
