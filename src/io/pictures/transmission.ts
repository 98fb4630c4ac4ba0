import type { TransmissionResult } from "../../electronic/transport/result.js";
import { counted, energyHeading } from "../writers/energy-text.js";
import { plotLines } from "./lines.js";
import { rangeOf } from "./scale.js";

const FAINT = { stroke: "#9aa1b0", "stroke-dasharray": "5 4" };

/** Draws as SVG the transmission from lead 0 to each other lead, under lead 0's number of modes. */
export function plotTransmission(result: TransmissionResult): string {
  const { energies, modes, transmission, unit } = result;
  const order = [...energies.keys()].sort((a, b) => energies[a] - energies[b]);
  const lines = modes[0].slice(1).map((_, k) => ({
    name: `from 0 to ${k + 1}`,
    values: order.map((e) => transmission[e][k + 1][0]),
  }));
  const counts = order.map((e) => modes[e][0]);
  const most = counts.reduce((top, count) => (count > top ? count : top), 1);
  return plotLines([...lines, { name: "modes of 0", values: counts, pen: FAINT }], {
    title: "Transmission",
    subtitle: `${result.sites} sites, ${counted(modes[0].length, "lead")}`,
    at: order.map((e) => energies[e]),
    x: { label: energyHeading(unit), range: rangeOf(energies) },
    y: { label: "transmission", range: [0, 1.05 * most] },
  });
}
