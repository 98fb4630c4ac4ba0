import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { expect, it } from "vitest";
import { andersonModel } from "../../src/electronic/index.js";
import { parseSlice } from "../../src/io/pictures/controls.js";
import { rasterize } from "../../src/io/pictures/rasterize.node.js";
import { sectionOf } from "../../src/io/pictures/section.js";
import { plotCurrents, plotDensity, plotMarker } from "../../src/io/portable.js";

const triangle = {
  matrix: [
    [0, 1, 1],
    [1, 0, 1],
    [1, 1, 0],
  ],
  geometry: { positions: Float64Array.of(0, 0, 0, 1, 1, 0, 2, 0, 0) },
};
const discs = (values, options) =>
  [...plotDensity(triangle, values, options).matchAll(/<circle[^>]*fill="([^"]*)"/g)].map(
    ([, fill]) => fill,
  );

it("a range, a logarithmic scale and a diverging map give the colours that they promise", () => {
  expect(discs([-5, 1, 9], { range: [0, 4] })).toEqual([0, 0.25, 1].map(interpolateViridis));
  expect(discs([0, 2, 1e4], { log: true, range: [1, 16] })).toEqual(
    [0, 0.25, 1].map(interpolateViridis),
  );
  expect(discs([-1, 0, 2], { colourMap: "diverging" })).toEqual(
    [0.75, 0.5, 0].map(interpolateRdBu),
  );
  expect(plotDensity(triangle, [1, 2, 3], { size: [321] })).toMatch(/<rect width="321"/);
});

it.each([
  ["1=1", 0, 1],
  ["2=3", 1, 3],
  ["3=0", 2, 0],
  ["y=2.2", 1, 2],
])("the slice %s holds its own sites", (slice, axis, layer) => {
  const geometry = { ...andersonModel({ size: [3, 4, 5] }).geometry };
  const cells = Array.from({ length: 60 }, (_, site) => [
    Math.floor(site / 20),
    Math.floor(site / 5) % 4,
    site % 5,
  ]);
  geometry.positions = Float64Array.from(cells.flat());
  const { values, axes } = sectionOf(geometry, Float64Array.from(cells.keys()), parseSlice(slice));
  expect([...values.toSorted()]).toEqual(
    [...cells.keys()].filter((site) => cells[site][axis] === layer),
  );
  expect(axes.map(({ label }) => label).join("")).toBe("xyz".replace("xyz"[axis], ""));
});

it.each([1, -1])("an arrow points the way that a current of %i flows", (flow) => {
  const svg = plotCurrents(triangle, {
    from: Int32Array.of(0),
    to: Int32Array.of(2),
    current: Float64Array.of(flow),
  });
  const corners = /d="M([^"]*)z"/.exec(svg)[1].split("L").map(parseFloat);
  expect(Math.sign(corners[3] - corners[0])).toBe(flow);
});

it("a bond across a periodic face has no arrow, wherever the periods come from", () => {
  const bonds = {
    from: Int32Array.of(0, 0),
    to: Int32Array.of(1, 2),
    current: Float64Array.of(1, 1),
  };
  const arrows = (system) => plotCurrents(system, bonds).match(/d="M[^"]*z"/g).length;
  const positions = Float64Array.of(0, 0, 0, 0.1, 0, 0, 0.2, 0, 0);
  const lattice = { size: [3], periodic: [true], orbitals: 1 };
  const { matrix } = triangle;
  expect(arrows({ matrix, geometry: { positions } })).toBe(2);
  expect(arrows({ matrix, geometry: { positions, periods: [[0.3, 0, 0], null, null] } })).toBe(1);
  expect(
    arrows({ matrix, geometry: { positions, lattice }, outline: { vectors: [[0.1, 0, 0]] } }),
  ).toBe(1);
});

it("an option that is undefined leaves a picture's default", () => {
  expect(plotMarker(triangle, Float64Array.of(1, 2, 3), { title: undefined })).toContain(
    "Chern marker",
  );
});

it("every sign that the pictures print has a glyph", async () => {
  const drawn = async (sign) =>
    Buffer.from(
      await rasterize(
        `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20" font-family="Inter"><text y="15">a${sign}</text></svg>`,
      ),
    ).toString("base64");
  const blanks = [await drawn("\u{10FFFD}"), await drawn("")];
  for (const sign of "Åħμηψ²×−…Γ↑↓|") expect(blanks, sign).not.toContain(await drawn(sign));
});
