import { createRequire } from "node:module";
import type * as resvg from "@resvg/resvg-js";
import { packageFile } from "../../support/platform/package-files.node.js";

/** Pixels in the PNG for each pixel of the drawing. */
const ZOOM = 2;
const FONT = "@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf";

/** An SVG drawing as PNG. The font comes with the package, so it looks the same everywhere. */
export function rasterize(svg: string): Uint8Array {
  // A bundler could not take in the renderer's addon, and does not follow this.
  const load = createRequire(packageFile("package.json", "a PNG picture"));
  const { Resvg } = load("@resvg/resvg-js") as typeof resvg;
  const font = {
    loadSystemFonts: false,
    fontFiles: [load.resolve(FONT)],
    defaultFontFamily: "Inter",
  };
  return new Resvg(svg, { fitTo: { mode: "zoom", value: ZOOM }, font }).render().asPng();
}
