import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { requirePackageFiles } from "../../support/platform/package-files.node.js";

/** Pixels in the PNG for each pixel of the drawing. */
const ZOOM = 2;
const SCRIPTS = ["latin", "latin-ext", "greek", "cyrillic"];

const packaged = (path: string): Promise<Uint8Array> =>
  readFile(createRequire(import.meta.url).resolve(path));

async function prepare(): Promise<Uint8Array[]> {
  requirePackageFiles("a PNG picture");
  await initWasm(packaged("@resvg/resvg-wasm/index_bg.wasm") as Promise<BufferSource>);
  return Promise.all(
    SCRIPTS.map((script) => packaged(`@fontsource/inter/files/inter-${script}-400-normal.woff2`)),
  );
}

let fonts: Promise<Uint8Array[]> | undefined;

/** An SVG drawing as PNG. The font comes with the package, so it looks the same everywhere. */
export async function rasterize(svg: string): Promise<Uint8Array> {
  const fontBuffers = await (fonts ??= prepare());
  const renderer = new Resvg(svg, {
    fitTo: { mode: "zoom", value: ZOOM },
    font: { fontBuffers, defaultFontFamily: "Inter" },
  });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
