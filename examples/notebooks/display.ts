// What the notebooks show: Markdown tables, and charts as SVG. A cell displays its last value.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

export { Plot };

/** Whether to run the largest sizes, which take minutes. `run.sh --full` sets it. */
export const full = Deno.env.get("NOTEBOOK_SIZE") === "full";

export function markdown(text: string): object {
  return { [Deno.jupyter.$display]: () => ({ "text/markdown": text }) };
}

/** Ink on white whatever the viewer's theme, so that a saved chart reads anywhere. */
export function chart(options: Plot.PlotOptions): object {
  const figure = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 680,
    height: 400,
    marginLeft: 64,
    marginRight: 120,
    marginTop: 32,
    marginBottom: 44,
    grid: true,
    ...options,
  });
  figure.setAttribute("style", "background: white; color: #222; font-size: 13px");
  figure.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return { [Deno.jupyter.$display]: () => ({ "image/svg+xml": figure.outerHTML }) };
}

/** A line through points [x, y], with its name at the right end. */
export function curve(name: string, colour: string, points: number[][]): Plot.Markish {
  const label = { text: () => name, fill: colour, textAnchor: "start", dx: 8 } as const;
  return [
    Plot.line(points, { stroke: colour }),
    Plot.dot(points.length < 20 ? points : [], { fill: colour }),
    Plot.text(points.slice(-1), label),
  ];
}

export const [BLUE, ORANGE, GREY] = ["#2a5caa", "#c8571b", "#6b6b6b"];

/** An axis of powers of ten. */
export function logAxis(label: string): Plot.ScaleOptions {
  const isPower = (value: number): boolean => value.toExponential().startsWith("1e");
  return {
    type: "log",
    label,
    nice: true,
    ticks: 6,
    tickFormat: (value: number) => (isPower(value) ? value.toExponential() : ""),
  };
}
