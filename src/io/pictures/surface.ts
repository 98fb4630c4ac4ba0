import type { SurfaceResult } from "../../electronic/transport/surface/result.js";
import { energyHeading, energyText, statesHeading } from "../writers/energy-text.js";
import { colourBar, rasterImage, shadingOf } from "./colour.js";
import { checkOptions, MAP_CONTROL_NAMES, sizeOf, type MapControls } from "./controls.js";
import { drawFigure } from "./frame.js";
import { kAxis } from "./k-axis.js";
import { kRaster, rowRange } from "./k-raster.js";
import { fraction } from "./scale.js";
import { element } from "./svg.js";

const USUAL_SIZE = [968, 400];
const GAP = 34;

/** Draws as SVG the two faces and the bulk side by side, on one scale: logarithmic unless told. */
export function plotSurface(result: SurfaceResult, controls: MapControls = {}): string {
  checkOptions("plotSurface", controls, MAP_CONTROL_NAMES);
  const { spectrum, axis, unit } = result;
  const { log = (controls.range?.[0] ?? 1) > 0, colourMap = "inferno" } = controls;
  const shading = shadingOf(spectrum.data, { ...controls, log, colourMap });
  const along = kAxis(result);
  const [width, height] = sizeOf(controls, USUAL_SIZE);
  const panelWidth = (width - 2 * GAP) / 3;
  const names = [`face, crystal along +a${axis}`, `face, crystal along −a${axis}`, "bulk"];
  const content = names.flatMap((name, panel) => {
    const raster = kRaster(result, spectrum.pick(panel, null, null), panelWidth);
    const x = panel * (panelWidth + GAP);
    return [
      rasterImage(raster, shading, { x, width: panelWidth, height }),
      element("text", { x: x + panelWidth / 2, y: -7, "text-anchor": "middle" }, name),
    ];
  });
  const ends = along.range.map((at) => [at, String(Number(at.toPrecision(3)))] as const);
  const marks = names.flatMap((_, panel) =>
    (along.marks ?? ends).map(
      ([at, text]) =>
        [panel * (panelWidth + GAP) + panelWidth * fraction(along.range, at), text] as const,
    ),
  );
  const label = `${statesHeading(unit)} in a cell`;
  return drawFigure({
    title: `Surface spectrum, η = ${energyText(result.broadening, unit, 4)}`,
    subtitle: " ",
    width,
    height,
    x: { label: along.label, range: [0, width], marks },
    y: {
      label: energyHeading(unit),
      range: rowRange(result),
    },
    content,
    aside: colourBar({ label, ...shading }, width, height),
  });
}
