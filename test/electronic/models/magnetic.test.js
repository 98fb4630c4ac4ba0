import { describe, expect, it } from "vitest";
import { andersonModel } from "../../../src/electronic/models/anderson.js";
import { buildModel } from "../../../src/electronic/models/builder.js";
import { grapheneModel } from "../../../src/electronic/models/graphene.js";
import { ascending, expectClose, indices, levels, toDense, waveVectors } from "./dense.js";

/** H_01 H_12 … H_n0 over a closed path of sites, as a unit complex number. */
function loopPhase({ re, im }, path) {
  const angle = path.reduce((sum, site, k) => {
    const next = path[(k + 1) % path.length];
    expect(Math.hypot(re.get(site, next), im.get(site, next))).toBeGreaterThan(0);
    return sum + Math.atan2(im.get(site, next), re.get(site, next));
  }, 0);
  return [Math.cos(angle), Math.sin(angle)];
}

const phaseOf = (flux) => [Math.cos(2 * Math.PI * flux), Math.sin(2 * Math.PI * flux)];
const numbering = (shape) => (index) =>
  index.reduce((site, x, axis) => site * shape[axis] + (x % shape[axis]), 0);

describe("a uniform magnetic field", () => {
  it("threads every face of a cubic torus, those across the boundary too", () => {
    const size = [3, 4, 5];
    const flux = [3 / 20, -2 / 15, 1 / 12];
    const boundary = ["periodic", { twist: 0.4 }, "periodic"];
    const dense = toDense(andersonModel({ size, flux, boundary }).matrix);
    for (const corner of indices(size)) {
      for (const normal of [0, 1, 2]) {
        const [a, b] = [(normal + 1) % 3, (normal + 2) % 3];
        const step = (...axes) => corner.map((x, axis) => x + Number(axes.includes(axis)));
        const square = [step(), step(a), step(a, b), step(b)].map(numbering(size));
        expectClose(loopPhase(dense, square), phaseOf(flux[normal]));
      }
    }
  });

  it("threads every hexagon of graphene", () => {
    const dense = toDense(grapheneModel({ size: [4, 5], flux: 3 / 20 }).matrix);
    for (const [x, y] of indices([4, 5])) {
      const hexagon = [
        [x, y, 1],
        [x + 1, y, 0],
        [x + 1, y, 1],
        [x + 1, y + 1, 0],
        [x, y + 1, 1],
        [x, y + 1, 0],
      ];
      expectClose(loopPhase(dense, hexagon.map(numbering([4, 5, 2]))), phaseOf(3 / 20));
    }
  });

  it("gives a triangle of orbitals the flux through its own area", () => {
    const { matrix } = buildModel({
      size: [3, 3],
      flux: 2 / 9,
      orbitals: [{ position: [0.1, 0.2] }, { position: [0.6, 0.2] }, { position: [0.3, 0.6] }],
      hoppings: [0, 1, 2].map((from) => ({ cell: [0, 0], from, to: (from + 1) % 3, value: 1 })),
    });
    expectClose(loopPhase(toDense(matrix), [21, 22, 23]), phaseOf((2 / 9) * 0.1));
  });

  it.each([[[2, 2]], [[6, 4]]])("has the bands of the π-flux lattice at size %j", (size) => {
    const bands = waveVectors(size).map(([kx, ky]) => Math.hypot(Math.cos(kx), Math.cos(ky)));
    const doubled = levels(andersonModel({ size, flux: 0.5, disorder: 0 }).matrix);
    expectClose(ascending(doubled.map((level) => Math.abs(level - 2))), ascending(bands));
  });

  it("puts one state per flux quantum in the lowest Landau level, at ω/2", () => {
    const spectrum = levels(andersonModel({ size: [10, 10], flux: 3 / 100, disorder: 0 }).matrix);
    const omega = (2 * Math.PI * 3) / 100;
    // The lattice's k⁴ term lowers level n by ω²(2n² + 2n + 1)/16.
    const landau = (n) => omega * (n + 0.5) - (omega ** 2 * (2 * n * n + 2 * n + 1)) / 16;
    expectClose(spectrum.slice(0, 6), [0, 0, 0, 1, 1, 1].map(landau), omega ** 3 / 10);
  });

  it("may have any strength when an axis is open", () => {
    for (const boundary of [
      ["periodic", "open"],
      ["open", "periodic"],
    ]) {
      const dense = toDense(andersonModel({ size: [4, 4], flux: 0.1234, boundary }).matrix);
      const acrossTheSeam = boundary[0] === "open" ? [7, 11, 8, 4] : [13, 1, 2, 14];
      expectClose(loopPhase(dense, acrossTheSeam), phaseOf(0.1234));
    }
  });

  it("is refused where it does not fit a periodic cell, with the nearest that does", () => {
    const withFlux = (flux) => () => andersonModel({ size: [8, 8], flux });
    expect(withFlux(0.1)).toThrow("the nearest that does is 6/64 = 0.09375");
    expect(withFlux(-1e-12)).toThrow("the nearest that does is -1/64 = -0.015625");
    expect(withFlux([0.5, 0, 0])).toThrow(/needs a model with 3 axes/);
  });
});
