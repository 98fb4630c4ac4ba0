import { schemeTableau10 } from "d3-scale-chromatic";
import type { TransmissionResult } from "../../electronic/transport/result.js";
import { drawFigure } from "./frame.js";
import { fraction, rangeOf, type Range } from "./scale.js";
import { element, pixels } from "./svg.js";

const [WIDTH, HEIGHT] = [680, 380];
/** Up to this many points are marked. */
const FEW_POINTS = 64;

interface Series {
  readonly name: string;
  readonly values: readonly number[];
  readonly style: Record<string, string>;
}

/** Draws as SVG the transmission from lead 0 to each other lead, under lead 0's number of modes. */
export function plotTransmission(result: TransmissionResult): string {
  const { energies, modes, transmission, unit } = result;
  const series: Series[] = [
    {
      name: "modes of 0",
      values: modes.map(([count]) => count),
      style: { stroke: "#9aa1b0", "stroke-dasharray": "5 4" },
    },
    ...modes[0].slice(1).map((_, k) => ({
      name: `from 0 to ${k + 1}`,
      values: transmission.map((matrix) => matrix[k + 1][0]),
      style: { stroke: schemeTableau10[k % 10] },
    })),
  ];
  const order = [...energies.keys()].sort((a, b) => energies[a] - energies[b]);
  const xRange = rangeOf(energies);
  const yRange: Range = [
    0,
    1.05 * modes.reduce((most, [count]) => (count > most ? count : most), 1),
  ];
  const content = series.flatMap(({ values, style }) => {
    const points = order
      .filter((k) => Number.isFinite(values[k]))
      .map((k) => [
        WIDTH * fraction(xRange, energies[k]),
        HEIGHT * (1 - fraction(yRange, values[k])),
      ]);
    const d = points.map(([x, y], k) => `${k ? "L" : "M"}${pixels(x)} ${pixels(y)}`).join("");
    return [
      element("path", {
        d,
        fill: "none",
        "stroke-width": 1.7,
        "stroke-linejoin": "round",
        ...style,
      }),
      ...(points.length > FEW_POINTS ? [] : points).map(([cx, cy]) =>
        element("circle", { cx, cy, r: 2.8, fill: style.stroke }),
      ),
    ];
  });
  const legend = series.flatMap(({ name, style }, k) => [
    element("path", { d: `M${WIDTH + 16} ${12 + 22 * k}h24`, "stroke-width": 2, ...style }),
    element("text", { x: WIDTH + 48, y: 16.5 + 22 * k }, name),
  ]);
  return drawFigure({
    title: "Transmission",
    subtitle: `${result.sites} sites, ${modes[0].length} lead${modes[0].length > 1 ? "s" : ""}`,
    width: WIDTH,
    height: HEIGHT,
    x: { label: unit ? `energy (${unit === "ev" ? "eV" : unit})` : "energy", range: xRange },
    y: { label: "transmission", range: yRange },
    gridLines: true,
    content,
    aside: { markup: element("g", {}, legend), width: 130 },
  });
}
