import type { SpectralResult } from "../../electronic/spectral/result.js";
import { energyHeading, energyText, statesHeading } from "../writers/energy-text.js";
import { colourBar, rasterImage, shadingOf } from "./colour.js";
import { checkOptions, MAP_CONTROL_NAMES, sizeOf, type MapControls } from "./controls.js";
import { drawFigure } from "./frame.js";
import { kAxis } from "./k-axis.js";
import { kRaster, rowRange } from "./k-raster.js";

const USUAL_SIZE = [640, 420];

/** Draws A(k, E) as SVG. */
export function plotSpectral(result: SpectralResult, controls: MapControls = {}): string {
  checkOptions("plotSpectral", controls, MAP_CONTROL_NAMES);
  const { spectrum, unit, lineShape } = result;
  const shading = shadingOf(spectrum.data, {
    ...controls,
    colourMap: controls.colourMap ?? "inferno",
  });
  const [width, height] = sizeOf(controls, USUAL_SIZE);
  const line = `${lineShape === "gaussian" ? "Gaussian " : ""}η = ${energyText(result.broadening, unit, 4)}`;
  return drawFigure({
    title: "Spectral function",
    subtitle: `${result.sites} sites, ${line}`,
    width,
    height,
    x: kAxis(result),
    y: { label: energyHeading(unit), range: rowRange(result) },
    content: [rasterImage(kRaster(result, spectrum, width), shading, { x: 0, width, height })],
    aside: colourBar({ label: `${statesHeading(unit)} in a cell`, ...shading }, width, height),
  });
}
