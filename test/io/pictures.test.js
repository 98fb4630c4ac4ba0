import { interpolateViridis } from "d3-scale-chromatic";
import { convertIndexedToRgb, decode } from "fast-png";
import { expect, test } from "vitest";
import { rasterize } from "../../src/io/pictures/rasterize.node.js";
import { plotCurve, plotDensity } from "../../src/io/portable.js";

/** Pictures look at a matrix only for its size. */
const system = (size, geometry) => ({ matrix: { size }, geometry });
const lattice = (size, orbitals = 1) =>
  system(
    size.reduce((a, b) => a * b, orbitals),
    { lattice: { size, orbitals, periodic: size.map(() => true) } },
  );
const field = ({ matrix }, valueAt) =>
  new Float64Array(matrix.size).map((_, site) => valueAt(site));
const attributes = (svg, name) =>
  [...svg.matchAll(new RegExp(` ${name}="([^"]*)"`, "g"))].map(([, value]) => value);
const hex = (channels) => `#${Buffer.from(channels).toString("hex")}`;

/** The colours of a map's embedded image, in rows from the top. */
function colours(svg) {
  const image = decode(Buffer.from(attributes(svg, "href")[0].split(",")[1], "base64"));
  const rgba = convertIndexedToRgb(image);
  return Array.from({ length: image.height }, (_, row) =>
    Array.from({ length: image.width }, (_, column) => {
      const pixel = rgba.subarray(4 * (row * image.width + column));
      return pixel[3] ? hex(pixel.subarray(0, 3)) : "none";
    }),
  );
}

const [LOW, HIGH] = [0, 1].map(interpolateViridis);

test("the first axis runs to the right and the second upwards", () => {
  const grid = lattice([3, 2]);
  expect(
    colours(
      plotDensity(
        grid,
        field(grid, (site) => Number(site === 5)),
      ),
    ),
  ).toEqual([
    [LOW, LOW, HIGH],
    [LOW, LOW, LOW],
  ]);
});

test("a solid shows its middle layer, with a cell's orbitals summed", () => {
  const solid = lattice([2, 2, 3], 2);
  const values = field(solid, (site) => ({ 2: 0.5, 3: 0.5, 20: 1, 6: 9, 11: 9 })[site] ?? 0);
  const svg = plotDensity(solid, values);
  expect(colours(svg)).toEqual([
    [LOW, HIGH],
    [HIGH, LOW],
  ]);
  expect(svg).toContain("layer 1");
});

test("a vacancy is left blank", () => {
  const { geometry } = lattice([2, 2]);
  const holed = system(3, { lattice: { ...geometry.lattice, slots: Int32Array.of(0, 2, 3) } });
  expect(colours(plotDensity(holed, [0, 0, 1]))).toEqual([
    ["none", HIGH],
    [LOW, LOW],
  ]);
});

test.each([true, false])(
  "sites lie at their positions, to one scale on both axes (lattice: %s)",
  (isLattice) => {
    const positions = Float64Array.of(0, 0, 0, 1, 2, 0, 3, 0, 0, 4, 2, 0);
    const geometry = { ...(isLattice && lattice([2, 2]).geometry), positions };
    const svg = plotDensity(system(4, geometry), [0, 1, 2, 3]);
    const [x, y] = ["cx", "cy"].map((name) => attributes(svg, name).map(Number));
    const scale = (x[3] - x[0]) / 4;
    x.forEach((_, site) => {
      expect((x[site] - x[0]) / scale).toBeCloseTo(positions[3 * site], 2);
      expect((y[0] - y[site]) / scale).toBeCloseTo(positions[3 * site + 1], 1);
    });
  },
);

test("a million sites give a small file", () => {
  const large = lattice([1000, 1000]);
  const noise = field(large, (site) => Math.sin(site * site));
  expect(plotDensity(large, noise).length).toBeLessThan(400_000);
  expect(plotDensity(system(1e6), noise).length).toBeLessThan(60_000);
});

test("a thinned curve keeps a spike of one point", () => {
  const x = Array.from({ length: 50_000 }, (_, k) => k);
  const svg = plotCurve({ x, y: x.map((k) => Number(k === 31_234)) });
  const heights = attributes(svg, "d")
    .find((path) => path.endsWith("z"))
    .match(/(?<= )[\d.]+/g);
  expect(Math.min(...heights) / Math.max(...heights)).toBeCloseTo(0.05 / 1.05, 3);
});

test("uniform values and single sites are drawn, and values that are not finite refused", () => {
  for (const size of [[1], [1, 1], [4], [4, 1, 3]]) {
    for (const value of [0, 1]) {
      expect(
        plotDensity(
          lattice(size),
          field(lattice(size), () => value),
        ),
      ).not.toMatch(/NaN|Infinity/);
    }
  }
  expect(() => plotDensity(lattice([2]), [1, NaN])).toThrow("value 1 is NaN");
});

test("any title is escaped, and the PNG shows the text and the map", async () => {
  const draw = (title) => plotDensity(lattice([2, 2]), [0, 1, 0, 1], { title });
  const svg = draw('<script>&"μ\u0001\ud800');
  expect(svg).toContain("&lt;script&gt;&amp;&quot;μ");
  const [titled, bare] = await Promise.all(
    [svg, draw("")].map(async (text) => decode(await rasterize(text))),
  );
  expect(Buffer.compare(titled.data, bare.data)).not.toBe(0);
  const at = (down) => 4 * (Math.floor(down * titled.height) * titled.width + (titled.width >> 1));
  expect([0.3, 0.7].map((down) => hex(titled.data.subarray(at(down), at(down) + 3)))).toEqual([
    HIGH,
    LOW,
  ]);
});
